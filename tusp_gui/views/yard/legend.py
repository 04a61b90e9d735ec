"""What each mark in the yard means: all of them on a sheet, and those on show in a strip above the picture."""

from collections.abc import Collection, Mapping
from enum import Enum

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPolygonF

from tusp_core.model import PartKind
from tusp_gui.views.concession_mark import paint_diamond
from tusp_gui.views.yard import marks
from tusp_gui.widgets.theme import Theme, font, glyph, pen, tint
from tusp_gui.workspace.type_colours import NEUTRAL


class Mark(Enum):
    """The most telling first, since a strip may lack room for the last."""

    STOP = "cannot pass"
    GHOST = "ghost: only in the plan"
    OVERHANG = "does not fit"
    CONFLICT = "in a conflict"
    DRIVER = "driver on foot"
    CLOSED = "closed"
    CONCESSION = "concession"
    SETTLED = "accepted or past concession"
    ROUTE = "route ahead"
    SERVICE = "being serviced"
    COUPLE = "being coupled"
    UNCOUPLE = "being uncoupled"
    TASKS = "tasks to do"
    PIN = "pinned"
    SELECTED = "selected"
    JOURNEY = "its routes today"
    RESERVED = "reserved for some types"
    BARRED = "barred to some types"
    LONGEST_WAIT = "has a longest wait"
    SWITCH_SET = "how the points lie"
    PARKING = "stabling track"
    NO_PARKING = "no stabling"
    NO_WIRE = "no overhead line"
    FACILITY = "facility"
    SWITCH = "points"
    SLIP = "double slip"
    BUFFER_STOP = "buffer stop"
    MAIN_LINE = "to the main line"


GLYPHS = {Mark.PIN: "pin", Mark.RESERVED: "lock", Mark.BARRED: "forbidden", Mark.LONGEST_WAIT: "wait"}
_JUNCTIONS = {
    Mark.SWITCH: PartKind.SWITCH,
    Mark.SLIP: PartKind.ENGLISH_SWITCH,
    Mark.BUFFER_STOP: PartKind.BUFFER_STOP,
    Mark.MAIN_LINE: PartKind.MAIN_LINE,
}
_ON_A_TRAIN = (Mark.CONFLICT, Mark.SELECTED, Mark.OVERHANG, Mark.SERVICE, Mark.TASKS)
_SAMPLE_WIDTH = 1.7  # these three in type sizes
_ENTRY_GAP = 1.0
_LINE_HEIGHT = 1.7
_SHEET_COLUMNS = 3
_METRES = "162/200 m is what stands on a track, and its length."


def _rounded(box: QRectF) -> QPainterPath:
    path = QPainterPath()
    path.addRoundedRect(box, box.height() * 0.3, box.height() * 0.3)
    return path


def _paint_line_sample(painter: QPainter, mark: Mark, box: QRectF, theme: Theme) -> None:
    height = box.height()
    pens = {
        Mark.ROUTE: pen(tint(theme.accent, 0.8), height * 0.4),
        Mark.JOURNEY: pen(tint(theme.accent, 0.25), height * 0.55),
        Mark.SWITCH_SET: pen(theme.valid, height * 0.3),
        Mark.PARKING: pen(theme.rail, height * 0.25),
        Mark.NO_PARKING: pen(theme.rail, height * 0.1),
        Mark.NO_WIRE: pen(theme.rail, height * 0.2, Qt.PenStyle.DotLine),
        Mark.FACILITY: pen(theme.facility, height),
    }
    painter.setPen(pens[mark])
    painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))


def _paint_train_sample(painter: QPainter, mark: Mark, box: QRectF, theme: Theme) -> None:
    height = box.height()
    rims = {Mark.CONFLICT: theme.conflict, Mark.SELECTED: theme.accent}
    marks.paint_body(painter, _rounded(box), NEUTRAL, rims.get(mark), height / 5)
    if mark is Mark.OVERHANG:
        marks.paint_overhang(painter, QPolygonF([QPointF(box.left(), box.center().y()), box.center()]), height, theme)
    elif mark is Mark.SERVICE:
        foot = box.adjusted(2, 0, -2, -height / 6)
        marks.paint_progress(painter, foot.bottomLeft(), foot.bottomRight(), height / 5, 0.6)
    elif mark is Mark.TASKS:
        marks.paint_tasks(painter, box.center(), height, 2)


