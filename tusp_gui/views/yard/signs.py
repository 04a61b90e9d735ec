"""Signs that say what is wrong with a train, or why it is not there. They stand where they cover no train or word."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from heapq import merge
from itertools import starmap

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.check import Concession, Conflict
from tusp_gui.views.concession_mark import concession_colour, paint_diamond
from tusp_gui.views.yard.corridors import Obstacles
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, font, pen

_STEP_ACROSS = 18
_STEP_DOWN = 7
_WORTH_A_DETOUR = 20  # type sizes further from its train, for a sign that lies over no rails
_SECONDS_TO_RETRY = 120  # of the plan, after a sign has found no place


@dataclass(frozen=True)
class Chip:
    """A unit or a subtype, as a small train."""

    words: str
    colour: str
    size: float = 1.0  # against the shortest on its sign


@dataclass(frozen=True)
class SignLine:
    words: str
    chips: tuple[Chip, ...] = ()


@dataclass(frozen=True)
class Sign:
    subject: Conflict | Concession
    lines: tuple[SignLine, ...]
    anchor: QPointF
    second_anchor: QPointF | None = None  # the train that it waits for
    rect: QRectF = field(default_factory=QRectF)
    is_settled: bool = False  # of a concession

    @property
    def words(self) -> str:
        return " ".join(line.words for line in self.lines if line.words)


def _nearest_point(rect: QRectF, point: QPointF) -> QPointF:
    return QPointF(min(max(point.x(), rect.left()), rect.right()), min(max(point.y(), rect.top()), rect.bottom()))


class SignStyle:
    def __init__(self, type_size: float, theme: Theme) -> None:
        self._theme = theme
        self.type_size = type_size
        self._font = font(type_size)
        self._metrics = QFontMetricsF(self._font)
        self._line = self._metrics.height() * 1.08
        self._gap = max(3.0, type_size * 0.3)

    def _indent(self, sign: Sign) -> float:
        return self._line if isinstance(sign.subject, Concession) else 0.0

    def _chips_start(self, sign: Sign) -> float:
        """The chips of all lines start together, so that they can be compared."""
        widths = (self._metrics.horizontalAdvance(line.words + " ") for line in sign.lines if line.chips and line.words)
        return max(widths, default=self._indent(sign))

    def _chip_width(self, sign: Sign, chip: Chip) -> float:
        chips = [each for line in sign.lines for each in line.chips]
        return chip.size * max(
            self._metrics.horizontalAdvance(each.words) / each.size + 3 * self._gap for each in chips
        )

    def _line_width(self, sign: Sign, line: SignLine) -> float:
        if not line.chips:
            return self._metrics.horizontalAdvance(line.words)
        return self._chips_start(sign) + sum(self._chip_width(sign, chip) for chip in line.chips)

    def size(self, sign: Sign) -> QSizeF:
        width = max(self._line_width(sign, line) for line in sign.lines)
        return QSizeF(width + 3 * self._gap, len(sign.lines) * self._line + 2 * self._gap)

    def _colour(self, sign: Sign) -> str:
        if isinstance(sign.subject, Concession):
            return concession_colour(self._theme, settled=sign.is_settled)
        return self._theme.conflict

    def paint_leaders(self, painter: QPainter, sign: Sign) -> None:
        """Before the trains and the labels, which then lie over them."""
        width = max(1.2, self._gap / 3)
        is_fault = isinstance(sign.subject, Conflict)
        painter.setPen(pen(self._colour(sign), width, Qt.PenStyle.SolidLine if is_fault else Qt.PenStyle.DotLine))
        painter.drawLine(sign.anchor, _nearest_point(sign.rect, sign.anchor))
        if sign.second_anchor:
            painter.setPen(pen(self._colour(sign), width, Qt.PenStyle.DotLine))
            painter.drawLine(sign.second_anchor, _nearest_point(sign.rect, sign.second_anchor))

    def _paint_chips(self, painter: QPainter, sign: Sign, line: SignLine, corner: QPointF) -> None:
        left = corner.x() + self._chips_start(sign)
        for chip in line.chips:
            body = QRectF(left, corner.y() + 1, self._chip_width(sign, chip) - 2, self._line - 2)
            painter.setPen(pen(QColor(chip.colour).darker(170), 0.8))
            painter.setBrush(QColor(chip.colour))
            painter.drawRoundedRect(body, self._gap, self._gap)
            painter.setPen(QColor(TRAIN_TEXT))
            painter.drawText(body, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, chip.words)
            left = body.right() + 2

    def paint(self, painter: QPainter, sign: Sign, *, is_picked: bool) -> None:
        theme = self._theme
        painter.setFont(self._font)
        if isinstance(sign.subject, Conflict):
            painter.setPen(pen(theme.conflict, max(1.2, self._gap / 3)))
        else:
            painter.setPen(pen(theme.accent, 2) if is_picked else pen(self._colour(sign), 1.2, Qt.PenStyle.DashLine))
        painter.setBrush(QColor(theme.paper))
        painter.drawRoundedRect(sign.rect, 4, 4)
        corner = sign.rect.topLeft() + QPointF(1.5 * self._gap, self._gap)
        if isinstance(sign.subject, Concession):
            centre = corner + QPointF(self._line * 0.35, self._line / 2)
            paint_diamond(painter, centre, self._line * 0.38, theme, settled=sign.is_settled)
        for line in sign.lines:
            painter.setPen(QColor(theme.text))
            painter.drawText(corner + QPointF(0, (self._line + self._metrics.capHeight()) / 2), line.words)
            self._paint_chips(painter, sign, line, corner)
            corner += QPointF(0, self._line)


class SignPlacer:
    """A sign keeps its place for as long as that is free, so that it does not hop about during a replay."""

    def __init__(self, area: QRectF, style: SignStyle, words: Obstacles, rails: Obstacles) -> None:
        self._area = area.adjusted(3, 2, -3, -2)
        self._style = style
        self._words = words
        self._rails = rails
        self._places: dict[Hashable, QRectF] = {}
        self._failures: set[Hashable] = set()

    def _candidates(self, sign: Sign) -> Iterator[tuple[float, QRectF]]:
        """With their distances, the nearest first."""
        area = self._area
        size = self._style.size(sign)
        x, y = sign.anchor.x(), sign.anchor.y()
        lefts = range(round(area.left()), int(area.right() - size.width()) + 1, _STEP_ACROSS)
        tops = range(round(area.top()), int(area.bottom() - size.height()) + 1, _STEP_DOWN)
        across = [
            (abs(left + size.width() / 2 - x) / 8 + max(0, left - x, x - left - size.width()), left) for left in lefts
        ]
        down = sorted((max(0, top - y, y - top - size.height()), top) for top in tops)

        def column(dx: float, left: int) -> Iterator[tuple[float, int, int]]:
            return ((dx + dy, left, top) for dy, top in down)

        for distance, left, top in merge(*starmap(column, across)):  # lazily, since an early one mostly serves
            yield distance, QRectF(QPointF(left, top), size)

    def _search(self, sign: Sign, taken: Obstacles) -> QRectF | None:
        over_rails: tuple[float, QRectF] | None = None
        for distance, rect in self._candidates(sign):
            if over_rails and distance > over_rails[0] + _WORTH_A_DETOUR * self._style.type_size:
                break
            padded = rect.adjusted(-4, -4, 4, 4)
            if self._words.touch(padded) or taken.touch(padded) or padded.contains(sign.anchor):
                continue
            if not self._rails.touch(padded):
                return rect
            over_rails = over_rails or (distance, rect)
        return over_rails[1] if over_rails else None

    def place(self, signs: Sequence[Sign], trains: Obstacles, time: float) -> list[Sign]:
        """Each takes its place among the obstacles. One that finds no room is left out."""
        placed = []
        places: dict[Hashable, QRectF] = {}
        for sign in signs:
            key = (sign.subject, sign.lines)
            attempt = (key, time // _SECONDS_TO_RETRY)
            rect = self._places.get(key)
            if (rect is None or trains.touch(rect)) and attempt not in self._failures:
                rect = self._search(sign, trains)
            if rect is None or trains.touch(rect):
                self._failures.add(attempt)
                continue
            places[key] = rect
            trains.add_box(rect)
            placed.append(replace(sign, rect=rect))
        self._places = places
        return placed
