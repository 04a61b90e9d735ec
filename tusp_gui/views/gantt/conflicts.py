"""Conflicts in the chart: a patch behind the bars, a line down the chart and a flag on the axis."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from tusp_core.check import Conflict, ConflictKind
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.surface import Surface
from tusp_gui.widgets.theme import Theme, pen, tint

_WIDTH = 14.0


def conflicts_in_view(layout: GanttLayout) -> list[Conflict]:
    return [conflict for conflict in layout.snapshot.conflicts if layout.shows(conflict.time, conflict.time)]


def conflict_row(layout: GanttLayout, conflict: Conflict) -> Row:
    is_about_driver = conflict.kind is ConflictKind.DRIVER and conflict.activity is not None
    driver_row = layout.row_of(layout.snapshot.activities[conflict.activity or 0]) if is_about_driver else None
    return driver_row or layout.track_rows.get(conflict.track or "", layout.rows[-1])


def conflict_rect(layout: GanttLayout, conflict: Conflict) -> QRectF:
    row = conflict_row(layout, conflict)
    return QRectF(layout.x(conflict.time) - _WIDTH / 2, row.top - 1, _WIDTH, row.height + 2)


def paint_conflicts(surface: Surface) -> None:
    layout = surface.layout
    theme = surface.theme
    for conflict in conflicts_in_view(layout):
        rect = conflict_rect(layout, conflict)
        line = QRectF(rect.center().x() - 1.5, layout.body.top(), 3, layout.height)
        surface.painter.fillRect(line, tint(theme.conflict, 0.22))
        if conflict_row(layout, conflict) in surface.pane.rows:
            marks.conflict(surface.painter, rect, theme, selected=conflict == surface.selection.conflict)


def paint_conflict_flags(painter: QPainter, layout: GanttLayout, theme: Theme) -> None:
    painter.setPen(pen(theme.window))
    painter.setBrush(QColor(theme.conflict))
    for conflict in conflicts_in_view(layout):
        x = layout.x(conflict.time)
        y = layout.body.top()
        painter.drawPolygon(QPolygonF([QPointF(x - 5, y - 6), QPointF(x + 5, y - 6), QPointF(x, y + 2)]))
