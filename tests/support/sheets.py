"""A made-up depot with one night, and workbooks typed as text."""

import io

import openpyxl

from tests.support.sites import GATE, ladder
from tusp_core.formats.spreadsheet import import_timetable
from tusp_core.formats.times import parse_clock
from tusp_core.model import Facility, Scenario, Subtype, Timetable
from tusp_core.model.memory import KnownUnit, SiteMemory, UsualDuration

FLEET = (Subtype("450", 4, 82.0, 120, 20), Subtype("450", 5, 102.0, 120, 20), Subtype("158", 2, 46.0, 120, 20))
FACILITIES = (Facility("1", "Shed", ("1",), ("cleaning", "CET")), Facility("2", "Plant", ("2",), ("washing",)))
DEPOT = Scenario(ladder(400, 400, 400, facilities=FACILITIES), FLEET, Timetable(0, 0))
SUBTYPES = {"450011": "450-4", "450012": "450-4", "450501": "450-5", "158881": "158-2", "158882": "158-2"}
USUAL = {"cleaning": 40, "CET": 15, "washing": 10}
MEMORY = SiteMemory(
    tuple(KnownUnit(*pair) for pair in SUBTYPES.items()),
    tuple(UsualDuration(task, each.name, 60 * minutes) for task, minutes in USUAL.items() for each in FLEET),
)
# Each train has its leading unit first.
NIGHT = {
    "arrival 5A10": ("21:05", ["450011 CET washing", "450501 CET washing"]),
    "arrival 5B20": ("23:40", ["158881 cleaning", "158882 cleaning"]),
    "arrival 5C30": ("00:18+1", ["450012"]),
    "departure 5D40": ("05:03+1", ["450-5", "450-4"]),
    "departure 5E50": ("05:45+1", ["158-2", "158-2"]),
    "departure 5F60": ("06:30+1", ["450-4"]),
}


def as_planners_say(scenario):
    """Like NIGHT. A task shows its minutes only if they are not the usual ones, and a fixed match its unit."""

    def unit_words(unit):
        assert unit.subtype == SUBTYPES.get(unit.id, unit.subtype)
        tasks = sorted(unit.tasks, key=lambda task: task.name)
        usual = [
            task.name if task.duration == 60 * USUAL.get(task.name, 0) else f"{task.name}={task.duration}"
            for task in tasks
        ]
        return " ".join([unit.id, *usual])

    timetable = scenario.timetable
    assert all(train.gateway == GATE for train in timetable.arrivals + timetable.departures)
    trains = {
        train.label: (train.time, [unit_words(unit) for unit in train.units][::-1]) for train in timetable.arrivals
    }
    trains |= {
        train.label: (train.time, [place.unit or place.subtype for place in train.positions])
        for train in timetable.departures
    }
    return trains | {train.label: (train.track, list(map(unit_words, train.units))) for train in timetable.standing}


def night(**changes):
    """NIGHT with times as seconds, and with other members for the trains named, as in A10=[...]."""
    return {label: (parse_clock(time), changes.get(label[-3:], members)) for label, (time, members) in NIGHT.items()}


def cells_of(text):
    return [[cell.strip().replace("¶", "\n") for cell in line.split("|")] for line in text.strip("\n").splitlines()]


def workbook(sheets, change=None):
    """Cells are parted by |. A ^ merges with the cell above, a < with the one to the left, and ¶ breaks a line."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items() if isinstance(sheets, dict) else [("Sheet1", sheets)]:
        sheet = book.create_sheet(title)
        corners = {}
        for row, cells in enumerate(cells_of(text), 1):
            for column, cell in enumerate(cells, 1):
                corners[row, column] = {"^": corners.get((row - 1, column)), "<": corners.get((row, column - 1))}.get(
                    cell, (row, column)
                )
                if cell not in ("", "^", "<"):
                    sheet.cell(row, column, int(cell) if cell.isdigit() and cell[0] != "0" else cell)
        for first, last in {corner: spot for spot, corner in corners.items() if spot != corner}.items():
            sheet.merge_cells(None, *first, *last)
    if change:
        change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def read_sheet(folder, sheets, change=None, *, site=DEPOT, memory=MEMORY, options=None):
    path = folder / "night.xlsx"
    path.write_bytes(workbook(sheets, change))
    return import_timetable(path, site, memory, options)
