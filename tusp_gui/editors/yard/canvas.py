"""The schematic on a grid, with the tools that draw on it."""

import math
from collections.abc import Callable, Hashable
from functools import partial
from itertools import pairwise

import shapely
from PySide6.QtCore import QLineF, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QPainter, QShowEvent

from tusp_core.editing import wiring
from tusp_core.editing.access import Access, access_to, yard_flags
from tusp_core.editing.cutting import joinable, with_track_cut, with_tracks_joined
from tusp_core.editing.fans import covers_a_track
from tusp_core.editing.sketch import CAPS, Side, Sketch, Wire
from tusp_core.editing.wiring import Anchor, OnLine
from tusp_core.model import Drawing, End, InputError, Part, PartKind, Point, Project, TrackEnd
from tusp_core.model.errors import require
from tusp_gui.editors.yard.changes import Edited, change_yard, sketched
from tusp_gui.editors.yard.tools import Tool
from tusp_gui.views.canvas import Drag
from tusp_gui.views.yard.labels import paint_labels, place_labels
from tusp_gui.views.yard.view import Pan, YardView
from tusp_gui.views.yard.viewport import Viewport, bounds_of
from tusp_gui.widgets.theme import current_theme, pen, tint
from tusp_gui.workspace import Workspace

GRID = 0.5
Handle = tuple[str, End | None]  # a junction or a whole track with None, or one end of a track
_SMALLEST_SHEET = (32.0, 14.0)  # in track distances, so that there is room to draw beside a small yard
_MARGIN = 2.0
_WORKING_SCALE = 13.0  # pixels between tracks, below which they cannot be told apart with the mouse


def snapped(point: Point) -> Point:
    return round(point[0] / GRID) * GRID, round(point[1] / GRID) * GRID


def _track_at(project: Project, drawing: Drawing, point: Point) -> str | None:
    tracks = project.scenario.yard.tracks.values()
    on_point = (
        track for track in tracks if shapely.LineString(drawing.shapes[track.id]).distance(shapely.Point(point)) < 0.01
    )
    return next((track.name for track in on_point), None)


