"""The yard at the playhead. The wheel zooms, a drag pans, and a train can be dragged to another track."""

from collections.abc import Hashable

from PySide6.QtCore import QPointF, Qt, Slot
from PySide6.QtGui import QPainter, QWheelEvent

from tusp_core.analysis.concessions import sentence_of
from tusp_core.check import Concession, Stop
from tusp_core.geometry.animation import Body, TrainShape
from tusp_core.model.words import metres
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.descriptions import describe_stop
from tusp_gui.views.yard.concessions import ConcessionPainter, Outsider
from tusp_gui.views.yard.painter import YardPainter
from tusp_gui.views.yard.trains import middle_of, outline_of
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import current_theme, pen, tint
from tusp_gui.workspace import Workspace


class Pan(Drag):
    def __init__(self, view: "YardView", origin: QPointF) -> None:
        self._view = view
        self._origin = origin
        self._viewport = view.viewport

    def move(self, position: QPointF) -> None:
        self._view.chosen_viewport = self._viewport.moved(position - self._origin)


class _CarryTrain(Drag):
    def __init__(self, view: "YardView", train: TrainShape, stops: list[Stop], origin: QPointF) -> None:
        self._view = view
        self._train = train
        self._stops = stops
        self._origin = self._position = origin
        self._targets = [track for track in view.workspace.plan_editing.targets(train.units) if track != stops[0].track]

    def move(self, position: QPointF) -> None:
        self._position = position

    def drop(self) -> None:
        track = self._view.track_at(self._position)
        if track and track != self._stops[0].track:
            self._view.workspace.plan_editing.send_to(self._stops, track)

    def paint(self, painter: QPainter) -> None:
        view = self._view
        theme = current_theme()
        view.yard_painter.light_up(painter, self._targets, tint(theme.valid, 0.2))
        track = view.track_at(self._position)
        if track and track in self._targets:
            view.yard_painter.light_up(painter, [track], tint(theme.valid, 0.4))
        painter.setPen(pen(theme.accent, 1.5))
        for body in self._train.bodies:
            painter.setBrush(tint(view.workspace.snapshot.colour_of(body.unit), 0.85))
            painter.drawPath(outline_of(body, view.viewport).translated(self._position - self._origin))


