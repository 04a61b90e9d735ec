"""Draws the chart, for the window and for a page alike: its layers, from the back to the front."""

from collections.abc import Collection, Iterator

from PySide6.QtGui import QPainter

from tusp_gui.views.gantt.axis import paint_grid, paint_headers, paint_past
from tusp_gui.views.gantt.comparison import Comparison
from tusp_gui.views.gantt.concessions import paint_concessions, paint_delays, paint_finding
from tusp_gui.views.gantt.conflicts import paint_conflict_flags, paint_conflicts
from tusp_gui.views.gantt.gateways import paint_original_times, paint_timetable
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.views.gantt.moves import moves_of, paint_moves, paint_receded_moves
from tusp_gui.views.gantt.overlays import paint_risks, paint_rules
from tusp_gui.views.gantt.pins import paint_pins
from tusp_gui.views.gantt.surface import Places, Surface
from tusp_gui.views.gantt.trains import TrainPainter
from tusp_gui.views.gantt.workers import WorkerPainter
from tusp_gui.widgets.theme import Theme, pen
from tusp_gui.workspace.display import Overlay
from tusp_gui.workspace.selection import Selection


class GanttPainter:
    def __init__(
        self,
        painter: QPainter,
        layout: GanttLayout,
        theme: Theme,
        selection: Selection,
        comparison: Comparison | None = None,
    ) -> None:
        self._painter = painter
        self._layout = layout
        self._theme = theme
        self._selection = selection
        self._comparison = comparison
        self.places = Places()  # whoever writes on the chart afterwards can keep clear of its labels
        self._upper = Surface(painter, layout, layout.upper_pane, theme, selection, self.places)
        self._foot = Surface(painter, layout, layout.foot_pane, theme, selection, self.places)
        self._trains = TrainPainter(self._upper, comparison)
        self._crews = WorkerPainter(self._upper)
        self._drivers = WorkerPainter(self._foot)

    def _each_pane(self) -> Iterator[Surface]:
        for surface in (self._upper, self._foot):
            self._painter.setClipRect(surface.pane.rect)
            yield surface

    def _paint_background(self, overlays: Collection[Overlay]) -> None:
        painter = self._painter
        for surface in self._each_pane():
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            paint_grid(surface)
            paint_rules(surface)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_conflicts(surface)
            paint_delays(surface)
        painter.setClipRect(self._upper.pane.rect)
        self._trains.paint_over_full_tracks()
        if Overlay.GHOSTS in overlays and not self._comparison:
            self._trains.paint_ghosts()
        painter.setClipRect(self._layout.body)
        paint_receded_moves(painter, self._layout, self._theme)

    def _paint_plan(self) -> None:
        painter = self._painter
        painter.setClipRect(self._upper.pane.rect)
        self._trains.paint_bars()
        self._trains.paint_highlights()
        self._crews.paint_work()
        painter.setClipRect(self._foot.pane.rect)
        paint_timetable(self._foot)
        self._drivers.paint_work()
        painter.setClipRect(self._layout.body)
        selected_moves = moves_of(self._layout, self._selection.units)
        paint_moves(painter, self._layout, selected_moves, pen(self._theme.accent, 1.8))

    def _paint_signs(self) -> None:
        for surface in self._each_pane():
            paint_pins(surface)
            paint_concessions(surface)
            if self._selection.finding:
                paint_finding(surface, self._selection.finding)

    def _paint_labels(self, overlays: Collection[Overlay]) -> None:
        """Each takes a place that is still free, so the order is that of their importance."""
        self._painter.setClipRect(self._layout.body)
        if Overlay.RISKS in overlays:
            paint_risks(self._painter, self._layout, self._theme, self.places)
        paint_original_times(self._foot)
        self._trains.paint_numbers()
        self._crews.paint_labels()
        self._drivers.paint_labels()

    def paint(self, overlays: Collection[Overlay] = ()) -> None:
        painter = self._painter
        painter.save()
        self._paint_background(overlays)
        self._paint_plan()
        self._paint_signs()
        self._paint_labels(overlays)
        paint_past(painter, self._layout, self._theme)
        painter.setClipRect(self._layout.area)
        paint_headers([self._upper, self._foot])
        paint_conflict_flags(painter, self._layout, self._theme)
        painter.restore()
