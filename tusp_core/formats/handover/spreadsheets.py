"""The pack as a workbook that is set up for printing, or one of its tables as CSV."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from tusp_core.formats.handover.berthing_list import berthing_sheet
from tusp_core.formats.handover.drivers import services_sheet, sheets_of_drivers, whole_plan_sheet
from tusp_core.formats.handover.facilities import sheets_of_facilities
from tusp_core.formats.handover.options import Framing, PackPart, Paper
from tusp_core.formats.handover.overviews import (
    concession_sheet,
    conflict_sheet,
    matching_sheet,
    move_up_warnings,
    summary_lines,
)
from tusp_core.formats.handover.pack import Minute, Pack, PackSheet
from tusp_core.formats.tables import Cell, Sheet, to_csv, to_xlsx
from tusp_core.model.errors import require

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_LONGEST_TAB_NAME = 31
_NOT_IN_A_TAB_NAME = re.compile(r"[\\/?*:\[\]\x00-\x1f]")
_WIDEST_COLUMN = 60  # characters; longer text wraps
_LONGEST_MARGIN_TEXT = 50  # Excel refuses a header or footer of more than 255 characters
_PAPER_CODES = {Paper.LETTER: 1, Paper.TABLOID: 3, Paper.LEGAL: 5, Paper.A3: 8, Paper.A4: 9}


def _summary_sheet(pack: Pack) -> PackSheet:
    lines = [pack.dates, pack.imprint, *pack.case_lines, *summary_lines(pack)]
    lines += [*move_up_warnings(pack), *pack.closure_lines()]
    lines += ["Hours count on past midnight: 29:42 is 05:42 on the next day.", pack.report.scenario.yard.credit]
    return PackSheet("Summary", [pack.site], [[line] for line in lines if line])


def _sheets(pack: Pack, framing: Framing) -> list[PackSheet]:
    """Conflicts and concessions cannot be left out."""
    report = pack.report
    sheets = []
    if PackPart.BERTHING in framing.parts:
        sheets.append(berthing_sheet(pack, framing.at))
    if report.faults:
        sheets.append(conflict_sheet(report))
    if report.concessions:
        sheets.append(concession_sheet(pack))
    if PackPart.DRIVERS in framing.parts:
        sheets += sheets_of_drivers(pack)
    if PackPart.FACILITIES in framing.parts:
        sheets += [services_sheet(pack), *sheets_of_facilities(pack)]
    if PackPart.MATCHING in framing.parts:
        sheets.append(matching_sheet(report))
    return [*sheets, _summary_sheet(pack)]


def _tab_names(titles: Iterable[str]) -> list[str]:
    """As Excel allows them: short, distinct, and without some signs."""
    names: list[str] = []
    for title in titles:
        plain = _NOT_IN_A_TAB_NAME.sub(" ", title)
        name = plain[:_LONGEST_TAB_NAME].strip("' ") or "Sheet"
        number = 1
        while name.casefold() in ("history", *map(str.casefold, names)):
            number += 1
            ending = f" ({number})"
            name = plain[: _LONGEST_TAB_NAME - len(ending)].strip("' ") + ending
        names.append(name)
    return names


def _flattened(sheet: PackSheet, name: str) -> Sheet:
    """The headers stay in the first row, where programs look for them. So the remarks come last."""

    def across(text: str) -> list[Cell]:
        return [text, *[""] * (len(sheet.headers) - 1)]

    rows: list[Sequence[Cell]] = []
    for number, row in enumerate(sheet.rows):
        if number in sheet.headings:
            rows.append(across(sheet.headings[number]))
        rows.append(row)
    if sheet.remarks:
        rows += map(across, ["", *sheet.remarks])
    return Sheet(name, sheet.headers, rows)


def _margin_text(text: str) -> str:
    """An ampersand would start a code."""
    return " ".join(filter(str.isprintable, text.split()))[: 2 * _LONGEST_MARGIN_TEXT].replace("&", "&&")


def _style(page: "Worksheet", sheet: PackSheet, flat: Sheet) -> None:
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    own_rows = {id(row) for row in sheet.rows}
    for cells, row in zip(page.iter_rows(min_row=2), flat.rows, strict=False):
        if id(row) not in own_rows:
            cells[0].font = Font(bold=row[0] in sheet.headings.values())
            continue
        for cell, value in zip(cells, row, strict=False):
            cell.alignment = Alignment(horizontal="left", vertical="top", wrap_text=True)
            if isinstance(value, Minute):
                cell.number_format = "[hh]:mm"
    for number, column in enumerate(zip(sheet.headers, *sheet.rows, strict=True), start=1):
        longest = max(len(cell) if isinstance(cell, str) else len("00:00:00") for cell in column)
        page.column_dimensions[get_column_letter(number)].width = min(longest + 2, _WIDEST_COLUMN)


def _set_up_printing(page: "Worksheet", title: str, pack: Pack, framing: Framing) -> None:
    from openpyxl.worksheet.properties import PageSetupProperties

    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.fitToHeight = 0
    page.page_setup.paperSize = _PAPER_CODES[framing.paper]
    page.page_setup.orientation = "landscape" if framing.landscape else "portrait"
    page.print_title_rows = "1:1"
    page.print_options.gridLines = True
    header = page.oddHeader
    footer = page.oddFooter
    assert header is not None and footer is not None
    header.left.text = _margin_text(title[:_LONGEST_MARGIN_TEXT])
    header.center.text = pack.alarm
    header.right.text = _margin_text(f"{pack.site[:_LONGEST_MARGIN_TEXT]} · {pack.dates}")
    footer.left.text = _margin_text(pack.imprint)
    footer.center.text = _margin_text(pack.report.scenario.yard.credit)
    footer.right.text = "Page &P of &N"


def _workbook(pack: Pack, framing: Framing) -> bytes:
    from openpyxl import load_workbook

    sheets = _sheets(pack, framing)
    flat_sheets = list(map(_flattened, sheets, _tab_names(sheet.title for sheet in sheets)))
    book = load_workbook(io.BytesIO(to_xlsx(flat_sheets)))
    for page, sheet, flat in zip(book.worksheets, sheets, flat_sheets, strict=True):
        _style(page, sheet, flat)
        _set_up_printing(page, sheet.title, pack, framing)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _stacked(header: str, sheets: Sequence[PackSheet]) -> Sheet:
    """One under the other, with a first column that tells them apart."""
    headers = sheets[0].headers if sheets else ()
    return Sheet("", [header, *headers], [[sheet.title, *row] for sheet in sheets for row in sheet.rows])


def _berthing_table(pack: Pack, at: int | None) -> Sheet:
    sheet = berthing_sheet(pack, at)
    heading = ""
    rows = []
    for number, row in enumerate(sheet.rows):
        heading = sheet.headings.get(number, heading)
        rows.append([*row, heading])
    return Sheet("", [*sheet.headers, "When"], rows)


def _one_table(pack: Pack, framing: Framing) -> Sheet:
    if framing.parts == set(PackPart):
        return whole_plan_sheet(pack)
    parts = framing.parts - {PackPart.YARD, PackPart.CHART}
    require(
        len(parts) == 1, "a CSV file holds one table: choose berthing, matching, drivers or facilities, or every part"
    )
    if PackPart.BERTHING in parts:
        return _berthing_table(pack, framing.at)
    if PackPart.DRIVERS in parts:
        return _stacked("Sheet", sheets_of_drivers(pack))
    if PackPart.FACILITIES in parts:
        return _stacked("Facility", sheets_of_facilities(pack))
    return matching_sheet(pack.report)


def pack_as_table(pack: Pack, suffix: str, framing: Framing) -> bytes:
    if suffix != ".csv":
        return _workbook(pack, framing)
    table = _one_table(pack, framing)
    if case := pack.project.case:
        table = Sheet("", [*table.headers, "What-if"], [[*row, case.name] for row in table.rows])
    return to_csv(table)