def _paint_sample(painter: QPainter, mark: Mark, box: QRectF, theme: Theme) -> None:
    centre = box.center()
    radius = box.height() * 0.6
    if mark in GLYPHS:
        glyph(GLYPHS[mark], theme.text).render(painter, marks.square(centre, radius))
    elif mark in _JUNCTIONS:
        painter.save()
        painter.translate(centre)
        marks.paint_junction(painter, _JUNCTIONS[mark], radius * 0.6, theme)
        painter.restore()
    elif mark in _ON_A_TRAIN:
        _paint_train_sample(painter, mark, box, theme)
    elif mark is Mark.GHOST:
        marks.paint_ghost(painter, _rounded(box), NEUTRAL, radius / 3, theme)
    elif mark is Mark.STOP:
        marks.paint_stop(painter, centre, radius, theme)
    elif mark is Mark.DRIVER:
        marks.paint_driver(painter, centre, radius * 1.1, theme)
    elif mark is Mark.CLOSED:
        marks.paint_cross(painter, centre, radius * 0.7, theme)
    elif mark in (Mark.CONCESSION, Mark.SETTLED):
        paint_diamond(painter, centre, radius, theme, settled=mark is Mark.SETTLED)
    elif mark in (Mark.COUPLE, Mark.UNCOUPLE):
        marks.paint_coupling(painter, centre, radius, theme, combining=mark is Mark.COUPLE, share=0.6)
    else:
        _paint_line_sample(painter, mark, box, theme)


def strip_height(type_size: float) -> float:
    return round(type_size * _LINE_HEIGHT)


class Legend:
    def __init__(self, type_colours: Mapping[str, str], type_size: float, theme: Theme) -> None:
        self._colours = type_colours
        self._size = type_size
        self._theme = theme
        self._metrics = QFontMetricsF(font(type_size))

    def _words(self, entry: Mark | str) -> str:
        return entry.value if isinstance(entry, Mark) else entry

    def _width(self, entry: Mark | str) -> float:
        return (_SAMPLE_WIDTH + 0.35 + _ENTRY_GAP) * self._size + self._metrics.horizontalAdvance(self._words(entry))

    def _paint_entry(self, painter: QPainter, entry: Mark | str, corner: QPointF) -> None:
        size = self._size
        middle = corner.y() + strip_height(size) / 2
        box = QRectF(corner.x(), middle - size * 0.45, size * _SAMPLE_WIDTH, size * 0.9)
        if isinstance(entry, Mark):
            _paint_sample(painter, entry, box, self._theme)
        else:
            marks.paint_body(painter, _rounded(box), self._colours[entry], None, 0)
        painter.setFont(font(size))
        painter.setPen(QColor(self._theme.faint))
        painter.drawText(QPointF(box.right() + size * 0.35, middle + self._metrics.capHeight() / 2), self._words(entry))

    def paint_strip(self, painter: QPainter, strip: QRectF, shown: Collection[Mark]) -> None:
        x = strip.left() + self._size * 0.7
        entries: list[Mark | str] = [*self._colours, *(mark for mark in Mark if mark in shown)]
        for entry in entries:
            if x + self._width(entry) - _ENTRY_GAP * self._size > strip.right():
                return
            self._paint_entry(painter, entry, QPointF(x, strip.top()))
            x += self._width(entry)

    @property
    def _all_entries(self) -> list[Mark | str]:
        return [*self._colours, *Mark]

    @property
    def _sheet_rows(self) -> int:
        return -(-len(self._all_entries) // _SHEET_COLUMNS)

    def sheet_size(self) -> QSizeF:
        width = _SHEET_COLUMNS * max(map(self._width, self._all_entries)) + self._size
        return QSizeF(width, (self._sheet_rows + 2) * strip_height(self._size))

    def paint_sheet(self, painter: QPainter) -> None:
        line = strip_height(self._size)
        column_width = max(map(self._width, self._all_entries))
        for place, entry in enumerate(self._all_entries):
            column, row = divmod(place, self._sheet_rows)
            self._paint_entry(painter, entry, QPointF(self._size + column * column_width, (row + 0.4) * line))
        painter.drawText(QPointF(self._size, (self._sheet_rows + 1.3) * line), _METRES)
