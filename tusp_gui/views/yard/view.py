"""The yard at the playhead. The wheel zooms, a drag pans, and a train can be dragged to another track."""

from collections.abc import Hashable

from PySide6.QtCore import QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QScrollBar

from tusp_core.analysis.concessions import sentence_of
from tusp_core.analysis.track_ends import end_names
from tusp_core.check import Concession
from tusp_core.geometry.animation import TrainShape
from tusp_core.model import End, TrackEnd
from tusp_core.model.words import capitalised, metres
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.captions import walk_words
from tusp_gui.views.descriptions import describe_activity, describe_stop
from tusp_gui.views.yard.bodies import DrawnBody
from tusp_gui.views.yard.carry import CarryTrain
from tusp_gui.views.yard.labels import terms_of
from tusp_gui.views.yard.legend import strip_height
from tusp_gui.views.yard.marks import square
from tusp_gui.views.yard.painter import YardPainter
from tusp_gui.views.yard.scene import Scene
from tusp_gui.views.yard.signs import Sign
from tusp_gui.views.yard.viewport import READABLE_SCALE, Viewport, extent_of
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace

_EDGE = 24  # pixels from the top or the bottom, within which a train counts as out of view


class Pan(Drag):
    def __init__(self, view: "YardView", origin: QPointF) -> None:
        self._view = view
        self._origin = origin
        self._viewport = view.viewport

    def move(self, position: QPointF) -> None:
        self._view.chosen_viewport = self._viewport.moved(position - self._origin)