class _Stroke(Drag):
    """Shows lines while the pointer moves, and makes an edit of where it ends."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(
        self, canvas: "YardCanvas", show: Callable[[Point], list[list[Point]]], finish: Callable[[Point], None]
    ) -> None:
        self._canvas = canvas
        self._show = show
        self._finish = finish
        self._point = (0.0, 0.0)

    def move(self, position: QPointF) -> None:
        self._point = self._canvas.viewport.point(position)

    def drop(self) -> None:
        self._finish(self._point)

    def paint(self, painter: QPainter) -> None:
        painter.setPen(pen(current_theme().accent, 3))
        for line in self._show(self._point):
            painter.drawPolyline(self._canvas.viewport.polyline(line))


class YardCanvas(YardView):
    picked = Signal()
    facility_wanted = Signal(str, bool)  # on this track; whether it is a crew

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tool = Tool.SELECT
        self.part: str | None = None
        self._wire: list[Side] | None = None
        self.largest_scale = 36.0
        self.fills_pane = False
        self._sketch: tuple[object, Sketch] | None = None
        self._access: tuple[object, Access | None] = (None, None)

    @property
    def viewport(self) -> Viewport:
        if self.chosen_viewport:
            return self.chosen_viewport
        shapes = self.workspace.snapshot.lines.drawing.shapes
        left, bottom, right, top = bounds_of(point for shape in shapes.values() for point in shape)
        spare_height = max(_MARGIN, (_SMALLEST_SHEET[1] - top + bottom) / 2)
        corners = (
            (left - _MARGIN, bottom - spare_height),
            (max(right + _MARGIN, left + _SMALLEST_SHEET[0]), top + spare_height),
        )
        return Viewport.fitting(Drawing({"sheet": corners}), self.rect().toRectF(), self.largest_scale)

    def showEvent(self, event: QShowEvent) -> None:
        QTimer.singleShot(0, self, self._come_close_enough)  # once it has its size

    def _come_close_enough(self) -> None:
        if not self.chosen_viewport and self.viewport.scale < _WORKING_SCALE:
            self.zoom(_WORKING_SCALE / self.viewport.scale)
            self.workspace.messages.inform(
                "The yard is larger than the window. Drag the background to move; F shows it all."
            )

    def sketch(self) -> Sketch:
        """To look at. An edit gets a sketch of its own."""
        snapshot = self.workspace.snapshot
        if not self._sketch or self._sketch[0] is not snapshot:
            self._sketch = (snapshot, Sketch(snapshot.scenario, snapshot.lines.drawing))
        return self._sketch[1]

    @property
    def selected_part(self) -> Part | None:
        return self.workspace.snapshot.scenario.yard.part_by_id.get(self.part or "")

    @property
    def selected_wire(self) -> Wire | None:
        return next((wire for wire in self.sketch().wires if wire.sides == self._wire), None)

    @property
    def access(self) -> Access | None:
        """To the selected track."""
        part = self.selected_part
        key = (self._revision, self.part)
        if self._access[0] != key:
            is_track = part is not None and part.kind is PartKind.TRACK
            self._access = (key, access_to(self.workspace.snapshot.scenario, part.name) if part and is_track else None)
        return self._access[1]

    def _edit(self, verb: str, edit: Callable[[Project, Drawing], Edited], *, refit: bool = False) -> bool:
        self.chosen_viewport = self.viewport
        return change_yard(self.workspace, verb, edit, refit=refit)

    def change(self, verb: str, edit: Callable[[Sketch], object], select: str | None = None) -> None:
        self._edit(verb, partial(sketched, edit=edit))
        self.pick(select)

    def _add(self, verb: str, edit: Callable[[Sketch], object], cuts: list[Point]) -> list[Part]:
        """First cuts the tracks that lie at these points. Gives the new parts."""

        def cut_and_edit(project: Project, drawing: Drawing) -> Edited:
            notes = []
            for point in cuts:
                if track := _track_at(project, drawing, point):
                    project, lost = with_track_cut(project, drawing, track, point)
                    drawing = project.drawing or drawing
                    notes += lost
            project, lost = sketched(project, drawing, edit)
            return project, notes + lost

        before = self.workspace.snapshot.scenario.yard.part_by_id
        self._edit(verb, cut_and_edit, refit=True)
        return [part for part in self.workspace.snapshot.scenario.yard.parts if part.id not in before]

    def pick(self, part: str | None, wire: Wire | None = None) -> None:
        self.part = part
        self._wire = list(wire.sides) if wire else None
        self.picked.emit()
        self.update()

    @property
    def _reach(self) -> float:
        return max(0.3, 9 / self.viewport.scale)

    def handle_at(self, point: Point) -> Handle | None:
        sketch = self.sketch()
        handles: list[tuple[float, Handle]] = []
        for part in sketch.parts.values():
            if part.kind is PartKind.TRACK:
                handles += [(math.dist(sketch.place((part.id, end)), point), (part.id, end)) for end in End]
                if shapely.LineString(sketch.shapes[part.id]).distance(shapely.Point(point)) <= self._reach:
                    handles.append((self._reach, (part.id, None)))
            else:
                handles.append((math.dist(sketch.shapes[part.id][0], point), (part.id, None)))
        distance, handle = min(handles, key=lambda pair: pair[0])
        return handle if distance <= self._reach else None

    def _end_near(self, point: Point, reach: float) -> Handle | None:
        """A track's end or a junction. A buffer stop stands for the end of its track."""
        sketch = self.sketch()
        ends: list[tuple[Point, Handle]] = []
        for part in sketch.parts.values():
            if part.kind is PartKind.TRACK:
                for end in End:
                    caps = [other for other in sketch.neighbours((part.id, end)) if other.kind in CAPS]
                    places = [sketch.place((part.id, end)), *(sketch.shapes[cap.id][0] for cap in caps)]
                    ends += [(place, (part.id, end)) for place in places]
            elif part.kind not in CAPS:
                ends.append((sketch.shapes[part.id][0], (part.id, None)))
        place, handle = min(ends, key=lambda pair: math.dist(pair[0], point))
        return handle if math.dist(place, point) <= reach else None

    def _on_line(self, point: Point) -> Point | None:
        """The nearest place on a link or a track, on the grid where that runs level."""
        sketch = self.sketch()
        lines = [*map(sketch.line, sketch.wires), *(shape for shape in sketch.shapes.values() if len(shape) > 1)]
        nearest = min(map(shapely.LineString, lines), key=shapely.Point(point).distance)
        if nearest.distance(shapely.Point(point)) > self._reach:
            return None
        place = nearest.interpolate(nearest.project(shapely.Point(snapped(point))))
        return round(place.x, 3), round(place.y, 3)

    def anchor_at(self, point: Point) -> Anchor | None:
        """What a connection would join here."""
        if close := self._end_near(point, 1.3 * self._reach):
            return close
        if on_line := self._on_line(point):
            is_on_track = _track_at(self.workspace.snapshot.project, self.workspace.snapshot.lines.drawing, on_line)
            return (is_on_track and self._end_near(point, 1.0)) or OnLine(on_line)
        return self._end_near(point, 2.5 * self._reach)

    def _explain_miss(self) -> None:
        self.workspace.messages.inform(f"Nothing changed. {self.tool.hint}")

    def click(self, position: QPointF, extend: bool) -> None:
        point = self.viewport.point(position)
        tool = self.tool
        track = self.track_at(position)
        part, end = self._end_near(point, 2.5 * self._reach) or ("", None)
        if tool is Tool.SELECT:
            self._pick_at(point)
        elif tool in (Tool.SWITCH, Tool.ENGLISH_SWITCH, Tool.CROSSING):
            self._place_junction(PartKind[tool.name], self._on_line(point) or snapped(point))
        elif tool in (Tool.BUFFER_STOP, Tool.GATEWAY) and end:
            side = (part, end)
            kind = PartKind.MAIN_LINE if tool is Tool.GATEWAY else PartKind.BUFFER_STOP
            self.change(f"Add a {tool.title.lower()}", lambda sketch: sketch.cap(side, kind), part)
        elif tool in (Tool.FACILITY, Tool.CREW) and track:
            self.facility_wanted.emit(track, tool is Tool.CREW)
        elif tool is Tool.CUT and track:
            self._edit(f"Cut track {track}", partial(with_track_cut, name=track, point=snapped(point)), refit=True)
            self.pick(self.workspace.snapshot.scenario.yard.tracks[track].id)
        else:
            self._explain_miss()

    def _place_junction(self, kind: PartKind, point: Point) -> None:
        new = self._add(
            f"Add a {self.tool.title.lower()}", lambda sketch: wiring.place_junction(sketch, kind, point), [point]
        )
        self.pick(next((part.id for part in new if part.kind is kind), None))

    def _pick_at(self, point: Point) -> None:
        if handle := self.handle_at(point):
            self.pick(handle[0])
        else:
            self.pick(None, next(iter(wiring.wires_near(self.sketch(), point, self._reach)), None))

    def _draw_track(self, start: Point) -> Drag:
        def end_of(point: Point) -> Point:
            return snapped(point)[0], start[1]

        def add(sketch: Sketch, end: Point) -> None:
            require(not covers_a_track(sketch, [start, end]), "A track cannot be drawn over another.")
            track = sketch.add_track(start, end, self.workspace.snapshot.lines.metres_per_unit)
            for each in End:
                sketch.cap((track, each), PartKind.BUFFER_STOP)

        def finish(point: Point) -> None:
            if abs(end_of(point)[0] - start[0]) < 1:
                self._explain_miss()
            elif new := self._add("Add a track", partial(add, end=end_of(point)), []):
                self.pick(new[0].id)

        return _Stroke(self, lambda point: [[start, end_of(point)]], finish)

    def _connect(self, first: Anchor, second: Anchor) -> None:
        """Afterwards the track that it has opened up is selected, to show the way there."""
        scenario = self.workspace.snapshot.scenario
        parts = (scenario.yard.part_by_id[anchor[0]] for anchor in (first, second) if not isinstance(anchor, OnLine))
        tracks = [part for part in parts if part.kind is PartKind.TRACK]
        cut_off = [track for track in tracks if not access_to(scenario, track.name).path]
        cuts = [anchor.point for anchor in (first, second) if isinstance(anchor, OnLine)]
        self._add("Connect", lambda sketch: wiring.connect(sketch, first, second), cuts)
        self.pick(cut_off[-1].id if cut_off else None)
        if cut_off and self.access and self.access.path and not self.access.is_direct:
            self.workspace.messages.inform(f"Track {cut_off[-1].name} is connected. {self.access.words}")

    def _draw_wire(self, anchor: Anchor) -> Drag:
        start = wiring.place_of(self.sketch(), anchor)

        def show(point: Point) -> list[list[Point]]:
            """The line as a drop would lay it."""
            other = self.anchor_at(point)
            if not other:
                return [[start, point]]
            sketch = Sketch(self.workspace.snapshot.scenario, self.workspace.snapshot.lines.drawing)
            end = wiring.place_of(sketch, other)
            if any(
                isinstance(each, OnLine) and not wiring.wires_near(sketch, each.point, 0.01) for each in (anchor, other)
            ):
                return [[start, end]]  # on a track, which is cut only by the drop
            try:
                return [sketch.line(wiring.connect(sketch, anchor, other))]
            except InputError:
                return [[start, end]]

        def finish(point: Point) -> None:
            if other := self.anchor_at(point):
                self._connect(anchor, other)
            else:
                self._explain_miss()

        return _Stroke(self, show, finish)

    def _carry(self, handle: Handle, origin: Point) -> Drag:
        part, end = handle

        def shift(sketch: Sketch, point: Point) -> None:
            # Whole grid steps keep a drawing that lies off the grid in line with itself.
            by = snapped((point[0] - origin[0], point[1] - origin[1]))
            sketch.shift(part, end, (by[0], 0 if end else by[1]))

        def show(point: Point) -> list[list[Point]]:
            sketch = Sketch(self.workspace.snapshot.scenario, self.workspace.snapshot.lines.drawing)
            shift(sketch, point)
            own = [wire for wire in sketch.wires if part in (each for each, _ in wire.sides)]
            return [list(sketch.shapes[part]), *map(sketch.line, own)]

        self.pick(part)
        return _Stroke(self, show, lambda point: self.change("Tidy the drawing", partial(shift, point=point), part))

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        point = self.viewport.point(origin)
        if self.tool is Tool.TRACK:
            return self._draw_track(snapped(point))
        if self.tool is Tool.CONNECT and (anchor := self.anchor_at(point)):
            return self._draw_wire(anchor)
        if self.tool is Tool.SELECT and (handle := self.handle_at(point)):
            return self._carry(handle, point)
        return Pan(self, origin)

    def delete_selected(self) -> None:
        def delete_link(sketch: Sketch) -> None:
            wiring.delete_wire(sketch, next(wire for wire in sketch.wires if wire.sides == self._wire))

        if part := self.selected_part:
            self.change(f"Delete {part.label}", partial(wiring.delete_part, part=part.id), part.id)
        elif self.selected_wire:
            self.change("Delete a link", delete_link)

    def turn_selected(self) -> None:
        if part := self.selected_part:
            self.change(f"Turn {part.label}", partial(wiring.turn_junction, part=part.id), part.id)

    def join_selected(self, index: int) -> None:
        """With the first or the second of the tracks that follow it."""
        if part := self.selected_part:
            end, (other, _) = list(joinable(self.sketch(), part.id).items())[index]
            self._edit("Join two tracks", partial(with_tracks_joined, name=part.name, end=end), refit=True)
            self.pick(part.id if self.selected_part else other)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {
            Qt.Key.Key_Left: (-GRID, 0.0),
            Qt.Key.Key_Right: (GRID, 0.0),
            Qt.Key.Key_Up: (0.0, GRID),
            Qt.Key.Key_Down: (0.0, -GRID),
        }
        part = self.selected_part
        step = steps.get(Qt.Key(event.key()))
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete_selected()
        elif step and part:
            self.change("Tidy the drawing", lambda sketch: sketch.shift(part.id, None, step), part.id)
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The plan's menu has nothing to offer here."""

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor if self.tool is Tool.SELECT else Qt.CursorShape.CrossCursor

    def describe(self, position: QPointF) -> list[str]:
        handle = self.handle_at(self.viewport.point(position))
        if not handle:
            return []
        part_id, end = handle
        label = self.workspace.snapshot.scenario.yard.part_by_id[part_id].label
        return [f"{label}, {end} end" if end else label]

    def background_key(self) -> Hashable:
        return self.yard_painter, self._revision

    def paint_background(self, painter: QPainter) -> None:
        snapshot = self.workspace.snapshot
        viewport = self.viewport
        theme = current_theme()
        painter.setPen(pen(theme.rule, 1))
        step = viewport.scale * math.ceil(14 / viewport.scale)
        painter.drawLines([QLineF(x, 0, x, self.height()) for x in _multiples(viewport.left, step, self.width())])
        painter.drawLines([QLineF(0, y, self.width(), y) for y in _multiples(viewport.top, step, self.height())])
        painter.fillRect(self.rect(), tint(theme.paper, 0.55))
        super().paint_background(painter)
        paint_labels(painter, place_labels(snapshot.lines, viewport), None, viewport, theme)
        sketch = self.sketch()
        yard = snapshot.scenario.yard
        painter.setBrush(QColor(theme.paper))
        for track in yard.tracks.values():
            for end in End:
                painter.setPen(pen(theme.rail if track.side(end) else theme.conflict, 1.5))
                painter.drawEllipse(QPointF(*viewport.pixel(sketch.place((track.id, end)))), 3, 3)
        for part, _ in yard_flags(snapshot.scenario):
            self._glow(painter, list(sketch.shapes.get(part, ())), tint(theme.conflict, 0.18))

    def _glow(self, painter: QPainter, points: list[Point], colour: QColor) -> None:
        glow = pen(colour, 14)
        glow.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(glow)
        painter.drawPolyline(self.viewport.polyline([*points, *((x + 0.001, y) for x, y in points[-1:])]))

    def _paint_access(self, painter: QPainter, access: Access) -> None:
        lines = self.workspace.snapshot.lines
        points: list[Point] = []
        for here, there in pairwise(access.path):
            assert here.leave and there.enter
            if here.reverses:
                points += lines.along(here.track, here.leave).points
            points += lines.along(here.track, here.leave.other).points
            points += lines.between(TrackEnd(here.track, here.leave), TrackEnd(there.track, there.enter)).points
        theme = current_theme()
        self._glow(painter, points, tint(theme.valid if access.is_direct else theme.risk, 0.3))

    def paint_foreground(self, painter: QPainter) -> None:
        sketch = self.sketch()
        wire = self.selected_wire
        if self.access:
            self._paint_access(painter, self.access)
        self._glow(
            painter,
            sketch.line(wire) if wire else list(sketch.shapes.get(self.part or "", ())),
            tint(current_theme().accent, 0.35),
        )


def _multiples(origin: float, step: float, limit: int) -> list[float]:
    return [origin % step + step * index for index in range(int(limit / step) + 1)]
