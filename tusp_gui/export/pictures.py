"""The yard and the chart as SVG and PNG, and the replay as a GIF."""

import io
import math
from collections.abc import Callable, Collection

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from tusp_core.formats.handover import Framing, View
from tusp_core.model import Service
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.views.captions import caption_at
from tusp_gui.views.gantt.layout import AXIS_HEIGHT, GanttLayout, whole_span
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.views.yard.legend import strip_height
from tusp_gui.views.yard.painter import YardPainter
from tusp_gui.views.yard.scene import Scene
from tusp_gui.views.yard.viewport import Viewport, extent_of
from tusp_gui.widgets.theme import LIGHT, font
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot

Pace = Callable[[float], None]  # told the share that is done; raises to give up

_WIDTH = 1400
_CHART_HEIGHT = 640
_HEADING = 30
_CAPTION_TYPE = 19
_CAPTION_HEIGHT = 52
_LEGEND_TYPE = 14
_ROOMY_SCALE = 24.0
_LARGEST_SCALE = 90.0
_SPREAD = 1.4
_SPREAD_ON_A_MAP = 2.2  # which has a page to itself, and more names to fit between the tracks
_MAP_SCALE = 40.0  # beyond this, larger type would crowd out the names of the ends
_FILM_WIDTH = 1100
_MOST_FILM_PIXELS = 1920 * 1080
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
    across, down = extent_of(snapshot.lines.drawing)
    scale = min(max(width / across, _ROOMY_SCALE), _LARGEST_SCALE)
    # A tall yard is stretched across rather than down.
    height = min(down * scale, max(down * _ROOMY_SCALE, width / 2))
    return round(height + strip_height(_LEGEND_TYPE))


def _yard_painter(snapshot: Snapshot, area: QRectF, *, as_map: bool = False) -> YardPainter:
    below_legend = area.adjusted(0, strip_height(_LEGEND_TYPE), 0, 0)
    viewport = Viewport.filling(snapshot.lines.drawing, below_legend, _LARGEST_SCALE, spread=_SPREAD)
    if as_map and viewport.scale < _MAP_SCALE:
        viewport = Viewport.filling(snapshot.lines.drawing, below_legend, _MAP_SCALE, spread=_SPREAD_ON_A_MAP)
    return YardPainter(snapshot.lines, viewport, below_legend, LIGHT, names_all_ends=as_map)


def _paint_moment(
    painter: QPainter, yard: YardPainter, snapshot: Snapshot, time: float, shows: Collection[str]
) -> None:
    scene = Scene(snapshot, yard.viewport, time, Selection(), shows)
    yard.paint_scene(painter, scene)
    height = strip_height(_LEGEND_TYPE)
    yard.paint_legend(
        painter, scene, QRectF(yard.area.left(), yard.area.top() - height, yard.area.width(), height), _LEGEND_TYPE
    )


def paint_yard(
    painter: QPainter,
    snapshot: Snapshot,
    area: QRectF,
    time: float,
    shows: Collection[str] = (),
    *,
    as_map: bool = True,
) -> None:
    """A map names the ends of its through tracks."""
    yard = _yard_painter(snapshot, area, as_map=as_map)
    painter.save()
    painter.setClipRect(area)
    yard.paint_site(painter)
    _paint_moment(painter, yard, snapshot, time, shows)
    painter.restore()


def _paint_caption(painter: QPainter, rect: QRectF, snapshot: Snapshot, time: float) -> None:
    caption = caption_at(snapshot, time, Selection())
    painter.setFont(font(_CAPTION_TYPE))
    painter.setPen(QColor(LIGHT.conflict if caption.is_alarming else LIGHT.text))
    words = QFontMetricsF(painter.font()).elidedText(caption.text, Qt.TextElideMode.ElideRight, 1.85 * rect.width())
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, words)


def _shows(snapshot: Snapshot, framing: Framing) -> Collection[str]:
    lesson = snapshot.project.lesson
    return framing.shows or (lesson.shows if lesson else ())