class YardView(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Yard")
        self.chosen_viewport: Viewport | None = None  # None fits the yard to the pane
        self.largest_scale = 70.0
        self.legend_size = 11.0
        self.spread = 1.0
        self.fills_pane = True  # and scrolls if it has too many tracks for that; otherwise it keeps its shape
        self._painter: YardPainter | None = None
        self.scroll_bar = QScrollBar(Qt.Orientation.Vertical, self)
        self.scroll_bar.setSingleStep(round(READABLE_SCALE))
        self.scroll_bar.setCursor(Qt.CursorShape.ArrowCursor)
        self.scroll_bar.hide()
        self.setMinimumSize(240, 120)
        self.scroll_bar.valueChanged.connect(self.content_changed)
        workspace.playhead.moved.connect(self._follow_playhead)
        workspace.selector.changed.connect(self._reveal_selection)
        workspace.document.changed.connect(self._adjust_scroll_bar)
        workspace.document.opened.connect(self.fit)
        workspace.display.fit_requested.connect(self.fit)
        workspace.display.showing_changed.connect(self.content_changed)

    @property
    def readable_height(self) -> int:
        """The least at which it need not scroll."""
        _, height = extent_of(self.workspace.snapshot.lines.drawing)
        return round(height * READABLE_SCALE + strip_height(self.legend_size))

    @property
    def _area(self) -> QRectF:
        bar_width = self.scroll_bar.sizeHint().width() if self.scroll_bar.maximum() else 0
        return self.rect().toRectF().adjusted(0, strip_height(self.legend_size), -bar_width, 0)

    @property
    def viewport(self) -> Viewport:
        if self.chosen_viewport:
            return self.chosen_viewport
        drawing = self.workspace.snapshot.lines.drawing
        if not self.fills_pane:
            return Viewport.fitting(drawing, self.rect().toRectF(), self.largest_scale)
        filling = Viewport.filling(drawing, self._area, self.largest_scale, READABLE_SCALE, self.spread)
        return filling.moved(QPointF(0, -self.scroll_bar.value()))

    @property
    def yard_painter(self) -> YardPainter:
        wanted = self.workspace.snapshot.lines, self.viewport, self._area, current_theme()
        known = self._painter
        if not known or (known.lines, known.viewport, known.area, known.theme) != wanted:
            known = self._painter = YardPainter(*wanted)
        return known

    @property
    def scene(self) -> Scene:
        workspace = self.workspace
        selection = workspace.selector.selection
        return Scene(workspace.snapshot, self.viewport, workspace.playhead.time, selection, workspace.display.showing)

    @Slot()
    def _adjust_scroll_bar(self) -> None:
        bar = self.scroll_bar
        scrolls = self.fills_pane and not self.chosen_viewport
        bar.setRange(0, max(0, self.readable_height - self.height()) if scrolls else 0)
        bar.setPageStep(self.height())
        bar.setVisible(bar.maximum() > 0)
        width = bar.sizeHint().width()
        bar.setGeometry(self.width() - width, 0, width, self.height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._adjust_scroll_bar()

    @Slot()
    def fit(self) -> None:
        self.chosen_viewport = None
        self._adjust_scroll_bar()
        self.update()

    def zoom(self, factor: float, around: QPointF | None = None) -> None:
        self.chosen_viewport = self.viewport.zoomed(factor, around or self.rect().toRectF().center())
        self._adjust_scroll_bar()
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """While the yard has a scroll bar, the wheel scrolls, and zooms with Ctrl."""
        turn = event.angleDelta().y()
        if self.scroll_bar.maximum() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.scroll_bar.setValue(self.scroll_bar.value() - turn // 2)
        else:
            self.zoom(1.0015**turn, event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if isinstance(self.drag, CarryTrain):
            y = event.position().y()
            beyond = min(0.0, y - self._area.top() - _EDGE) + max(0.0, y - self.height() + _EDGE)
            self.scroll_bar.setValue(self.scroll_bar.value() + round(beyond / 2))
        super().mouseMoveEvent(event)
        if isinstance(self.drag, Pan):
            self._adjust_scroll_bar()

    def place_of(self, unit: str) -> QPointF | None:
        body = self.scene.body_of.get(unit)
        return body.middle if body else None

    @property
    def _is_partly_hidden(self) -> bool:
        return self.fills_pane and bool(self.chosen_viewport or self.scroll_bar.maximum())

    def _bring_into_view(self, place: QPointF | None, *, to_middle: bool) -> None:
        inner = self._area.adjusted(0, _EDGE, 0, -_EDGE)
        if place is None or inner.contains(place) or self.workspace.document.held:
            return
        if self.chosen_viewport:
            self.chosen_viewport = self.chosen_viewport.moved(inner.center() - place)
        else:
            wanted = inner.center().y() if to_middle else min(max(place.y(), inner.top()), inner.bottom())
            self.scroll_bar.setValue(self.scroll_bar.value() + round(place.y() - wanted))

    @Slot()
    def _reveal_selection(self) -> None:
        if self._is_partly_hidden:
            places = map(self.place_of, self.workspace.selector.selection.units)
            self._bring_into_view(next((place for place in places if place), None), to_middle=True)

    @Slot()
    def _follow_playhead(self) -> None:
        playback = self.workspace.playback
        if playback.followed and self.chosen_viewport and (place := self.place_of(playback.followed[0])):
            self.chosen_viewport = self.chosen_viewport.moved(self.rect().toRectF().center() - place)
        elif not playback.is_playing:
            self._reveal_selection()
        elif self.scroll_bar.maximum():
            moving = (body for body in self.scene.bodies if body.train.route_ahead)
            self._bring_into_view(next((body.middle for body in moving), None), to_middle=False)
        self.update()

    def background_key(self) -> Hashable:
        return self.yard_painter

    def paint_background(self, painter: QPainter) -> None:
        self.yard_painter.paint_site(painter)

    def paint_foreground(self, painter: QPainter) -> None:
        scene = self.scene
        yard = self.yard_painter
        yard.paint_scene(painter, scene)
        yard.paint_legend(painter, scene, QRectF(0, 0, yard.area.width(), yard.area.top()), self.legend_size)

    def track_at(self, position: QPointF) -> str | None:
        return self.yard_painter.track_at(position)

    def _body_at(self, position: QPointF) -> DrawnBody | None:
        """The one on top."""
        reach = square(position, 2)
        return next((body for body in reversed(self.scene.bodies) if body.outline.intersects(reach)), None)

    def signs(self) -> list[Sign]:
        return self.yard_painter.signs(self.scene)

    def _sign_at(self, position: QPointF) -> Sign | None:
        return next((sign for sign in self.signs() if sign.rect.contains(position)), None)

    def click(self, position: QPointF, extend: bool) -> None:
        """A second click on a train picks out the one unit. A click on a moving train picks its move."""
        selector = self.workspace.selector
        sign = self._sign_at(position)
        body = self._body_at(position)
        if sign and isinstance(sign.subject, Concession):
            selector.pick_concession(sign.subject)
        elif sign and not isinstance(sign.subject, Concession):
            selector.pick_conflict(sign.subject)
        elif body and body.train.activity is not None and not extend:
            selector.pick_activity(self.workspace.snapshot.activities[body.train.activity], seek=False)
        else:
            units: tuple[str, ...] = ()
            if body:
                is_second_click = not extend and selector.selection.units == body.train.units
                units = (body.unit,) if is_second_click else body.train.units
            selector.pick_units(units, self.workspace.playhead.time, extend=extend)

    def pick_for_menu(self, position: QPointF) -> None:
        selector = self.workspace.selector
        body = self._body_at(position)
        if not body and not self._sign_at(position) and (track := self.track_at(position)):
            selector.pick_track(track)
        elif not body or body.unit not in selector.selection.units or selector.selection.conflict:
            self.click(position, extend=False)

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        """A train that is on its way is sent elsewhere from the stop that it is heading for, or has just left."""
        selector = self.workspace.selector
        body = self._body_at(origin)
        if not body:
            return Pan(self, origin)
        train = body.train
        if selector.selection.units == (body.unit,):
            train = TrainShape([body.body], train.track)
        self.workspace.playback.pause()
        selector.pick_units(train.units, self.workspace.playhead.time)
        return CarryTrain(self, lambda: self.yard_painter, train, selector.stops, origin) if selector.stops else None

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.OpenHandCursor if self._body_at(position) else Qt.CursorShape.ArrowCursor

    def _describe_body(self, body: DrawnBody) -> list[str]:
        snapshot = self.workspace.snapshot
        lines = [snapshot.describe_unit(body.unit)]
        if body.train.activity is not None:
            lines += describe_activity(snapshot.activities[body.train.activity])
        elif stop := snapshot.report.stop_at(body.unit, self.workspace.playhead.time):
            lines.append(describe_stop(stop))
        lines += [each.conflict.message for each in self.scene.troubles if body.unit in each.conflict.units]
        return lines + [sentence_of(each) for each in snapshot.concessions if body.unit in each.units]

    def _describe_track(self, name: str) -> list[str]:
        yard = self.workspace.snapshot.scenario.yard
        track = yard.tracks[name]
        parking = "Parking" if track.parking else "No parking"
        reversing = "reversing" if track.reversing else "no reversing"
        lines = [f"Track {name}, {metres(track.length)}", f"{parking}, {reversing}"]
        ends = end_names(yard)
        lines.append(f"From the {ends[TrackEnd(name, End.A)]} end (A) to the {ends[TrackEnd(name, End.B)]} end (B)")
        lines += map(capitalised, terms_of(track).values())
        if not track.electrified:
            lines.append("No overhead line")
        return lines + [facility.name for facility in yard.facilities_on(name)]

    def describe(self, position: QPointF) -> list[str]:
        scene = self.scene
        if sign := self._sign_at(position):
            return [sentence_of(sign.subject) if isinstance(sign.subject, Concession) else sign.subject.message]
        for pedestrian in scene.frame.pedestrians:
            if square(self.viewport.at(pedestrian.place), scene.disc_radius).contains(position):
                return [walk_words(scene.snapshot, pedestrian)]
        if body := self._body_at(position):
            return self._describe_body(body)
        name = self.track_at(position)
        return self._describe_track(name) if name else []
