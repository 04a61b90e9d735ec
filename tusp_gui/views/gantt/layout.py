"""Where rows, bars and times lie in the chart."""

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF

from tusp_core.analysis.positions import Stand
from tusp_core.model import Activity, Service
from tusp_gui.views.gantt.content import ChartContent, RowKind, Worker
from tusp_gui.widgets.theme import font
from tusp_gui.workspace.snapshot import Snapshot

AXIS_HEIGHT = 20.0
SHORTEST_SPAN = 600
SMALLEST_CLICKABLE = 5.0
SMALLEST_FITTED_SCALE = 0.05  # pixels per metre; rows that do not fit at this scale scroll
_LARGEST_FITTED_SCALE = 0.42
_LARGE_SITE = 6000.0  # metres of track
_LEGIBLE_UNIT = 9.0  # pixels for the shortest unit, on a large site whose rows scroll anyway
_LARGEST_SCROLLED_SCALE = 0.2
_PADDING = 1.5
_THIN_ROW = 12.0
_WORKER_ROW = 16.0
_TALLEST_WORKER_ROW = 28.0
_LANE = 3.0
_LANE_GAP = 0.7
_LARGEST_FOOT = 0.55  # of the height


@dataclass(frozen=True, eq=False)
class Row:
    kind: RowKind
    key: str  # a track's name, or a worker's
    label: str
    top: float
    height: float
    worker: Worker | None = None

    @property
    def middle(self) -> float:
        return self.top + self.height / 2

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def track(self) -> str | None:
        return None if self.worker else self.key

    @property
    def driver(self) -> int | None:
        return self.worker.driver if self.worker else None


@dataclass(frozen=True)
class Pane:
    """A part of the chart's body, with the rows that can be seen in it."""

    rect: QRectF
    rows: list[Row]

    @cached_property
    def top(self) -> float:
        return self.rect.top()

    @cached_property
    def bottom(self) -> float:
        return self.rect.bottom()


def span_around(start: float, end: float) -> tuple[float, float]:
    end = max(end, start + SHORTEST_SPAN)
    return start - (end - start) / 100, end + (end - start) / 100


def whole_span(snapshot: Snapshot) -> tuple[float, float]:
    return span_around(snapshot.report.start, snapshot.report.end)


def _crew_height(crew: Worker) -> float:
    return min(max(_WORKER_ROW, crew.lanes * _LANE + 2 * _PADDING), _TALLEST_WORKER_ROW)


def _pane(rect: QRectF, rows: list[Row]) -> Pane:
    return Pane(rect, [row for row in rows if row.top < rect.bottom() and rect.top() < row.bottom])


