"""The chart's legend: every mark that the plan on show has."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from tusp_core.model import DriverPin, Move, ParkPin, TimePin
from tusp_gui.views.concession_mark import paint_diamond
from tusp_gui.views.gantt import marks
from tusp_gui.views.gantt.comparison import Comparison
from tusp_gui.views.gantt.concessions import DIAMOND_RADIUS
from tusp_gui.views.gantt.content import ChartContent
from tusp_gui.views.gantt.gateways import alterations
from tusp_gui.views.gantt.surface import Lettering
from tusp_gui.widgets.theme import Theme, pen
from tusp_gui.workspace.display import Overlay
from tusp_gui.workspace.snapshot import Snapshot

_LINE = 15.0
_SAMPLE = QRectF(0, 0, 20, 10)
_GAP = 12.0
_MARGIN = 4.0


class Entry(NamedTuple):
    words: str
    paint: Callable[[QPainter, QRectF, Theme], object]


def _bar(colour: str, painter: QPainter, rect: QRectF, theme: Theme) -> None:
    marks.bar(painter, rect, colour)


def _on_bar(
    colour: str, mark: Callable[[QPainter, QRectF, Theme], None], painter: QPainter, rect: QRectF, theme: Theme
) -> None:
    marks.bar(painter, rect, colour)
    mark(painter, rect if mark is marks.veil else rect.adjusted(5, 0, -5, 0), theme)


def _move(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.faint, 1.2))
    painter.drawLine(rect.center() + QPointF(-3, 6), rect.center() + QPointF(3, -6))


def _playhead(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 1.4))
    painter.drawLine(QLineF(rect.center().x(), rect.top() - 1, rect.center().x(), rect.bottom() + 1))


def _selected(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    painter.setPen(pen(theme.accent, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(rect)


def _stop_pin(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    marks.stop_pin(painter, rect, theme.text)


def _diamond(painter: QPainter, rect: QRectF, theme: Theme, *, settled: bool) -> None:
    paint_diamond(painter, rect.center(), DIAMOND_RADIUS, theme, settled=settled)


def _delay(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    marks.delay(painter, rect, theme.concession, Qt.BrushStyle.BDiagPattern)


def _original_time(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    marks.original_time(painter, QLineF(rect.left() + 3, rect.center().y(), rect.right(), rect.center().y()), theme)


def _round(mark: Callable[[QPainter, QRectF, Theme], None], painter: QPainter, rect: QRectF, theme: Theme) -> None:
    mark(painter, marks.sign_at(rect.center()), theme)


def _any_colour(snapshot: Snapshot) -> str:
    return snapshot.colour_of(next(iter(snapshot.scenario.timetable.units), ""))


def _trains(content: ChartContent) -> Iterator[Entry]:
    snapshot = content.snapshot
    colours = {subtype.type: snapshot.colour_of(unit) for unit, subtype in snapshot.scenario.subtype_of.items()}
    for name, colour in sorted(colours.items()):
        yield Entry(name, partial(_bar, colour))
    if content.services:
        yield Entry("Being serviced", partial(_on_bar, _any_colour(snapshot), marks.service))
    yield Entry("Arrival", marks.arrival)
    yield Entry("Departure", marks.departure)
    yield Entry("Move", _move)
    yield Entry("Selected", _selected)
    yield Entry("Playhead", _playhead)


def _work(content: ChartContent) -> Iterator[Entry]:
    rules = content.snapshot.scenario.rules
    drivers = rules.roster[: rules.drivers]
    yield Entry("Driving", marks.driving)
    if any(not isinstance(activity, Move) for worker in content.crews + content.drivers for activity in worker.work):
        yield Entry("Coupling, or a crew's task", marks.other_work)
    if any(driver.move_ups for driver in content.drivers):
        yield Entry("Moving a train up", marks.move_up)
    if any(driver.walks for driver in content.drivers):
        yield Entry("Walking", marks.walk)
    if any(driver.rest for driver in drivers):
        yield Entry("Break", marks.rest)
    facilities = content.snapshot.scenario.yard.facilities
    if any(driver.shift for driver in drivers) or any(facility.hours for facility in facilities):
        yield Entry("Off shift, or not open", marks.out_of_hours)


def _site(snapshot: Snapshot) -> Iterator[Entry]:
    scenario = snapshot.scenario
    rules = scenario.rules
    if any(not facility.crew for facility in scenario.yard.facilities):
        yield Entry("Track with a facility", marks.facility_row)
    if scenario.timetable.closures:
        yield Entry("Closed", marks.closure)
    if rules.night_move_price or (rules.screens and rules.open_screen_price):
        yield Entry("Quiet hours", marks.quiet_hours)
        if rules.screens:
            yield Entry("Sound screen", marks.sound_screen)


def _decisions(snapshot: Snapshot) -> Iterator[Entry]:
    kinds = {type(pin) for pin in snapshot.pins}
    if ParkPin in kinds:
        yield Entry("Pinned stop", _stop_pin)
    if TimePin in kinds:
        yield Entry("You set this time", marks.time_pin)
    if DriverPin in kinds:
        yield Entry("You chose this driver", marks.driver_pin)
    if snapshot.now is not None:
        yield Entry("Before now", marks.past)
    altered = list(alterations(snapshot))
    if any(alteration.present for alteration in altered):
        yield Entry("Time before the what-if", _original_time)
    if any(not alteration.present for alteration in altered):
        yield Entry("Cancelled in the what-if", marks.cancelled)


def _troubles(content: ChartContent, overlays: Collection[Overlay]) -> Iterator[Entry]:
    snapshot = content.snapshot
    if snapshot.conflicts:
        yield Entry("Conflict", marks.conflict)
    if content.overflows:
        yield Entry("Track over-full", marks.over_full)
        yield Entry("Train sticks out", partial(_on_bar, _any_colour(snapshot), marks.overhang))
        yield Entry("Beyond the track's end", marks.beyond_the_track)
    if snapshot.open_concessions:
        yield Entry("Concession", partial(_diamond, settled=False))
    if any(map(snapshot.is_settled, snapshot.concessions)):
        yield Entry("Accepted or past concession", partial(_diamond, settled=True))
    if any(concession.seconds for concession in snapshot.concessions):
        yield Entry("Held outside, or late", _delay)
    if snapshot.findings:
        yield Entry("Train of the selected diagnosis", partial(_round, marks.ring))
    if Overlay.RISKS in overlays:
        yield Entry("Chance of leaving late", partial(_round, marks.risk))
    if Overlay.GHOSTS in overlays and snapshot.ghosts:
        yield Entry("Before the last change", marks.ghost)


def entries_of(content: ChartContent, overlays: Collection[Overlay] = ()) -> list[Entry]:
    snapshot = content.snapshot
    return [*_trains(content), *_work(content), *_site(snapshot), *_decisions(snapshot), *_troubles(content, overlays)]


def comparison_entries(comparison: Comparison) -> list[Entry]:
    colour = _any_colour(comparison.shown)
    return [
        Entry("Only in this plan", partial(_bar, colour)),
        Entry(f"Only in {comparison.name}", marks.other_plan),
        Entry("The same in both", partial(_on_bar, colour, marks.veil)),
    ]


class Legend:
    """Its entries run on in lines of this width."""

    def __init__(self, entries: list[Entry], width: float) -> None:
        self.entries = entries
        self._lettering = Lettering(10)
        self._places: list[tuple[QPointF, str]] = []
        longest = width - 2 * _MARGIN - _SAMPLE.width() - 6
        x = _MARGIN
        y = _MARGIN
        for entry in entries:
            words = self._lettering.metrics.elidedText(entry.words, Qt.TextElideMode.ElideRight, longest)
            needed = _SAMPLE.width() + 3 + self._lettering.width(words)
            if x > _MARGIN and x + needed > width - _MARGIN:
                x = _MARGIN
                y += _LINE
            self._places.append((QPointF(x, y), words))
            x += needed + _GAP
        self.width = width
        self.height = y + _LINE if entries else 0.0

    def paint(self, painter: QPainter, corner: QPointF, theme: Theme) -> None:
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(corner.x(), corner.y(), self.width, self.height), QColor(theme.paper))
        painter.fillRect(QRectF(corner.x(), corner.y(), self.width, min(1.0, self.height)), QColor(theme.rule))
        for entry, (place, words) in zip(self.entries, self._places, strict=True):
            sample = _SAMPLE.translated(corner + place)
            entry.paint(painter, sample, theme)
            text = QRectF(sample.right() + 3, sample.top(), self._lettering.width(words), sample.height())
            self._lettering.write(painter, text, words, theme.text)
        painter.restore()
