"""The schematic on a grid, with the tools that draw on it."""

import math
from collections.abc import Callable, Hashable
from enum import Enum

import shapely
from PySide6.QtCore import QLineF, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QPainter

from tusp_core.editing.sketch import Sketch, Wire, yard_flags
from tusp_core.model import End, InputError, PartKind, Point
from tusp_gui.views.canvas import Drag
from tusp_gui.views.yard.labels import paint_labels, place_labels
from tusp_gui.views.yard.view import Pan, YardView
from tusp_gui.widgets.theme import current_theme, pen, tint
from tusp_gui.workspace import Workspace

GRID = 0.5
Anchor = tuple[str, End | None]  # a junction or a whole track with None, or one end of a track


class Tool(Enum):
    SELECT = "Select", "Click a part to change it; drag it, or a track's end, to tidy. Del deletes, arrow keys nudge."
    TRACK = "Track", "Drag sideways to draw a track."
    CONNECT = "Connect", "Drag from a track's end or a junction to another. An end that is in use gets a switch."
    SWITCH = "Switch", "Click to place a switch, then connect its three legs."
    ENGLISH_SWITCH = "English switch", "Click to place a double slip, then connect its four legs."
    CROSSING = "Crossing", "Click to place a crossing, then connect its four legs."
    BUFFER_STOP = "Buffer stop", "Click a track's free end."
    GATEWAY = "Gateway", "Click the end of a track that leads to the main line."
    FACILITY = "Facility", "Click the track that the platform or wash lies on."
    CREW = "Crew", "Click a track that the crew works on."

    def __init__(self, title: str, hint: str) -> None:
        self.title = title
        self.hint = hint


