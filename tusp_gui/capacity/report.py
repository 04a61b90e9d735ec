"""A study on two pages of A4, for a manager."""

from datetime import date

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from tusp_core.capacity.account import Account
from tusp_core.capacity.findings import Findings
from tusp_core.geometry.lines import YardLines
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model.calendar import date_words
from tusp_core.model.errors import require
from tusp_gui.capacity import summary
from tusp_gui.views.yard.labels import paint_labels, place_labels
from tusp_gui.views.yard.site import paint_site
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import LIGHT, font, pen, tint

_TEXT_SIZES = range(13, 5, -1)  # pixels, at 96 to the inch; the largest that fits is used
_CHART_HEIGHT = 250.0
_MOST_CHARTS = 2
_YARD_HEIGHT = 260.0
_FOOT = 34.0


def _write(painter: QPainter, html: str, area: QRectF) -> float:
    """Gives the height at which the text ends."""
    document = QTextDocument()
    document.setDocumentMargin(0)
    document.setTextWidth(area.width())
    for size in _TEXT_SIZES:
        text_font = font(size)
        text_font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        document.setDefaultFont(text_font)
        document.setHtml(html)
        if document.size().height() <= area.height():
            break
    context = QAbstractTextDocumentLayout.PaintContext()
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))  # also when the window is dark
    context.palette = palette
    painter.save()
    painter.translate(area.topLeft())
    document.documentLayout().draw(painter, context)
    painter.restore()
    return area.top() + document.size().height()


def _paint_bars(painter: QPainter, account: Account, reliability: float, area: QRectF) -> None:
    curve = account.curve
    plot = area.adjusted(0, 40, 0, -36)
    slot = plot.width() / len(curve.points)
    labelled = curve.points[:: int(34 // slot) + 1]
    painter.setFont(font(12, bold=True))
    painter.setPen(QColor(LIGHT.text))
    title = f"{curve.case.name}: {account.noun}s that got a valid plan"
    painter.drawText(
        area,
        Qt.AlignmentFlag.AlignTop,
        painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideLeft, int(area.width())),
    )
    painter.setFont(font(11))
    axis = f"Units a {account.noun}. The dashed line is the {reliability:.0%} wanted."
    painter.drawText(area, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter, axis)
    for index, point in enumerate(curve.points):
        height = plot.height() * point.share
        left = plot.left() + slot * index
        is_handled = curve.capacity is not None and point.units <= curve.capacity.units
        bar = QRectF(left + 0.15 * slot, plot.bottom() - height, 0.7 * slot, height)
        painter.fillRect(bar, tint(LIGHT.accent, 0.85) if is_handled else tint(LIGHT.faint, 0.35))
        if point in labelled:
            centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
            painter.drawText(QRectF(left, plot.top() - 18, slot, 16), centred, f"{point.solved}/{point.days}")
            painter.drawText(QRectF(left, plot.bottom() + 2, slot, 16), centred, str(point.units))
    wanted = plot.bottom() - plot.height() * reliability
    painter.setPen(pen(LIGHT.text, 0.8, Qt.PenStyle.DashLine))
    painter.drawLine(QLineF(plot.left(), wanted, plot.right(), wanted))
    painter.setPen(pen(LIGHT.faint, 0.8))
    painter.drawLine(plot.bottomLeft(), plot.bottomRight())


def _paint_yard(painter: QPainter, findings: Findings, area: QRectF) -> None:
    case = findings.study.cases[0]
    lines = YardLines(case.yard, case.drawing or draw_schematic(case.yard))
    viewport = Viewport.fitting(lines.drawing, area, 26)
    paint_site(painter, lines, viewport, LIGHT)
    paint_labels(painter, place_labels(lines, viewport), None, viewport, LIGHT)


def _paint_foot(painter: QPainter, findings: Findings, page: QRectF, number: int) -> None:
    credits = dict.fromkeys(case.yard.credit for case in findings.study.cases if case.yard.credit)
    state = "UNFINISHED capacity study" if findings.open_trials else "Capacity study"
    painter.setFont(font(9))
    painter.setPen(QColor(LIGHT.faint))
    painter.drawText(page, Qt.AlignmentFlag.AlignBottom, "\n".join([*credits, f"{state}, {date_words(date.today())}"]))
    painter.drawText(page, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight, f"Page {number} of 2")


def _paint_answer(painter: QPainter, findings: Findings, body: QRectF) -> None:
    top = _write(painter, summary.answer(findings), body.adjusted(0, 0, 0, -0.7 * body.height())) + 16
    charted = summary.accounts(findings)[:_MOST_CHARTS]
    width = (body.width() + 20) / len(charted)
    for index, account in enumerate(charted):
        _paint_bars(painter, account, findings.study.reliability, QRectF(index * width, top, width - 20, _CHART_HEIGHT))
    rest = body.adjusted(0, top + _CHART_HEIGHT + 16, 0, 0)
    _write(painter, summary.certainty(findings) + summary.what_binds(findings), rest)


def _paint_background(painter: QPainter, findings: Findings, body: QRectF) -> None:
    top = _write(painter, summary.costs(findings) + summary.assumed(findings), body.adjusted(0, 0, 0, -_YARD_HEIGHT))
    _paint_yard(painter, findings, QRectF(0, top + 16, body.width(), min(body.bottom() - top - 16, 1.5 * _YARD_HEIGHT)))


def report_pdf(findings: Findings) -> bytes:
    require(summary.accounts(findings), "the study has no results yet")
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(f"Capacity of {findings.study.cases[0].name}")
    writer.setResolution(96)
    a4 = QPageSize(QPageSize.PageSizeId.A4)
    margins = QMarginsF(18, 16, 18, 12)
    writer.setPageLayout(QPageLayout(a4, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter))
    page = QRectF(0, 0, writer.width(), writer.height())
    with QPainter(writer) as painter:
        for number, paint in enumerate((_paint_answer, _paint_background), 1):
            if number > 1:
                writer.newPage()
            paint(painter, findings, page.adjusted(0, 0, 0, -_FOOT))
            _paint_foot(painter, findings, page, number)
    return bytes(content.data().data())
