import subprocess
from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtPrintSupport import QPrintDialog, QPrinter

from tests.formats.test_handover import pack_of, three_nights
from tests.gui.frozen import BINCKHORST, EXAMPLE, OVERLOADED
from tests.gui.test_export import export, pages_of
from tests.support.move_ups import needing_room
from tusp_core import read_project, write_project
from tusp_core.analysis.move_ups import MoveUp
from tusp_core.formats.handover import Framing, PackPart
from tusp_core.model import Closure, Driver
from tusp_core.model.project import Case
from tusp_core.model.words import DAY
from tusp_gui.export.chart_pages import chart_spans, spread
from tusp_gui.export.choices import stored_choices
from tusp_gui.export.printing import numbers_to_print


def titles_of(pdf):
    return [page.strip().splitlines()[0].split("  ")[0] for page in pages_of(pdf)]


def test_every_page_has_site_date_version_time_of_printing_and_credit(qapp, example, tmp_path):
    scenario = example.scenario
    closure = Closure(scenario.yard.tracks["4"].id, 0, 3600)
    timetable = replace(scenario.timetable, first_day=date(2026, 12, 21), closures=(closure,))
    scenario = replace(scenario, timetable=timetable, yard=replace(scenario.yard, credit="© <i>Map</i> makers"))
    write_project(
        replace(example, name="North depot", scenario=scenario, case=Case("Fog", timetable)), tmp_path / "a.tusp"
    )
    pages = pages_of(export(tmp_path / "a.tusp", tmp_path / "a.pdf"))
    assert len(pages) == 5
    for number, page in enumerate(pages, start=1):
        for words in ("WHAT-IF “Fog” · North depot", "Mon 21 Dec 2026", "Version ", "printed ", "© <i>Map</i> makers"):
            assert words in page
        assert f"Page {number} of 5" in page
    assert "Track 4 is closed from 00:00 until 01:00." in pages[0]
    assert "Track occupation, 11:30 to " in pages[2]


def test_parts_and_paper_are_chosen_on_the_command_line(qapp, tmp_path):
    pdf = export(EXAMPLE, tmp_path / "a.pdf", "--parts", "drivers,berthing", "--paper", "A3", "--landscape")
    assert titles_of(pdf) == ["Berthing list", "Movements"]
    assert "1191 x 842 pts (A3)" in subprocess.run(["pdfinfo", pdf], capture_output=True, text=True, check=True).stdout
    assert not export(EXAMPLE, tmp_path / "b.pdf", "--parts", "menu", code=2).exists()


def test_concessions_come_first_whichever_parts_are_chosen(qapp, tmp_path):
    assert titles_of(export(OVERLOADED, tmp_path / "a.pdf", "--parts", "chart", code=1))[0] == "Concessions"


def test_a_note_longer_than_a_page_is_printed_whole(qapp, tmp_path):
    project = read_project(EXAMPLE)
    first, *others = project.scenario.timetable.arrivals
    noted = replace(first, note=" ".join(f"word{number}" for number in range(900)))
    timetable = replace(project.scenario.timetable, arrivals=(noted, *others))
    write_project(replace(project, scenario=replace(project.scenario, timetable=timetable)), tmp_path / "a.tusp")
    printed = set(" ".join(pages_of(export(tmp_path / "a.tusp", tmp_path / "a.pdf", "--parts", "drivers"))).split())
    assert printed >= set(noted.note.split())


def test_a_long_plan_has_a_page_of_chart_for_each_night_cropped_to_its_hours(qapp):
    pack = pack_of(three_nights())
    assert chart_spans(pack, Framing(), 1000) == [(night * DAY + 70_200, night * DAY + 109_800) for night in range(3)]


def test_train_numbers_keep_apart_and_inside_the_chart():
    assert spread([0, 1, 2, 50, 99, 100], 10, 5, 95) == [5, 15, 25, 50, 85, 95]


def choosing(user, button, *left_out):
    def answer(dialog):
        for part in left_out:
            box = dialog.parts[part]
            user.click(box, QPoint(8, box.height() // 2))
        user.wait_until(lambda: dialog.is_ready, timeout=30_000)
        assert len(dialog.contents.rows) == len(dialog.preview.pages)
        assert dialog.buttons["print"].isDefault()
        user.click_row(dialog.contents, 1)
        assert dialog.preview.verticalScrollBar().value() > 0
        user.click(dialog.buttons[button])

    return answer


def test_the_dialog_saves_the_parts_that_are_ticked_and_remembers_them(start, tmp_path):
    user = start(EXAMPLE)
    user.answering("Ctrl+P", choosing(user, "pdf", PackPart.YARD, PackPart.CHART), tmp_path / "night.pdf")
    user.wait_until((tmp_path / "night.pdf").exists, timeout=60_000)
    assert titles_of(tmp_path / "night.pdf") == ["Berthing list", "Movements", "Cleaning platform"]
    assert stored_choices().parts == set(PackPart) - {PackPart.YARD, PackPart.CHART}


def test_print_sends_the_chosen_pages_to_the_printer(start, tmp_path, monkeypatch):
    def print_to_a_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printer.pdf"))
        dialog.printer().setFromTo(3, 4)
        return True

    monkeypatch.setattr(QPrintDialog, "exec", print_to_a_file)
    user = start(EXAMPLE)
    user.answering("Ctrl+P", choosing(user, "print"))
    user.wait_until(lambda: user.message.startswith("Sent 2 pages to "), timeout=60_000)
    chart, movements = pages_of(tmp_path / "printer.pdf")
    assert "Track occupation" in chart
    assert "Page 4 of 5" in movements


def test_pages_can_be_printed_last_first(qapp):
    printer = QPrinter()
    printer.setPageOrder(QPrinter.PageOrder.LastPageFirst)
    assert numbers_to_print(printer, 3) == [3, 2, 1]


@pytest.mark.parametrize(
    ("third_arrives", "text"),
    [(5000, "01:08  2 · driver 1\nMove up on 1"), (4020, "01:06  2\n⚠ Move up on 1: no time for it")],
)
def test_movements_lists_move_ups_and_warns_of_those_without_a_pause(start, third_arrives, text):
    user = start(otherwise=needing_room(third_arrives, drivers=2))
    panel = user.panels["movements"]
    place = next(place for place, subject in enumerate(panel.table.subjects) if isinstance(subject, MoveUp))
    assert panel.table.rows[place].cells == [text]
    assert panel.warning.isVisible() == ("⚠" in text)
    user.click_row(panel.table, place)
    assert user.workspace.playhead.time == panel.table.subjects[place].start
    assert user.workspace.selector.selection.units == ("2",)


def test_movements_shows_whole_trains_and_tells_arrivals_from_departures(start):
    table = start(BINCKHORST).panels["movements"].table
    for row in table.rows:
        text = row.cells[0].replace("\u200b", "")
        assert all(unit in text for unit in row.subject.units)
        assert ("▲ In as" in text) == bool(getattr(row.subject, "arrival", None))
        assert ("▽ Out as" in text) == bool(getattr(row.subject, "departure", None))


def test_the_printed_chart_names_the_drivers(qapp, tmp_path):
    write_project(needing_room(drivers=2, roster=(Driver("Early"), Driver("Late"))), tmp_path / "a.tusp")
    (chart,) = pages_of(export(tmp_path / "a.tusp", tmp_path / "a.pdf", "--parts", "chart"))
    assert "Early" in chart
    assert "Late" in chart
    assert "Driver 1" not in chart
