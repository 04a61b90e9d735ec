"""Where rows, bars and times lie in the chart."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFontMetricsF

from tusp_core.analysis.positions import Stand
from tusp_core.model import Activity, Service
from tusp_gui.widgets.theme import font
from tusp_gui.workspace.snapshot import Snapshot

AXIS_HEIGHT = 20.0
SHORTEST_SPAN = 600
SMALLEST_CLICKABLE = 5.0
SMALLEST_FITTED_SCALE = 0.06  # pixels per metre; below it the rows scroll
_LARGEST_FITTED_SCALE = 0.42
_PADDING = 1.5
_THIN_ROW = 12.0
_LANE = 3.0


class RowKind(Enum):
    TRACK = auto()
    CREW = auto()
    DRIVER = auto()


@dataclass(frozen=True)
class Row:
    kind: RowKind
    key: str  # a track's name
    label: str
    top: float
    height: float
    lanes: int = 1

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


def whole_span(snapshot: Snapshot) -> tuple[float, float]:
    start = snapshot.report.start
    end = max(snapshot.report.end, snapshot.report.start + SHORTEST_SPAN)
    return start - (end - start) / 100, end + (end - start) / 100


def into_lanes(activities: list[Activity]) -> dict[Activity, int]:
    """The first lane in which each overlaps no other."""
    free_from: dict[int, int] = {}
    lanes = {}
    for activity in activities:
        lane = next((lane for lane, time in free_from.items() if time <= activity.start), len(free_from))
        free_from[lane] = activity.end
        lanes[activity] = lane
    return lanes


@dataclass(frozen=True)
class _Resource:
    """A crew or a driver, who gets a row under the tracks."""

    kind: RowKind
    label: str
    lane_of: dict[Activity, int]

    @property
    def lanes(self) -> int:
        return max(self.lane_of.values(), default=0) + 1

    @property
    def height(self) -> float:
        return min(max(16.0, self.lanes * _LANE + 2 * _PADDING), 28.0)


def _crews(snapshot: Snapshot) -> list[_Resource]:
    """Those that have work."""
    yard = snapshot.scenario.yard
    services = [activity for activity in snapshot.activities if isinstance(activity, Service)]
    staffs: list[tuple[str, tuple[str, ...]]] = [
        (facility.name, (facility.id,))
        for facility in yard.facilities
        if facility.crew and not yard.crew_of(facility.id)
    ]
    staffs += [(crew.name, crew.facilities) for crew in yard.crews]
    crews = []
    for name, facilities in staffs:
        if lane_of := into_lanes([service for service in services if service.facility in facilities]):
            crews.append(_Resource(RowKind.CREW, name, lane_of))
    return crews


def _drivers(snapshot: Snapshot) -> list[_Resource]:
    count = snapshot.scenario.rules.drivers
    drivers = []
    for driver in range(count):
        work = [snapshot.activities[index] for index, other in snapshot.report.driver_of.items() if other == driver]
        label = "Driver" if count == 1 else f"Driver {driver + 1}"
        drivers.append(_Resource(RowKind.DRIVER, label, dict.fromkeys(work, 0)))
    return drivers


def _lengths_to_scale(snapshot: Snapshot) -> dict[str, float]:
    """Of the tracks on which trains may stand, or do."""
    yard = snapshot.scenario.yard
    return {
        name: track.length
        for name, track in yard.tracks.items()
        if track.parking or yard.tasks_on(name) or snapshot.report.occupations[name]
    }


def _shown_tracks(snapshot: Snapshot, to_scale: Collection[str]) -> list[str]:
    """Facilities first and gateways last, and otherwise as they lie in the drawing."""
    scenario = snapshot.scenario
    gateways = {train.gateway.track for train in scenario.timetable.arrivals}
    gateways |= {train.gateway.track for train in scenario.timetable.departures}
    served = {track for facility in scenario.yard.facilities if not facility.crew for track in facility.tracks}
    shown = [name for name in snapshot.lines.top_to_bottom if name in to_scale or name in gateways]
    return sorted(shown, key=lambda name: (name not in served, name in gateways))


class GanttLayout:
    """A row's height stands for its track's length, and a bar's thickness for its train's; A is at the top."""

    def __init__(
        self, snapshot: Snapshot, area: QRectF, span: tuple[float, float], zoom: float = 1.0, scrolled: float = 0.0
    ) -> None:
        self.snapshot = snapshot
        self.area = area
        self.span = span
        longest = max(map(QFontMetricsF(font(10, bold=True)).horizontalAdvance, snapshot.scenario.yard.tracks))
        self.gutter = min(max(56.0, longest + 12), 120.0)
        self.body = area.adjusted(self.gutter, AXIS_HEIGHT, 0, 0)
        lengths = _lengths_to_scale(snapshot)
        shown = _shown_tracks(snapshot, lengths)
        resources = _crews(snapshot) + _drivers(snapshot)

        fixed = sum(resource.height for resource in resources)
        fixed += sum(2 * _PADDING if name in lengths else _THIN_ROW for name in shown)
        fitted = (self.body.height() - fixed - 1) / max(1.0, sum(lengths.values()))
        self.scale = min(max(fitted, SMALLEST_FITTED_SCALE), _LARGEST_FITTED_SCALE) * zoom
        self.label_size = min(max(9.0, 70 * self.scale), 13.0)
        self.rows: list[Row] = []
        top = self.body.top() - scrolled
        for name in shown:
            height = max(_THIN_ROW, lengths.get(name, 0) * self.scale + 2 * _PADDING)
            self.rows.append(Row(RowKind.TRACK, name, name, top, height))
            top += height
        self._places: dict[Activity, tuple[Row, int]] = {}
        for resource in resources:
            row = Row(resource.kind, resource.label, resource.label, top, resource.height, resource.lanes)
            self.rows.append(row)
            for activity, lane in resource.lane_of.items():
                self._places[activity] = row, lane
            top += row.height
        self.height = top + scrolled - self.body.top()
        self.track_rows = {row.key: row for row in self.rows if row.kind is RowKind.TRACK}

    def x(self, time: float) -> float:
        return self.body.left() + (time - self.span[0]) / (self.span[1] - self.span[0]) * self.body.width()

    def time(self, x: float) -> float:
        return self.span[0] + (x - self.body.left()) / self.body.width() * (self.span[1] - self.span[0])

    def shows(self, start: float, end: float) -> bool:
        return start <= self.span[1] and self.span[0] <= end

    def row_at(self, y: float) -> Row | None:
        return next((row for row in self.rows if row.top <= y < row.top + row.height), None)

    def row_rect(self, row: Row) -> QRectF:
        return QRectF(self.body.left(), row.top, self.body.width(), row.height)

    def between(self, start: float, end: float, top: float, height: float) -> QRectF:
        return QRectF(self.x(start), top, max(1.0, self.x(end) - self.x(start)), height)

    def bar(self, stand: Stand) -> QRectF:
        top = self.track_rows[stand.track].top + _PADDING + stand.offset * self.scale
        return self.between(stand.start, stand.end, top, max(2.0, stand.length * self.scale))

    def unit_bars(self, stand: Stand) -> list[tuple[str, QRectF]]:
        scenario = self.snapshot.scenario
        bar = self.bar(stand)
        top = bar.top()
        bars = []
        for unit in stand.units:
            height = bar.height() * scenario.length([unit]) / scenario.length(stand.units)
            bars.append((unit, QRectF(bar.left(), top, bar.width(), height)))
            top += height
        return bars

    def stand_of(self, unit: str, track: str, time: float) -> Stand | None:
        stands = self.snapshot.positions.stands.get(track, ())
        return next((stand for stand in stands if unit in stand.units and stand.start <= time < stand.end), None)

    def service_mark(self, service: Service) -> QRectF | None:
        stand = self.stand_of(service.units[0], service.track, service.start) if service.units else None
        if not stand:
            return None
        bar = self.bar(stand)
        return self.between(service.start, service.end, bar.top(), bar.height())

    def block(self, activity: Activity) -> QRectF | None:
        """The activity in its crew's or the driver's row."""
        if activity not in self._places:
            return None
        row, lane = self._places[activity]
        lane_height = (row.height - 2 * _PADDING) / row.lanes
        top = row.top + _PADDING + lane * lane_height
        gap = 0.7 if row.lanes > 1 else 0.0
        return self.between(activity.start, activity.end, top, lane_height - gap)
