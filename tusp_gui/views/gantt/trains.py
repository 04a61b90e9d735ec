"""The trains' bars, with their services and numbers, and the tracks that they do not fit on."""

from collections import defaultdict

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from tusp_core.analysis.positions import Stand
from tusp_core.analysis.room import Overflow
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.comparison import Comparison
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.views.gantt.surface import Lettering, Surface
from tusp_gui.widgets.theme import TRAIN_TEXT, pen, tint

_SMALLEST_LETTERS = 8
_SHIFTS = (0, 1, -1, 2, -2, 3, -3, 4, -4)  # in widths of the label, from the middle of the bar


def overflow_rect(layout: GanttLayout, overflow: Overflow) -> QRectF:
    row = layout.track_rows[overflow.track]
    return layout.between(overflow.start, overflow.end, row.top, row.height)


def beyond_the_ends(layout: GanttLayout, track: str) -> list[QRectF]:
    """The parts of a row that are not track. They are there for the trains that stick out."""
    extent = layout.content.extents[track]
    length = layout.snapshot.scenario.yard.tracks[track].length
    return [
        layout.between(*layout.span, layout.y(track, first), (last - first) * layout.scale)
        for first, last in ((extent.first, 0.0), (length, extent.last))
        if last - first > 0.01
    ]


class TrainPainter:
    def __init__(self, surface: Surface, comparison: Comparison | None) -> None:
        self._surface = surface
        self._painter = surface.painter
        self._layout = surface.layout
        self._theme = surface.theme
        self._comparison = comparison
        content = self._layout.content
        stands = (stand for track in surface.tracks for stand in content.stands[track].during(*self._layout.span))
        self._bars = [(stand, self._layout.unit_bars(stand)) for stand in stands]
        self._margins = {track: beyond_the_ends(self._layout, track) for track in surface.tracks}

    def paint_over_full_tracks(self) -> None:
        for margins in self._margins.values():
            for margin in margins:
                marks.beyond_the_track(self._painter, margin, self._theme)
        for overflow in self._layout.content.overflows.during(*self._layout.span):
            if overflow.track in self._margins:
                marks.over_full(self._painter, overflow_rect(self._layout, overflow), self._theme)

    def paint_ghosts(self) -> None:
        for ghost in self._layout.snapshot.ghosts:
            if ghost.track in self._margins and self._layout.shows(ghost.start, ghost.end):
                row = self._layout.row_rect(self._layout.track_rows[ghost.track])
                marks.ghost(self._painter, self._layout.bar(ghost).adjusted(0, 0.5, 0, -0.5) & row, self._theme)

    def _paint_units(self) -> None:
        by_colour: dict[str, list[QRectF]] = defaultdict(list)
        for stand, bars in self._bars:
            for unit, rect in bars:
                gap_above = 0.5 if unit == stand.units[0] else 0.0
                gap_below = 0.5 if unit == stand.units[-1] else 0.0
                by_colour[self._layout.snapshot.colour_of(unit)].append(rect.adjusted(0, gap_above, 0, -gap_below))
        for colour, rects in by_colour.items():
            marks.bars(self._painter, rects, colour)

    def _paint_overhangs(self) -> None:
        for stand, _ in self._bars:
            for margin in self._margins[stand.track]:
                outside = margin & self._layout.bar(stand)
                if outside.height() > 0.01:
                    marks.overhang(self._painter, outside, self._theme)

    def _paint_services(self) -> None:
        picked = self._surface.selection.activity
        for service in self._layout.content.services.during(*self._layout.span):
            if service.track in self._margins and (mark := self._layout.service_mark(service)):
                marks.service(self._painter, mark.adjusted(0, 0.5, 0, -0.5), self._theme)
                if picked and service == picked:
                    self._painter.fillRect(mark, tint(self._theme.accent, 0.45))

    def _paint_comparison(self, comparison: Comparison) -> None:
        for stand, bars in self._bars:
            for unit, rect in bars:
                if comparison.is_same(unit, stand):
                    marks.veil(self._painter, rect, self._theme)
        for stand in comparison.only_there.during(*self._layout.span):
            if stand.track in self._margins:
                row = self._layout.row_rect(self._layout.track_rows[stand.track])
                marks.other_plan(self._painter, self._layout.bar(stand) & row, self._theme)

    def paint_bars(self) -> None:
        self._paint_units()
        self._paint_overhangs()
        self._paint_services()
        if self._comparison:
            self._paint_comparison(self._comparison)

    def paint_highlights(self) -> None:
        """Around every bar of the selected units, and stronger around the stops that were picked."""
        selection = self._surface.selection
        selected = set(selection.units)
        nearest = [self._layout.snapshot.stop_near(unit, time) for unit, time in selection.marks]
        picked = [stop for stop in nearest if stop]
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for stand, bars in self._bars:
            for unit, rect in bars:
                if unit in selected:
                    is_picked = any(stop.unit == unit and stop.start <= stand.start < stop.end for stop in picked)
                    self._painter.setPen(pen(self._theme.accent, 2.4 if is_picked else 1.2))
                    self._painter.drawRect(rect)

    def _paint_tab(self, tab: QRectF, stand: Stand, unit: str) -> None:
        """It looks like the part of the bar that it covers."""
        self._painter.fillRect(tab, QColor(self._layout.snapshot.colour_of(unit)))
        for service in self._layout.content.services.during(stand.start, stand.end):
            if service.track == stand.track and unit in service.units:
                during = self._layout.between(service.start, service.end, tab.top(), tab.height())
                marks.service(self._painter, during & tab, self._theme)
        if self._comparison and self._comparison.is_same(unit, stand):
            marks.veil(self._painter, tab, self._theme)

    def _paint_number(self, lettering: Lettering, stand: Stand, unit: str, bar: QRectF) -> None:
        """On a bar that is thinner than its number, the number gets a tab in the bar's colour."""
        pane = self._surface.pane.rect
        along = QRectF(bar.left(), pane.top(), bar.width(), pane.height()) & pane
        centre = along.center().x()
        middle = bar.center().y()
        step = lettering.width(unit) + 2
        for shift in _SHIFTS:
            if abs(shift) * step > along.width() / 2:
                return
            place = lettering.place(unit, centre + shift * step, middle)
            if self._surface.places.take(place, within=along):
                if lettering.height > bar.height():
                    self._paint_tab(place, stand, unit)
                lettering.write(self._painter, place, unit, TRAIN_TEXT)
                return

    def paint_numbers(self) -> None:
        """The narrowest bars go first, since they have the fewest places to choose from."""
        largest = round(self._layout.label_size)
        letterings = [Lettering(size) for size in range(largest, _SMALLEST_LETTERS - 1, -1)]
        for stand, bars in sorted(self._bars, key=lambda pair: pair[0].end - pair[0].start):
            for unit, rect in bars:
                if rect.width() < letterings[-1].width(unit):
                    continue
                fitting = (
                    each for each in letterings if each.height <= rect.height() and each.width(unit) <= rect.width()
                )
                self._paint_number(next(fitting, letterings[-1]), stand, unit, rect)