class GanttLayout:
    """A row's height stands for its track's length, and a bar's thickness for its train's; A is at the top.

    The tracks come first, then the crews. The gateways and the drivers make up the foot.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        area: QRectF,
        span: tuple[float, float],
        zoom: float = 1.0,
        scrolled: float = 0.0,
        *,
        keeps_foot: bool = False,
        content: ChartContent | None = None,
        type_scale: float = 1.0,
    ) -> None:
        """With `keeps_foot`, the foot stays in view while the rest scrolls. `content` saves working it out again."""
        self.snapshot = snapshot
        self.content = content or ChartContent(snapshot)
        self.area = area
        self.span = span
        self.type_scale = type_scale  # of the words, and of the rows that are only as high as their words
        self.axis_height = AXIS_HEIGHT * type_scale
        self._thin_row = _THIN_ROW * type_scale
        self.gutter = self._gutter()
        self.body = area.adjusted(self.gutter, self.axis_height, 0, 0)

        foot_height = (len(self.content.gateways) * _THIN_ROW + len(self.content.drivers) * _WORKER_ROW) * type_scale
        squeeze = min(1.0, _LARGEST_FOOT * max(1.0, self.body.height()) / foot_height) if keeps_foot else 1.0
        foot_height *= squeeze
        self.scale = self._fitted_scale(self.body.height() - foot_height - 1) * zoom
        self.label_size = min(max(9.0, 70 * self.scale), 13.0) * type_scale
        upper = self._upper_rows(self.body.top() - scrolled)
        foot_top = upper[-1].bottom if upper else self.body.top()
        self.height = foot_top + scrolled - self.body.top() + foot_height
        if keeps_foot:
            foot_top = min(foot_top, self.body.bottom() - foot_height)
        foot = self._foot_rows(foot_top, squeeze * type_scale)

        self.rows = upper + foot
        border = min(max(foot_top, self.body.top()), self.body.bottom())
        self.upper_pane = _pane(QRectF(self.body.topLeft(), QPointF(self.body.right(), border)), upper)
        self.foot_pane = _pane(QRectF(QPointF(self.body.left(), border), self.body.bottomRight()), foot)
        self.panes = (self.upper_pane, self.foot_pane)
        self.gateway_rows = {row.key: row for row in foot if row.kind is RowKind.GATEWAY}
        self.track_rows = self.gateway_rows | {row.key: row for row in upper if row.kind is RowKind.TRACK}
        self._worker_rows = {row.worker: row for row in self.rows if row.worker}

    def _gutter(self) -> float:
        content = self.content
        names = [*content.extents, *content.gateways, *(worker.name for worker in content.drivers)]
        longest = max(map(QFontMetricsF(font(10, bold=True)).horizontalAdvance, names))
        return min(max(64.0, longest + 12), 120.0) * self.type_scale

    def _fitted_scale(self, room: float) -> float:
        content = self.content
        room -= sum(map(_crew_height, content.crews))
        lengths = sorted(extent.length for extent in content.extents.values())
        fitted = _LARGEST_FITTED_SCALE
        for short_tracks, length in enumerate(lengths):  # whose rows are as thin as a row can be
            longer = lengths[short_tracks:]
            fitted = (room - short_tracks * self._thin_row - 2 * _PADDING * len(longer)) / max(1.0, sum(longer))
            if length * fitted + 2 * _PADDING >= self._thin_row:
                break
        if fitted < SMALLEST_FITTED_SCALE and sum(lengths) > _LARGE_SITE:
            legible = _LEGIBLE_UNIT / max(1.0, content.shortest_unit)
            return min(max(legible, SMALLEST_FITTED_SCALE), _LARGEST_SCROLLED_SCALE)
        return min(max(fitted, SMALLEST_FITTED_SCALE), _LARGEST_FITTED_SCALE)

    def _upper_rows(self, top: float) -> list[Row]:
        rows = []
        for name, extent in self.content.extents.items():
            height = max(self._thin_row, extent.length * self.scale + 2 * _PADDING)
            rows.append(Row(RowKind.TRACK, name, name, top, height))
            top = rows[-1].bottom
        for crew in self.content.crews:
            rows.append(Row(RowKind.CREW, crew.name, crew.name, top, _crew_height(crew), crew))
            top = rows[-1].bottom
        return rows

    def _foot_rows(self, top: float, squeeze: float) -> list[Row]:
        rows = []
        for name in self.content.gateways:
            rows.append(Row(RowKind.GATEWAY, name, name, top, _THIN_ROW * squeeze))
            top = rows[-1].bottom
        for driver in self.content.drivers:
            rows.append(Row(RowKind.DRIVER, driver.name, driver.name, top, _WORKER_ROW * squeeze, driver))
            top = rows[-1].bottom
        return rows

    def x(self, time: float) -> float:
        left, pixels_per_second = self._time_axis
        return left + (time - self.span[0]) * pixels_per_second

    @cached_property
    def _time_axis(self) -> tuple[float, float]:
        return self.body.left(), self.body.width() / (self.span[1] - self.span[0])

    def time(self, x: float) -> float:
        return self.span[0] + (x - self.body.left()) / self.body.width() * (self.span[1] - self.span[0])

    def shows(self, start: float, end: float) -> bool:
        return start <= self.span[1] and self.span[0] <= end

    def pane_of(self, row: Row) -> Pane:
        return self.upper_pane if row.kind in (RowKind.TRACK, RowKind.CREW) else self.foot_pane

    def row_at(self, y: float) -> Row | None:
        """The one that is seen there."""
        seen = (row for pane in self.panes if pane.top <= y < pane.bottom for row in pane.rows)
        return next((row for row in seen if row.top <= y < row.bottom), None)

    def row_of(self, activity: Activity) -> Row | None:
        """Its crew's or its driver's."""
        worker = self.content.worker_of.get(activity)
        return self._worker_rows[worker] if worker else None

    def row_rect(self, row: Row) -> QRectF:
        return QRectF(self.body.left(), row.top, self.body.width(), row.height)

    def between(self, start: float, end: float, top: float, height: float) -> QRectF:
        _, pixels_per_second = self._time_axis
        return QRectF(self.x(start), top, max(1.0, (end - start) * pixels_per_second), height)

    def y(self, track: str, metres_from_a: float) -> float:
        return self.track_rows[track].top + _PADDING + (metres_from_a - self.content.extents[track].first) * self.scale

    def metres_from_a(self, track: str, y: float) -> float:
        return (y - self.y(track, 0)) / self.scale

    def _top_and_thickness(self, stand: Stand) -> tuple[float, float]:
        if stand.track in self.content.over_full_tracks:
            stand = self.content.sticking_out.get(stand, stand)
        return self.y(stand.track, stand.offset), max(2.0, stand.length * self.scale)

    def bar(self, stand: Stand) -> QRectF:
        return self.between(stand.start, stand.end, *self._top_and_thickness(stand))

    def bar_middle(self, stand: Stand) -> float:
        top, thickness = self._top_and_thickness(stand)
        return top + thickness / 2

    def unit_bars(self, stand: Stand) -> list[tuple[str, QRectF]]:
        scenario = self.snapshot.scenario
        top, thickness = self._top_and_thickness(stand)
        pixels_per_metre = thickness / scenario.length(stand.units)
        bars = []
        for unit in stand.units:
            height = scenario.subtype_of[unit].length * pixels_per_metre
            bars.append((unit, self.between(stand.start, stand.end, top, height)))
            top += height
        return bars

    def stand_of(self, unit: str, track: str, time: float) -> Stand | None:
        for stand in self.content.stands_of.get(unit, ()):
            if stand.start <= time < stand.end and stand.track == track:
                return stand
        return None

    def service_mark(self, service: Service) -> QRectF | None:
        stand = self.stand_of(service.units[0], service.track, service.start) if service.units else None
        return self.between(service.start, service.end, *self._top_and_thickness(stand)) if stand else None

    def block(self, activity: Activity) -> QRectF | None:
        """The activity in its crew's or its driver's row."""
        row = self.row_of(activity)
        return self.block_in(row, activity) if row else None

    def block_in(self, row: Row, activity: Activity) -> QRectF:
        height = row.height - 2 * _PADDING
        if not row.worker or row.worker.lanes == 1:
            return self.between(activity.start, activity.end, row.top + _PADDING, height)
        lane_height = height / row.worker.lanes
        top = row.top + _PADDING + row.worker.lane_of[activity] * lane_height
        return self.between(activity.start, activity.end, top, lane_height - _LANE_GAP)