def _span(snapshot: Snapshot, framing: Framing, whole: tuple[float, float]) -> tuple[float, float]:
    start = whole[0] if framing.start is None else framing.start
    end = whole[1] if framing.end is None else framing.end
    day = f"{clock(snapshot.report.start)} to {clock(snapshot.report.end)}"
    require(
        start < end and start < whole[1] and whole[0] < end, f"the span must run forward, and touch the plan's {day}"
    )
    return start, end


def _heights(snapshot: Snapshot, framing: Framing, span: tuple[float, float]) -> tuple[float, float]:
    """Of the yard and of the chart. Without a size, each gets what it needs."""
    yard = 0.0 if framing.view is View.GANTT else yard_height(snapshot, _WIDTH)
    chart = 0.0
    if framing.view is not View.YARD:
        chart = GanttLayout(snapshot, QRectF(0, 0, _WIDTH, _CHART_HEIGHT), span).height + AXIS_HEIGHT + 1
    if framing.size is None:
        return yard, chart
    room = _WIDTH * framing.size[1] / framing.size[0] - _HEADING - (_CAPTION_HEIGHT if yard else 0)
    return yard * room / (yard + chart), chart * room / (yard + chart)


def _paint_chart(painter: QPainter, snapshot: Snapshot, area: QRectF, span: tuple[float, float]) -> None:
    """Smaller if its rows do not fit, so that none is cut off."""
    shrinkage = min(1.0, area.height() / (GanttLayout(snapshot, area, span).height + AXIS_HEIGHT))
    painter.translate(area.topLeft())
    painter.scale(shrinkage, shrinkage)
    layout = GanttLayout(snapshot, QRectF(QPointF(), area.size() / shrinkage), span)
    GanttPainter(painter, layout, LIGHT, Selection()).paint()


def still(snapshot: Snapshot, suffix: str, framing: Framing) -> bytes:
    time: float = snapshot.fullest_moment if framing.at is None else framing.at
    halts = (halt.time for halt in snapshot.animation.halts.values() if int(halt.time) == time)
    time = next(halts, time)  # a blocked train meets its blocker between two whole seconds
    span = _span(snapshot, framing, whole_span(snapshot))
    yard_room, chart_room = _heights(snapshot, framing, span)
    yard = QRectF(0, _HEADING, _WIDTH, yard_room)
    caption = QRectF(10, yard.bottom(), _WIDTH - 20, _CAPTION_HEIGHT if yard_room else 0)
    chart = QRectF(0, caption.bottom(), _WIDTH, chart_room)
    size = QSize(_WIDTH, math.ceil(chart.bottom()))
    content = QBuffer()

    def paint(painter: QPainter) -> None:
        heading = QRectF(8, 0, _WIDTH - 16, _HEADING)
        title = f"{snapshot.project.name}, at {clock(int(time))}" if yard.height() else snapshot.project.name
        verdict = snapshot.headline
        verdict_width = min(QFontMetricsF(font(15)).horizontalAdvance(verdict) + 20, 0.7 * _WIDTH)
        painter.fillRect(QRectF(0, 0, size.width(), size.height()), QColor(LIGHT.paper))
        write_line(painter, heading.adjusted(0, 0, -verdict_width, 0), title, 15, LIGHT.text, bold=True)
        write_line(
            painter,
            heading.adjusted(heading.width() - verdict_width, 0, 0, 0),
            verdict,
            15,
            LIGHT.conflict if snapshot.conflicts else LIGHT.faint,
            right=True,
        )
        if yard.height():
            paint_yard(painter, snapshot, yard, time, _shows(snapshot, framing), as_map=False)
            _paint_caption(painter, caption, snapshot, time)
        if chart.height():
            _paint_chart(painter, snapshot, chart, span)

    if suffix == ".svg":
        generator = QSvgGenerator()
        generator.setOutputDevice(content)
        generator.setSize(QSize(*framing.size) if framing.size else size)
        generator.setViewBox(QRectF(0, 0, size.width(), size.height()))
        generator.setTitle("Shunt plan")
        with QPainter(generator) as painter:
            paint(painter)
    else:
        image = QImage(QSize(*framing.size) if framing.size else size * 2, QImage.Format.Format_RGB32)
        image.fill(QColor(LIGHT.paper))
        with QPainter(image) as painter:
            painter.scale(image.width() / _WIDTH, image.width() / _WIDTH)
            paint(painter)
        image.save(content, "PNG")  # type: ignore[call-overload]
    return bytes(content.data().data())


