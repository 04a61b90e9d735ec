"""The hand-over document: summary, concessions, yard, chart, the crews' sheets and the matching."""

import math

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextOption

from tusp_core.formats.handover import (
    concession_sheet,
    conflict_sheet,
    driver_sheets,
    facility_sheets,
    matching_sheet,
    summary_lines,
)
from tusp_core.formats.tables import Sheet, cell_text
from tusp_core.model.words import clock, counted
from tusp_gui.export.pictures import Pace, paint_yard, write_line
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.widgets.theme import LIGHT, font, pen
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot

_HOURS_PER_PAGE = 7
_LEGIBLE_SCALE = 0.125  # units per metre at which the shortest usual train can carry its number
_CHART_KEY = "A end at the top of each row · darker: being serviced · ▲ arrival · ▽ departure · thin line: move"
_CONCESSION_KEY = " · ◆ concession · ◇ accepted"
_LEAST_YARD_HEIGHT = 260
_TEXT = 12
_PADDING = 4.0


class _Pages:
    """A4 landscape, at 96 units to the inch like a screen."""

    def __init__(self, snapshot: Snapshot, writer: QPdfWriter, painter: QPainter, pace: Pace) -> None:
        self._snapshot = snapshot
        self._writer = writer
        self._painter = painter
        self._pace = pace
        self._number = 0
        self._page = QRectF(0, 0, writer.width(), writer.height())
        self.body = self._page.adjusted(0, 34, 0, -22)

    def begin(self, title: str) -> None:
        self._pace(self._number / (self._number + 6))
        if self._number:
            self._writer.newPage()
        self._number += 1
        painter = self._painter
        page = self._page
        conflicts = self._snapshot.conflicts
        heading = QRectF(0, 0, page.width(), 26)
        foot = QRectF(0, page.height() - 16, page.width(), 16)
        write_line(painter, heading.adjusted(0, 0, -360, 0), title, 18, LIGHT.text, bold=True)
        if conflicts:
            warning = f"NOT VALID: this plan has {counted(len(conflicts), 'conflict')}"
            write_line(painter, heading, warning, 15, LIGHT.conflict, bold=True, right=True)
        elif undecided := self._snapshot.open_concessions:
            warning = f"◆ {counted(len(undecided), 'concession')} not yet accepted"
            write_line(painter, heading, warning, 15, LIGHT.concession, bold=True, right=True)
        write_line(painter, QRectF(0, foot.top(), 290, 16), self._snapshot.project.name, 10, LIGHT.faint)
        write_line(painter, foot, f"Page {self._number}", 10, LIGHT.faint, right=True)

    def summary(self) -> None:
        snapshot = self._snapshot
        body = self.body
        self.begin(snapshot.project.name)
        lines = summary_lines(snapshot.report)[:9]
        lines.append(f"From {clock(snapshot.report.start)} until {clock(snapshot.report.end)}; +1 is the next day.")
        lines.append(
            "Units are listed from a track's A end to its B end. ↩ follows a track on which the train reverses."
        )
        for index, line in enumerate(lines):
            place = QRectF(0, body.top() + 21 * index, body.width(), 21)
            write_line(self._painter, place, line, 13, LIGHT.text, bold=index == 0)
        top = body.top() + 21 * len(lines) + 14
        if snapshot.concessions:
            top = self._rows("Concessions", concession_sheet(snapshot.report), top) + 14
        if body.bottom() - top < _LEAST_YARD_HEIGHT:
            self.begin(snapshot.project.name)
            top = body.top()
        place = QRectF(0, top, body.width(), 24)
        write_line(
            self._painter,
            place,
            f"The yard at its fullest, {clock(snapshot.fullest_moment)}",
            15,
            LIGHT.text,
            bold=True,
        )
        paint_yard(
            self._painter, snapshot, body.adjusted(0, place.bottom() - body.top(), 0, 0), snapshot.fullest_moment
        )

    def charts(self) -> None:
        snapshot = self._snapshot
        first = snapshot.report.start // 3600
        last = max(math.ceil(snapshot.report.end / 3600), snapshot.report.start // 3600 + 1)
        hours = math.ceil((last - first) / math.ceil((last - first) / _HOURS_PER_PAGE))
        key = _CHART_KEY + _CONCESSION_KEY if snapshot.concessions else _CHART_KEY
        for hour in range(first, last, hours):
            span = (hour * 3600, (hour + hours) * 3600)
            scrolled = 0.0
            zoom = max(1.0, _LEGIBLE_SCALE / GanttLayout(snapshot, self.body, span).scale)
            while True:
                layout = GanttLayout(snapshot, self.body, span, zoom, scrolled)
                self.begin(
                    f"Track occupation, {clock(span[0])} to {clock(span[1])}" + (", continued" if scrolled else "")
                )
                cut = next((row for row in layout.rows if row.top + row.height > self.body.bottom() + 1), None)
                onward = 0.0 if cut is None else cut.top - layout.body.top()
                GanttPainter(self._painter, layout, LIGHT, Selection()).paint()
                write_line(self._painter, QRectF(300, self._page.height() - 16, 680, 16), key, 10, LIGHT.faint)
                if cut is None:
                    break
                if onward > 1:  # a row that does not fit goes to the next page whole, unless it fills one alone
                    self._painter.fillRect(self.body.adjusted(0, cut.top - self.body.top(), 1, 1), QColor(LIGHT.paper))
                scrolled += onward if onward > 1 else layout.body.height()

    def _column_widths(self, texts: list[list[str]]) -> list[float]:
        """The widest columns give way, and wrap."""
        metrics = QFontMetricsF(font(_TEXT, bold=True))
        wanted = [max(map(metrics.horizontalAdvance, column)) + 4 * _PADDING for column in zip(*texts, strict=True)]
        limit = self.body.width()
        while sum(min(width, limit) for width in wanted) > self.body.width():
            limit -= 4
        return [min(width, limit) for width in wanted]

    def table(self, title: str, sheet: Sheet) -> None:
        self.begin(title)
        self._rows(title, sheet, self.body.top())

    def _rows(self, title: str, sheet: Sheet, top: float) -> float:
        """From this height on, and over further pages if need be. Returns the height at which they end."""
        painter = self._painter
        body = self.body
        texts = [list(sheet.headers), *([cell_text(cell) for cell in row] for row in sheet.rows)]
        widths = self._column_widths(texts)
        metrics = QFontMetricsF(font(_TEXT))
        wrapping = QTextOption()
        wrapping.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)

        def height(row: list[str]) -> float:
            def lines(text: str, width: float) -> float:
                room = QRectF(0, 0, width - 2 * _PADDING, 0)
                flags = (Qt.TextFlag.TextWordWrap, Qt.TextFlag.TextWrapAnywhere)
                return max(metrics.boundingRect(room, flag, text or " ").height() for flag in flags)

            return max(map(lines, row, widths)) + 1.5 * _PADDING

        def write(row: list[str], top: float, *, heading: bool = False) -> float:
            rect = QRectF(0, top, body.width(), height(row))
            left = 0.0
            if heading:
                painter.fillRect(rect, QColor(LIGHT.window))
            painter.setFont(font(_TEXT, bold=heading))
            for header, text, width in zip(sheet.headers, row, widths, strict=True):
                painter.setPen(QColor(LIGHT.conflict if header == "Conflict" else LIGHT.text))
                painter.drawText(QRectF(left + _PADDING, top + 3, width - 2 * _PADDING, rect.height()), text, wrapping)
                left += width
            painter.setPen(pen(LIGHT.rule, 0.7))
            painter.drawLine(rect.bottomLeft(), rect.bottomRight())
            return rect.bottom()

        top = write(texts[0], top, heading=True)
        for row in texts[1:]:
            if top + height(row) > body.bottom():
                self.begin(f"{title}, continued")
                top = write(texts[0], body.top(), heading=True)
            top = write(row, top)
        if not sheet.rows:
            write_line(painter, QRectF(_PADDING, top, body.width(), 26), "Nothing is planned here.", _TEXT, LIGHT.faint)
        return top


def hand_over_document(snapshot: Snapshot, pace: Pace) -> bytes:
    content = QBuffer()
    report = snapshot.report
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(snapshot.project.name)
    writer.setResolution(96)
    margins = QMarginsF(12, 12, 12, 10)
    a4 = QPageSize(QPageSize.PageSizeId.A4)
    writer.setPageLayout(QPageLayout(a4, QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter))
    with QPainter(writer) as painter:
        pages = _Pages(snapshot, writer, painter, pace)
        pages.summary()
        if report.faults:
            pages.table("Conflicts", conflict_sheet(report))
        pages.charts()
        for sheet in (*driver_sheets(report), *facility_sheets(report), matching_sheet(report)):
            pages.table(sheet.title, sheet)
    return bytes(content.data().data())
