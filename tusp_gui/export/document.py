"""The printed pack: which pages it has, and how they get into a PDF or onto a printer."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from tusp_core.analysis.berthing import berthing_moments
from tusp_core.formats.handover import Framing, Pack, PackPart, berthing_sheet, summary_lines
from tusp_core.formats.handover.drivers import sheets_of_drivers
from tusp_core.formats.handover.facilities import sheets_of_facilities
from tusp_core.formats.handover.overviews import (
    concession_lines,
    concession_sheet,
    conflict_sheet,
    matching_sheet,
    move_up_warnings,
)
from tusp_core.model.errors import require
from tusp_gui.export.chart_pages import chart_pages
from tusp_gui.export.flow import TEXT, Flow
from tusp_gui.export.pages import PAPER_SIZES, RESOLUTION, SMALL, Page, paper_size
from tusp_gui.export.pictures import Pace, paint_yard
from tusp_gui.widgets.theme import LIGHT
from tusp_gui.workspace.snapshot import Snapshot

_YARD_WIDTH = 1400  # the least that the yard is drawn at, before it is scaled to the page


def _front_pages(pack: Pack, framing: Framing, flow: Flow) -> None:
    """Conflicts and concessions cannot be left out."""
    report = pack.report
    if PackPart.BERTHING in framing.parts:
        headline, *figures = summary_lines(pack)
        flow.begin("Berthing list")
        flow.write([headline], replace(TEXT, bold=True))
        flow.write(pack.case_lines, replace(TEXT, size=11, bold=True))
        flow.write(concession_lines(pack), replace(TEXT, size=11, colour=LIGHT.concession))
        flow.write(move_up_warnings(pack), replace(TEXT, size=11, colour=LIGHT.risk))
        flow.write(pack.closure_lines(), replace(TEXT, size=11))
        flow.write([" ".join(figures)], SMALL)
        flow.table(berthing_sheet(pack, framing.at))
    flow.table_as_section(conflict_sheet(report))
    flow.table_as_section(concession_sheet(pack))
    if PackPart.MATCHING in framing.parts:
        flow.table_as_section(matching_sheet(report))


def _yard_page(snapshot: Snapshot, pack: Pack, framing: Framing) -> Page:
    """At the moment of the berthing list, so that the two agree."""
    time = berthing_moments(pack.report)[0] if framing.at is None else framing.at
    page = Page(pack, f"The yard at {pack.clock(time)}", paper_size(framing.paper, landscape=True))
    body = page.body
    width = max(body.width(), _YARD_WIDTH)
    scale = body.width() / width

    def paint(painter: QPainter) -> None:
        painter.translate(body.topLeft())
        painter.scale(scale, scale)
        paint_yard(painter, snapshot, QRectF(0, 0, width, body.height() / scale), time)

    page.strokes.append(paint)
    return page


def pack_pages(snapshot: Snapshot, framing: Framing) -> list[Page]:
    """Each driver and each facility starts a page, so that the pack can be handed out."""
    pack = Pack(snapshot.project, snapshot.report)
    flow = Flow(pack, paper_size(framing.paper, landscape=framing.landscape))
    _front_pages(pack, framing, flow)
    if PackPart.YARD in framing.parts:
        flow.pages.append(_yard_page(snapshot, pack, framing))
    if PackPart.CHART in framing.parts:
        flow.pages += chart_pages(snapshot, pack, framing)
    sheets = sheets_of_drivers(pack) if PackPart.DRIVERS in framing.parts else []
    if PackPart.FACILITIES in framing.parts:
        sheets += sheets_of_facilities(pack)
    for sheet in sheets:
        flow.begin(sheet.title)
        flow.table(sheet)
    return flow.pages


def _page_layout(page: Page, framing: Framing) -> QPageLayout:
    orientation = QPageLayout.Orientation.Landscape if page.is_landscape else QPageLayout.Orientation.Portrait
    return QPageLayout(QPageSize(PAPER_SIZES[framing.paper]), orientation, QMarginsF())


def hand_over_document(snapshot: Snapshot, pace: Pace, framing: Framing) -> bytes:
    pages = pack_pages(snapshot, framing)
    require(pages, "the parts that are chosen have nothing to print")
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(snapshot.project.name)
    writer.setResolution(RESOLUTION)
    writer.setPageLayout(_page_layout(pages[0], framing))
    with QPainter(writer) as painter:
        for index, page in enumerate(pages):
            pace(index / len(pages))
            if index:
                writer.setPageLayout(_page_layout(page, framing))
                writer.newPage()
            page.paint(painter, index + 1, len(pages))
    return bytes(content.data().data())


def print_pages(pages: Sequence[Page], numbers: Sequence[int], printer: QPagedPaintDevice, pace: Pace) -> None:
    """The pages with these numbers, from 1. Not every printer can turn its paper in a job, so the page is turned."""
    painter = QPainter()
    require(painter.begin(printer), "the printer cannot be reached")
    try:
        for index, number in enumerate(numbers):
            pace(index / len(numbers))
            if index:
                printer.newPage()
            page = pages[number - 1]
            area = QRectF(0, 0, printer.width(), printer.height())
            painter.save()
            if page.is_landscape != (area.width() > area.height()):
                painter.translate(0, area.height())
                painter.rotate(-90)
                area = area.transposed()
            page.paint_within(painter, area, number, len(pages))
            painter.restore()
    finally:
        painter.end()