def snapped(point: Point) -> Point:
    return round(point[0] / GRID) * GRID, round(point[1] / GRID) * GRID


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
        self._wire: int | None = None
        self.largest_scale = 36.0
        self.fills_pane = False

    def sketch(self) -> Sketch:
        return Sketch(self.workspace.snapshot.scenario, self.workspace.snapshot.lines.drawing)

    def change(self, verb: str, edit: Callable[[Sketch], str | None]) -> None:
        """The edit may return a part to select."""
        sketch = self.sketch()
        self.chosen_viewport = self.viewport
        try:
            part = edit(sketch)
            scenario, drawing = sketch.build()
            drawing.require_covers(scenario.yard)
        except InputError as refusal:
            reason = str(refusal)
            self.workspace.messages.warn(
                reason if reason.endswith(".") else f"That cannot be done, because then {reason}."
            )
            return
        self.workspace.messages.clear()
        self.workspace.plan_editing.change_scenario(verb, scenario, drawing)
        self.pick(part)

    def pick(self, part: str | None, wire: int | None = None) -> None:
        self.part = part
        self._wire = wire
        self.picked.emit()
        self.update()

    def anchor_at(self, point: Point, *, ends_only: bool = False) -> Anchor | None:
        sketch = self.sketch()
        reach = max(0.3, 9 / self.viewport.scale)
        anchors: list[tuple[float, Anchor]] = []
        for part in sketch.parts.values():
            if part.kind is PartKind.TRACK:
                anchors += [(math.dist(sketch.place((part.id, end)), point), (part.id, end)) for end in End]
                distance = shapely.LineString(sketch.shapes[part.id]).distance(shapely.Point(point))
                if distance <= reach and not ends_only:
                    anchors.append((reach, (part.id, None)))
            elif not ends_only or part.kind not in (PartKind.BUFFER_STOP, PartKind.MAIN_LINE):
                anchors.append((math.dist(sketch.shapes[part.id][0], point), (part.id, None)))
        distance, anchor = min(anchors, key=lambda pair: pair[0])
        return anchor if distance <= reach * (2.5 if ends_only else 1) else None

    def _wire_at(self, point: Point) -> int | None:
        sketch = self.sketch()
        distances = [shapely.LineString(sketch.line(wire)).distance(shapely.Point(point)) for wire in sketch.wires]
        return distances.index(min(distances)) if distances and min(distances) < 8 / self.viewport.scale else None

    def _explain_miss(self) -> None:
        self.workspace.messages.inform(f"Nothing changed. {self.tool.hint}")

    def click(self, position: QPointF, extend: bool) -> None:
        point = self.viewport.point(position)
        tool = self.tool
        if tool in (Tool.SWITCH, Tool.ENGLISH_SWITCH, Tool.CROSSING):
            self.change(
                f"Add a {PartKind[tool.name].label}",
                lambda sketch: sketch.add_junction(PartKind[tool.name], snapped(point)),
            )
        elif tool in (Tool.BUFFER_STOP, Tool.GATEWAY):
            part, end = self.anchor_at(point, ends_only=True) or ("", None)
            kind = PartKind.MAIN_LINE if tool is Tool.GATEWAY else PartKind.BUFFER_STOP
            if end:
                side = (part, end)
                self.change(f"Add a {tool.title.lower()}", lambda sketch: sketch.cap(side, kind))
            else:
                self._explain_miss()
        elif tool in (Tool.FACILITY, Tool.CREW):
            if track := self.track_at(position):
                self.facility_wanted.emit(track, tool is Tool.CREW)
            else:
                self._explain_miss()
        elif tool in (Tool.TRACK, Tool.CONNECT):
            self._explain_miss()
        else:
            self._pick_at(point)

    def _pick_at(self, point: Point) -> None:
        if anchor := self.anchor_at(point):
            self.pick(anchor[0])
        else:
            self.pick(None, self._wire_at(point))

    def _draw_track(self, start: Point) -> Drag:
        def end_of(point: Point) -> Point:
            return snapped(point)[0], start[1]

        def finish(point: Point) -> None:
            scale = self.workspace.snapshot.lines.metres_per_unit
            if abs(end_of(point)[0] - start[0]) >= 1:
                self.change("Add a track", lambda sketch: sketch.add_track(start, end_of(point), scale))
            else:
                self._explain_miss()

        return _Stroke(self, lambda point: [[start, end_of(point)]], finish)

    def _draw_wire(self, anchor: Anchor) -> Drag:
        def finish(point: Point) -> None:
            if other := self.anchor_at(point, ends_only=True):
                self.change("Connect", lambda sketch: sketch.connect(anchor, other))
            else:
                self._explain_miss()

        start = self.sketch().place((anchor[0], anchor[1] or End.A))
        return _Stroke(self, lambda point: [[start, point]], finish)

    def _carry(self, anchor: Anchor, origin: Point) -> Drag:
        def shift(sketch: Sketch, point: Point) -> str:
            # Whole grid steps keep a drawing that lies off the grid in line with itself.
            by = snapped((point[0] - origin[0], point[1] - origin[1]))
            sketch.shift(*anchor, (by[0], 0 if anchor[1] else by[1]))
            return anchor[0]

        def show(point: Point) -> list[list[Point]]:
            sketch = self.sketch()
            shift(sketch, point)
            own = [wire for wire in sketch.wires if anchor[0] in (part for part, _ in wire.sides)]
            return [list(sketch.shapes[anchor[0]]), *map(sketch.line, own)]

        self.pick(anchor[0])
        return _Stroke(self, show, lambda point: self.change("Tidy the drawing", lambda sketch: shift(sketch, point)))

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        point = self.viewport.point(origin)
        anchor = self.anchor_at(point, ends_only=self.tool is Tool.CONNECT)
        if self.tool is Tool.TRACK:
            return self._draw_track(snapped(point))
        if anchor and self.tool is Tool.CONNECT:
            return self._draw_wire(anchor)
        if anchor and self.tool is Tool.SELECT:
            return self._carry(anchor, point)
        return Pan(self, origin)

    def _chosen_wire(self, sketch: Sketch) -> Wire | None:
        return sketch.wires[self._wire] if self._wire is not None and self._wire < len(sketch.wires) else None

    def delete_selected(self) -> None:
        def delete(sketch: Sketch) -> None:
            if self.part in sketch.parts:
                sketch.remove(self.part)
            elif wire := self._chosen_wire(sketch):
                sketch.disconnect(wire)

        if self.part or self._wire is not None:
            self.change("Delete from the yard", delete)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {
            Qt.Key.Key_Left: (-GRID, 0.0),
            Qt.Key.Key_Right: (GRID, 0.0),
            Qt.Key.Key_Up: (0.0, GRID),
            Qt.Key.Key_Down: (0.0, -GRID),
        }
        part = self.part
        step = steps.get(Qt.Key(event.key()))
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.delete_selected()
        elif step and part in self.workspace.snapshot.scenario.yard.part_by_id and part:
            self.change("Tidy the drawing", lambda sketch: sketch.shift(part, None, step))
            self.pick(part)
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The plan's menu has nothing to offer here."""

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor if self.tool is Tool.SELECT else Qt.CursorShape.CrossCursor

    def describe(self, position: QPointF) -> list[str]:
        anchor = self.anchor_at(self.viewport.point(position))
        if not anchor:
            return []
        part_id, end = anchor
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

    def paint_foreground(self, painter: QPainter) -> None:
        sketch = self.sketch()
        wire = self._chosen_wire(sketch)
        self._glow(
            painter,
            sketch.line(wire) if wire else list(sketch.shapes.get(self.part or "", ())),
            tint(current_theme().accent, 0.35),
        )


def _multiples(origin: float, step: float, limit: int) -> list[float]:
    return [origin % step + step * index for index in range(int(limit / step) + 1)]
