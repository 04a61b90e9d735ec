"""The yard and the chart as SVG and PNG, and the replay as a GIF."""

import io
import math
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from tusp_core.analysis.narration import caption
from tusp_core.analysis.summary import headline
from tusp_core.formats.handover import Framing, View
from tusp_core.model import Service
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.views.gantt.layout import AXIS_HEIGHT, GanttLayout, whole_span
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.views.yard.painter import YardPainter, conflicts_at
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import LIGHT, font
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot

Pace = Callable[[float], None]  # told the share that is done; raises to give up

_WIDTH = 1400
_CHART_HEIGHT = 640
_HEADING = 30
_FILM_WIDTH = 1100
_FRAME_MILLISECONDS = 80
_MOST_FRAMES = 500
_SECONDS_PER_FRAME = 8


def write_line(
    painter: QPainter, rect: QRectF, text: str, size: float, colour: str, *, bold: bool = False, right: bool = False
) -> None:
    painter.setFont(font(size, bold=bold))
    painter.setPen(QColor(colour))
    side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
    elided = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
    painter.drawText(rect, side | Qt.AlignmentFlag.AlignVCenter, elided)


def yard_height(snapshot: Snapshot, width: float) -> int:
    viewport = Viewport.fitting(snapshot.lines.drawing, QRectF(0, 0, width, width))
    heights = [y for shape in snapshot.lines.drawing.shapes.values() for _, y in shape]
    return round(min(width, (max(heights) - min(heights) + 3) * viewport.scale))


def paint_yard(painter: QPainter, snapshot: Snapshot, area: QRectF, time: float) -> None:
    yard = YardPainter(snapshot, Viewport.fitting(snapshot.lines.drawing, area), LIGHT)
    yard.paint_site(painter)
    yard.paint_moment(painter, snapshot, time, Selection())
    yard.paint_legend(painter, snapshot, area.topLeft() + QPointF(8, 6))


def _span(snapshot: Snapshot, framing: Framing, whole: tuple[float, float]) -> tuple[float, float]:
    start = whole[0] if framing.start is None else framing.start
    end = whole[1] if framing.end is None else framing.end
    day = f"{clock(snapshot.report.start)} to {clock(snapshot.report.end)}"
    require(
        start < end and start < whole[1] and whole[0] < end, f"the span must run forward, and touch the plan's {day}"
    )
    return start, end


def still(snapshot: Snapshot, suffix: str, framing: Framing) -> bytes:
    time = snapshot.fullest_moment if framing.at is None else framing.at
    yard = QRectF(0, _HEADING, _WIDTH, 0 if framing.view is View.GANTT else yard_height(snapshot, _WIDTH))
    span = _span(snapshot, framing, whole_span(snapshot))
    chart = QRectF(0, yard.bottom(), _WIDTH, _CHART_HEIGHT)
    if framing.view is View.YARD:
        chart.setHeight(0)
    else:
        chart.setHeight(GanttLayout(snapshot, chart, span).height + AXIS_HEIGHT + 1)
    size = QSize(_WIDTH, math.ceil(chart.bottom()))
    content = QBuffer()

    def paint(painter: QPainter) -> None:
        heading = QRectF(8, 0, _WIDTH - 16, _HEADING)
        title = f"{snapshot.project.name}, at {clock(time)}" if yard.height() else snapshot.project.name
        verdict_width = min(QFontMetricsF(font(15)).horizontalAdvance(headline(snapshot.report)) + 20, 0.7 * _WIDTH)
        painter.fillRect(QRectF(0, 0, size.width(), size.height()), QColor(LIGHT.paper))
        write_line(painter, heading.adjusted(0, 0, -verdict_width, 0), title, 15, LIGHT.text, bold=True)
        write_line(
            painter,
            heading.adjusted(heading.width() - verdict_width, 0, 0, 0),
            headline(snapshot.report),
            15,
            LIGHT.conflict if snapshot.conflicts else LIGHT.faint,
            right=True,
        )
        if yard.height():
            paint_yard(painter, snapshot, yard, time)
        if chart.height():
            GanttPainter(painter, GanttLayout(snapshot, chart, span), LIGHT, Selection()).paint()

    if suffix == ".svg":
        generator = QSvgGenerator()
        generator.setOutputDevice(content)
        generator.setSize(size)
        generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
        generator.setTitle("Shunt plan")
        with QPainter(generator) as painter:
            paint(painter)
    else:
        image = QImage(size * 2, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(2)
        with QPainter(image) as painter:
            paint(painter)
        image.save(content, "PNG")  # type: ignore[call-overload]
    return bytes(content.data().data())


def film_moments(snapshot: Snapshot, start: float, end: float) -> list[float]:
    """Only the time in which the driver is at work; a long span plays faster."""
    driven = [each for each in snapshot.activities if not isinstance(each, Service)]
    spells = [(max(start, each.start), min(end, each.end)) for each in driven if each.end > start and each.start < end]
    step = max(_SECONDS_PER_FRAME, math.ceil(sum(until - since for since, until in spells) / _MOST_FRAMES))
    moments = {float(time) for since, until in spells for time in range(int(since), int(until), step)}
    return sorted(moments | {start, end} | {fault.time for fault in snapshot.conflicts if start <= fault.time <= end})


def film(snapshot: Snapshot, framing: Framing, pace: Pace) -> bytes:
    from PIL import Image

    moments = film_moments(snapshot, *_span(snapshot, framing, (snapshot.report.start, snapshot.report.end)))
    area = QRectF(0, 0, _FILM_WIDTH, yard_height(snapshot, _FILM_WIDTH))
    yard = YardPainter(snapshot, Viewport.fitting(snapshot.lines.drawing, area), LIGHT)
    site = QImage(_FILM_WIDTH, int(area.height()) + 34, QImage.Format.Format_RGBX8888)
    site.fill(QColor(LIGHT.paper))
    with QPainter(site) as painter:
        yard.paint_site(painter)
        yard.paint_legend(painter, snapshot, QPointF(8, 6))

    def frame(time: float) -> "Image.Image":
        image = site.copy()
        conflicts = conflicts_at(snapshot, time, Selection())
        with QPainter(image) as painter:
            yard.paint_moment(painter, snapshot, time, Selection())
            strip = QRectF(10, area.bottom(), _FILM_WIDTH - 20, 30)
            words = conflicts[0].message if conflicts else caption(snapshot.activities, time)
            write_line(painter, strip.adjusted(0, 0, -130, 0), words, 17, LIGHT.conflict if conflicts else LIGHT.text)
            write_line(painter, strip, clock(int(time), seconds=False), 17, LIGHT.text, bold=True, right=True)
        return Image.frombytes("RGBX", image.size().toTuple(), bytes(image.constBits())).convert("RGB")

    # One palette for all frames, so that what stands still is stored once and does not flicker.
    samples = [
        frame(time) for time in (*moments[:: len(moments) // 6 + 1], *(fault.time for fault in snapshot.conflicts[:1]))
    ]
    strip = Image.new("RGB", (site.width(), site.height() * len(samples)))
    for index, sample in enumerate(samples):
        strip.paste(sample, (0, index * site.height()))
    palette = strip.quantize(255, Image.Quantize.MAXCOVERAGE)
    frames = []
    for index, time in enumerate(moments):
        pace(index / len(moments))
        frames.append(frame(time).quantize(palette=palette, dither=Image.Dither.NONE))
    held = {fault.time for fault in snapshot.conflicts} | {moments[-1]}
    durations = [2000 if time in held else _FRAME_MILLISECONDS for time in moments]
    content = io.BytesIO()
    frames[0].save(content, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=False)
    return content.getvalue()
