"""The lines that join a train's bars. They recede until the train is pointed at, selected or on its way."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPen

from tusp_core.model import Move
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.widgets.theme import Theme, pen, tint

_PLAINEST = 0.45  # the opacity of lines that lie far apart
_FAINTEST = 0.06
_ROOMY = 60  # pixels across for each line


def connector(layout: GanttLayout, move: Move) -> QLineF | None:
    """An end on a track that is scrolled out of view lies on the edge of the tracks' pane."""

    def height(track: str, time: float, is_gateway: bool) -> float | None:
        row = layout.gateway_rows.get(track) if is_gateway else layout.track_rows.get(track)
        if row is None:
            return None
        stand = None if is_gateway else layout.stand_of(move.units[0], track, time)
        y = layout.bar_middle(stand) if stand else row.middle
        pane = layout.pane_of(row)
        return min(max(y, pane.top), pane.bottom)

    start = height(move.origin, move.start - 0.5, move.arrival is not None)
    end = height(move.destination, move.end, move.departure is not None)
    return None if start is None or end is None else QLineF(layout.x(move.start), start, layout.x(move.end), end)


def paint_moves(painter: QPainter, layout: GanttLayout, moves: Iterable[Move], stroke: QPen) -> None:
    painter.setPen(stroke)
    painter.drawLines([line for move in moves if (line := connector(layout, move))])


def moves_of(layout: GanttLayout, units: Iterable[str]) -> list[Move]:
    """Those in view."""
    wanted = set(units)
    moves = layout.content.moves.during(*layout.span) if wanted else []
    return [move for move in moves if not wanted.isdisjoint(move.units)]


def paint_receded_moves(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    """The closer together, the fainter; in a crowd they are left out."""
    moves = layout.content.moves.during(*layout.span)
    opacity = _PLAINEST * min(1.0, layout.body.width() / max(1, len(moves)) / _ROOMY)
    if opacity >= _FAINTEST:
        paint_moves(painter, layout, moves, pen(tint(theme.faint, opacity), 0.8))
