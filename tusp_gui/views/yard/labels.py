"""Track names, metres and terms, where no train can cover them.

A label that finds no such place is shortened, then put on the line while that is clear, and then left out.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.analysis.track_ends import end_names
from tusp_core.geometry.buildings import buildings
from tusp_core.geometry.lines import YardLines
from tusp_core.model import End, Part, TrackEnd
from tusp_core.model.words import duration
from tusp_gui.views.yard.corridors import corridors
from tusp_gui.views.yard.legend import GLYPHS, Mark
from tusp_gui.views.yard.marks import square
from tusp_gui.views.yard.site import building_rect
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import Theme, font, glyph

_GAP = 0.55  # of the type size; any less, and track 2 with 0/220 m reads as 20/220 m
_ROOMY_SCALE = 28  # from here on there is room for the tails of letters
_SHARES = (0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.75, 0.9, 1.0)


def has_named_ends(track: Part) -> bool:
    return bool(track.a_name or track.b_name)


def terms_of(track: Part) -> dict[Mark, str]:
    terms = {}
    if track.only_for:
        terms[Mark.RESERVED] = f"only {', '.join(track.only_for)}"
    if track.barred_to:
        terms[Mark.BARRED] = f"no {', '.join(track.barred_to)}"
    if track.longest_wait is not None:
        terms[Mark.LONGEST_WAIT] = f"wait up to {duration(track.longest_wait)}" if track.longest_wait else "no waiting"
    return terms


@dataclass(frozen=True)
class TrackLabel:
    """Offsets are from the left of its box."""

    track: Part
    name: str
    box: QRectF
    metres_offset: float | None = None
    terms: tuple[tuple[float, Mark, str], ...] = ()
    on_line: bool = False
    is_of_an_end: bool = False


def _metres_text(track: Part, used: float | None) -> str:
    return f"{track.length:.0f} m" if used is None else f"{used:.0f}/{track.length:.0f} m"


class _Placer:
    def __init__(self, lines: YardLines, viewport: Viewport) -> None:
        self._lines = lines
        self._viewport = viewport
        self._bold = QFontMetricsF(font(viewport.text_size, bold=True))
        self._plain = QFontMetricsF(font(viewport.text_size))
        self._height = self._bold.capHeight()
        if viewport.scale >= _ROOMY_SCALE:
            self._height += self._bold.descent() * 0.7
        self._taken = corridors(lines, viewport)
        for building in buildings(lines):
            if not building.is_cramped:  # such a strip has no name of its own, and lies where its neighbour's belongs
                self._taken.add_box(building_rect(building, viewport))

    def _rows(self, line: QRectF) -> tuple[float, float]:
        clearance = self._viewport.corridor / 2 + 0.2
        return line.top() - clearance - self._height, line.bottom() + clearance

    def _boxes(self, track: str, width: float) -> Iterator[QRectF]:
        """Along the top of the track, then along its underside."""
        viewport = self._viewport
        line = viewport.path(self._lines.tracks[track].points).boundingRect()
        berth = viewport.path(self._lines.berth_points(track)).boundingRect()
        spare = line.width() - width
        lefts = [line.left() + spare * (share if spare > 0 else 1 - share) for share in _SHARES]
        if berth.left() + width <= line.right():
            lefts.insert(0, berth.left())
        above, below = self._rows(line)
        yield from (QRectF(left, above, width, self._height) for left in lefts)
        yield from (QRectF(left, below, width, self._height) for left in lefts)

    def _claim(self, boxes: Sequence[QRectF]) -> QRectF | None:
        reach = QRectF()
        for box in boxes:
            reach = reach.united(box)
        nearby = self._taken.within(reach.adjusted(-2, 0, 2, 0))
        for box in boxes:
            if not nearby.touch(padded := box.adjusted(-2, 0, 2, 0)):
                self._taken.add_box(padded)
                return box
        return None

    def _worded(self, track: Part, name: str, *, metres: bool, terms: dict[Mark, str]) -> TrackLabel:
        size = self._viewport.text_size
        width = self._bold.horizontalAdvance(name)
        metres_offset = None
        if metres:
            metres_offset = width + _GAP * size
            width = metres_offset + self._plain.horizontalAdvance(_metres_text(track, track.length))
        placed_terms = []
        for mark, words in terms.items():
            placed_terms.append((width + _GAP * size, mark, words))
            width += (_GAP + 1) * size + self._plain.horizontalAdvance(words)
        return TrackLabel(track, name, QRectF(0, 0, width, self._height), metres_offset, tuple(placed_terms))

    def place(self, track: Part) -> TrackLabel | None:
        viewport = self._viewport
        line = viewport.path(self._lines.tracks[track.name].points)
        room = max(line.length(), 7 * viewport.text_size)
        name = self._bold.elidedText(track.name, Qt.TextElideMode.ElideMiddle, room)
        terms = terms_of(track)
        wordless = dict.fromkeys(terms, "")
        is_gateway = any(gateway.track == track.name for gateway in self._lines.yard.gateways)
        has_metres = bool(
            track.parking or self._lines.yard.tasks_on(track.name) or (track.reversing and not is_gateway)
        )
        bare = self._worded(track, name, metres=False, terms={})
        for label in (
            self._worded(track, name, metres=has_metres, terms=terms),
            self._worded(track, name, metres=has_metres, terms=wordless),
            self._worded(track, name, metres=False, terms=wordless),
            bare,
        ):
            is_short_enough = label is bare or label.box.width() <= line.length() + 1.5 * viewport.across
            if is_short_enough and (box := self._claim(list(self._boxes(track.name, label.box.width())))):
                return replace(label, box=box)
        if bare.box.width() < line.length() and viewport.scale > self._height + 2:
            box = QRectF(bare.box)
            box.moveCenter(line.pointAtPercent(0.5))
            return replace(bare, box=box, on_line=True)
        return None

    def place_end(self, end: TrackEnd, name: str) -> TrackLabel | None:
        """Inwards from that end, above the track; or under it, if it cannot be taken for that of the next."""
        points = self._viewport.polyline(self._lines.along(*end).points)
        width = self._plain.horizontalAdvance(name)
        if width > points.boundingRect().width() / 2:
            return None
        left = points.first().x() - (width if points.first().x() > points.last().x() else 0)
        above, below = self._rows(QRectF(points.first(), points.first()))
        box = self._claim([QRectF(left, above, width, self._height), QRectF(left, below, width, 2.5 * self._height)])
        if box is None:
            return None
        box.setHeight(self._height)
        return TrackLabel(self._lines.yard.tracks[end.track], name, box, is_of_an_end=True)


@lru_cache(maxsize=8)
def _labels_around_origin(lines: YardLines, viewport: Viewport) -> list[TrackLabel]:
    placer = _Placer(lines, viewport)
    tracks = lines.yard.tracks.values()
    labels = [placer.place(track) for track in tracks]
    for end, name in end_names(lines.yard).items():
        is_through_track = all(lines.yard.links[TrackEnd(end.track, each)] for each in End)
        if is_through_track or has_named_ends(lines.yard.tracks[end.track]):  # a dead end's are plain to see
            labels.append(placer.place_end(end, f"{name} end"))
    return [label for label in labels if label]


def place_labels(lines: YardLines, viewport: Viewport, *, with_ends: bool = False) -> list[TrackLabel]:
    """Panning and scrolling only shift them."""
    labels = _labels_around_origin(lines, replace(viewport, left=0.0, top=0.0))
    return [
        replace(label, box=label.box.translated(viewport.origin))
        for label in labels
        if with_ends or not label.is_of_an_end
    ]


def paint_labels(
    painter: QPainter, labels: list[TrackLabel], used: dict[str, float] | None, viewport: Viewport, theme: Theme
) -> None:
    size = viewport.text_size
    painter.setFont(font(size, bold=True))
    cap_height = QFontMetricsF(painter.font()).capHeight()

    def write(label: TrackLabel, offset: float, words: str) -> None:
        painter.drawText(label.box.topLeft() + QPointF(offset, cap_height), words)

    painter.setPen(QColor(theme.text))
    for label in labels:
        if label.on_line:
            painter.fillRect(label.box.adjusted(-2, -1, 3, 1), QColor(theme.paper))
        if not label.is_of_an_end:
            write(label, 0, label.name)
    painter.setFont(font(size))
    for label in labels:
        painter.setPen(QColor(theme.faint))
        if label.is_of_an_end:
            write(label, 0, label.name)
        for offset, mark, words in label.terms:
            centre = label.box.topLeft() + QPointF(offset + size * 0.4, cap_height / 2)
            glyph(GLYPHS[mark], theme.text).render(painter, square(centre, size * 0.48))
            write(label, offset + size, words)
        if label.metres_offset is not None:
            metres = None if used is None else used.get(label.track.name, 0.0)
            if round(metres or 0, 3) > label.track.length:
                painter.setPen(QColor(theme.conflict))
            write(label, label.metres_offset, _metres_text(label.track, metres))