def _conflict_moments(snapshot: Snapshot) -> list[float]:
    return list(map(snapshot.animation.moment_of, snapshot.conflicts))


def film_moments(snapshot: Snapshot, start: float, end: float) -> list[float]:
    """Only the time in which the driver is at work; a long span plays faster."""
    driven = [each for each in snapshot.activities if not isinstance(each, Service)]
    spells = [(max(start, each.start), min(end, each.end)) for each in driven if each.end > start and each.start < end]
    step = max(_SECONDS_PER_FRAME, math.ceil(sum(until - since for since, until in spells) / _MOST_FRAMES))
    moments = {float(time) for since, until in spells for time in range(int(since), int(until), step)}
    return sorted(moments | {start, end} | {time for time in _conflict_moments(snapshot) if start <= time <= end})


def film(snapshot: Snapshot, framing: Framing, pace: Pace) -> bytes:
    from PIL import Image

    moments = film_moments(snapshot, *_span(snapshot, framing, (snapshot.report.start, snapshot.report.end)))
    width, height = framing.size or (_FILM_WIDTH, yard_height(snapshot, _FILM_WIDTH) + _CAPTION_HEIGHT)
    require(width * height <= _MOST_FILM_PIXELS, "an animation can be 1920x1080 at most")
    scale = width / _FILM_WIDTH
    area = QRectF(0, 0, _FILM_WIDTH, height / scale - _CAPTION_HEIGHT)
    yard = _yard_painter(snapshot, area)
    site = QImage(width, height, QImage.Format.Format_RGBX8888)
    site.fill(QColor(LIGHT.paper))
    with QPainter(site) as painter:
        painter.scale(scale, scale)
        yard.paint_site(painter)

    def frame(time: float) -> "Image.Image":
        image = site.copy()
        with QPainter(image) as painter:
            painter.scale(scale, scale)
            _paint_moment(painter, yard, snapshot, time, _shows(snapshot, framing))
            strip = QRectF(10, area.bottom(), _FILM_WIDTH - 20, _CAPTION_HEIGHT)
            _paint_caption(painter, strip.adjusted(0, 0, -110, 0), snapshot, time)
            write_line(
                painter, strip, clock(int(time), seconds=False), _CAPTION_TYPE, LIGHT.text, bold=True, right=True
            )
        return Image.frombytes("RGBX", image.size().toTuple(), bytes(image.constBits())).convert("RGB")

    # One palette for all frames, so that what stands still is stored once and does not flicker.
    samples = [frame(time) for time in (*moments[:: len(moments) // 6 + 1], *_conflict_moments(snapshot)[:1])]
    strip = Image.new("RGB", (site.width(), site.height() * len(samples)))
    for index, sample in enumerate(samples):
        strip.paste(sample, (0, index * site.height()))
    palette = strip.quantize(255, Image.Quantize.MAXCOVERAGE)
    frames = []
    for index, time in enumerate(moments):
        pace(index / len(moments))
        frames.append(frame(time).quantize(palette=palette, dither=Image.Dither.NONE))
    held = {*_conflict_moments(snapshot), moments[-1]}
    durations = [2000 if time in held else _FRAME_MILLISECONDS for time in moments]
    content = io.BytesIO()
    frames[0].save(content, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=False)
    return content.getvalue()
