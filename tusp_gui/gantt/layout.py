"""Where rows, bars and times lie in the chart."""

from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtCore import QRectF

from tusp_core.analysis.positions import Stand
from tusp_core.model import Activity, Service
from tusp_gui.picture import Picture

AXIS_HEIGHT = 20.0
GUTTER = 62.0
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
    key: str  # the track's name or the crew's id
    label: str
    top: float
    height: float
    lanes: int = 1

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


def whole_span(picture: Picture) -> tuple[float, float]:
    start, end = picture.report.start, max(picture.report.end, picture.report.start + SHORTEST_SPAN)
    return start - (end - start) / 100, end + (end - start) / 100


def into_lanes(activities: list[Activity]) -> dict[Activity, int]:
    """The first lane in which each overlaps no other."""
    free_from: list[int] = []
    lanes = {}
    for activity in activities:
        lane = next((lane for lane, time in enumerate(free_from) if time <= activity.start), len(free_from))
        free_from[lane : lane + 1] = [activity.end]
        lanes[activity] = lane
    return lanes


class GanttLayout:
    """A row's height stands for its track's length, and a bar's thickness for its train's; A is at the top."""

    def __init__(
        self, picture: Picture, area: QRectF, span: tuple[float, float], zoom: float = 1.0, scrolled: float = 0.0
    ) -> None:
        self.picture, self.area, self.span = picture, area, span
        self.body = area.adjusted(GUTTER, AXIS_HEIGHT, 0, 0)
        yard, timetable = picture.scenario.yard, picture.scenario.timetable
        lengths = {
            name: yard.tracks[name].length
            for name in picture.lines.top_to_bottom
            if yard.tracks[name].parking or yard.tasks_on(name) or picture.report.occupations[name]
        }
        gateways = {train.gateway.track for train in timetable.arrivals} | {
            t.gateway.track for t in timetable.departures
        }
        shown = [name for name in picture.lines.top_to_bottom if name in lengths or name in gateways]
        served = {track for facility in yard.facilities if not facility.crew for track in facility.tracks}
        shown.sort(key=lambda name: (name not in served, name in gateways))

        services = [activity for activity in picture.activities if isinstance(activity, Service)]
        self.lanes = into_lanes([activity for activity in picture.activities if not isinstance(activity, Service)])
        resources = []
        for crew in (facility for facility in yard.facilities if facility.crew):
            lanes = into_lanes([service for service in services if service.facility == crew.id])
            self.lanes |= lanes
            if lanes:
                resources.append((RowKind.CREW, crew.id, crew.name, max(lanes.values()) + 1))
        resources.append((RowKind.DRIVER, "", "Driver", 1))
        self.lanes.update((activity, 0) for activity in self.lanes if not isinstance(activity, Service))

        fixed = sum(self._resource_height(lanes) for *_, lanes in resources)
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
        for kind, key, label, lane_count in resources:
            self.rows.append(Row(kind, key, label, top, self._resource_height(lane_count), lane_count))
            top += self.rows[-1].height
        self.height = top + scrolled - self.body.top()
        self.track_rows = {row.key: row for row in self.rows if row.kind is RowKind.TRACK}
        self._crew_rows = {row.key: row for row in self.rows if row.kind is RowKind.CREW}

    @staticmethod
    def _resource_height(lanes: int) -> float:
        return min(max(16.0, lanes * _LANE + 2 * _PADDING), 28.0)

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
        scenario, bar = self.picture.scenario, self.bar(stand)
        top, bars = bar.top(), []
        for unit in stand.units:
            height = bar.height() * scenario.length([unit]) / scenario.length(stand.units)
            bars.append((unit, QRectF(bar.left(), top, bar.width(), height)))
            top += height
        return bars

    def stand_of(self, unit: str, track: str, time: float) -> Stand | None:
        stands = self.picture.positions.stands.get(track, ())
        return next((stand for stand in stands if unit in stand.units and stand.start <= time < stand.end), None)

    def service_mark(self, service: Service) -> QRectF | None:
        stand = self.stand_of(service.units[0], service.track, service.start) if service.units else None
        bar = self.bar(stand) if stand else None
        return self.between(service.start, service.end, bar.top(), bar.height()) if bar else None

    def block(self, activity: Activity) -> QRectF | None:
        """The activity in its crew's or the driver's row."""
        row = self._crew_rows.get(activity.facility) if isinstance(activity, Service) else self.rows[-1]
        if row is None:
            return None
        lane_height = (row.height - 2 * _PADDING) / row.lanes
        top = row.top + _PADDING + self.lanes[activity] * lane_height
        return self.between(activity.start, activity.end, top, lane_height - (row.lanes > 1) * 0.7)