class YardView(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Yard")
        self.chosen_viewport: Viewport | None = None  # None keeps the whole yard in view
        self.largest_scale = 70.0
        self.fills_pane = True
        self._painter: YardPainter | None = None
        self.setMinimumSize(240, 120)
        workspace.playhead.moved.connect(self._follow_playhead)
        workspace.document.opened.connect(self.fit)
        workspace.display.fit_requested.connect(self.fit)

    @property
    def viewport(self) -> Viewport:
        drawing = self.workspace.snapshot.lines.drawing
        return self.chosen_viewport or Viewport.fitting(drawing, self.rect().toRectF(), self.largest_scale)

    @property
    def yard_painter(self) -> YardPainter:
        snapshot = self.workspace.snapshot
        viewport = self.viewport
        theme = current_theme()
        known = self._painter
        if not known or (known.lines, known.viewport, known.theme) != (snapshot.lines, viewport, theme):
            known = self._painter = YardPainter(snapshot, viewport, theme)
        return known

    @Slot()
    def fit(self) -> None:
        self.chosen_viewport = None
        self.update()

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        self.chosen_viewport = self.viewport.zoomed(factor, around or self.rect().toRectF().center())
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), event.position())

    def _trains(self) -> list[TrainShape]:
        return self.workspace.snapshot.animation.frame(self.workspace.playhead.time).trains

    def place_of(self, unit: str) -> QPointF | None:
        bodies = (body for train in self._trains() for body in train.bodies if body.unit == unit)
        return next((middle_of(body, self.viewport) for body in bodies), None)

    @Slot()
    def _follow_playhead(self) -> None:
        followed = self.workspace.playback.followed
        if followed and self.chosen_viewport and (place := self.place_of(followed[0])):
            self.chosen_viewport = self.chosen_viewport.moved(self.rect().toRectF().center() - place)
        self.update()

    def background_key(self) -> Hashable:
        return self.yard_painter

    def paint_background(self, painter: QPainter) -> None:
        self.yard_painter.paint_site(painter)

    def paint_foreground(self, painter: QPainter) -> None:
        snapshot = self.workspace.snapshot
        selector = self.workspace.selector
        playhead = self.workspace.playhead
        self.yard_painter.paint_moment(painter, snapshot, playhead.time, selector.selection)
        self.yard_painter.paint_legend(painter, snapshot, QPointF(8, 7))

    def track_at(self, position: QPointF) -> str | None:
        import shapely

        shapes = self.workspace.snapshot.lines.shapes
        point = shapely.Point(self.viewport.point(position))
        nearest = min(shapes, key=lambda track: shapes[track].distance(point))
        return nearest if shapes[nearest].distance(point) <= 0.55 else None

    def _body_at(self, position: QPointF) -> tuple[TrainShape, Body] | None:
        import shapely

        viewport = self.viewport
        point = shapely.Point(viewport.point(position))
        bodies = [(train, body) for train in self._trains() for body in train.bodies]
        distances = [shapely.LineString(body.points).distance(point) for _, body in bodies]
        reach = (viewport.body_width / 2 + 2) / viewport.scale
        if not bodies or min(distances) > reach:
            return None
        return bodies[distances.index(min(distances))]

    def outsiders(self) -> list[Outsider]:
        workspace = self.workspace
        painter = ConcessionPainter(workspace.snapshot, self.viewport, current_theme())
        return painter.outsiders(workspace.playhead.time, workspace.selector.selection.concession)

    def _concession_at(self, position: QPointF) -> Concession | None:
        return next((each.concession for each in self.outsiders() if each.rect.contains(position)), None)

    def click(self, position: QPointF, extend: bool) -> None:
        """A second click on a train picks out the one unit."""
        selector = self.workspace.selector
        if concession := self._concession_at(position):
            selector.pick_concession(concession)
            return
        units: tuple[str, ...] = ()
        if hit := self._body_at(position):
            train, body = hit
            is_second_click = not extend and selector.selection.units == train.units
            units = (body.unit,) if is_second_click else train.units
        selector.pick_units(units, self.workspace.playhead.time, extend=extend)

    def pick_for_menu(self, position: QPointF) -> None:
        hit = self._body_at(position)
        if not hit or hit[1].unit not in self.workspace.selector.selection.units:
            self.click(position, extend=False)

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        selector = self.workspace.selector
        playhead = self.workspace.playhead
        hit = self._body_at(origin)
        if not hit or hit[0].track is None:
            return Pan(self, origin)
        train, body = hit
        if selector.selection.units == (body.unit,):
            train = TrainShape([body], train.track)
        self.workspace.playback.pause()
        selector.pick_units(train.units, playhead.time)
        return _CarryTrain(self, train, selector.stops, origin)

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.OpenHandCursor if self._body_at(position) else Qt.CursorShape.ArrowCursor

    def describe(self, position: QPointF) -> list[str]:
        snapshot = self.workspace.snapshot
        if concession := self._concession_at(position):
            return [sentence_of(concession)]
        if hit := self._body_at(position):
            _, body = hit
            stop = snapshot.report.stop_at(body.unit, self.workspace.playhead.time)
            given_up = [sentence_of(each) for each in snapshot.concessions if body.unit in each.units]
            return [snapshot.describe_unit(body.unit), describe_stop(stop) if stop else "Moving", *given_up]
        name = self.track_at(position)
        if not name:
            return []
        yard = snapshot.scenario.yard
        track = yard.tracks[name]
        parking = "Parking" if track.parking else "No parking"
        reversing = "reversing" if track.reversing else "no reversing"
        lines = [f"Track {name}, {metres(track.length)}", f"{parking}, {reversing}"]
        if not track.electrified:
            lines.append("No overhead line")
        return lines + [facility.name for facility in yard.facilities_on(name)]
