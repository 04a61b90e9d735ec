"""Draws the yard at a moment, for the window, a page or a film alike."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from tusp_core.geometry.buildings import buildings
from tusp_core.geometry.lines import YardLines
from tusp_core.model import End, Point, TrackEnd
from tusp_gui.views.yard.corridors import Obstacles, corridors
from tusp_gui.views.yard.labels import TrackLabel, has_named_ends, paint_labels, place_labels
from tusp_gui.views.yard.legend import Legend, Mark
from tusp_gui.views.yard.marks import paint_cross
from tusp_gui.views.yard.name_tags import NameTag, paint_name_tags, place_name_tags
from tusp_gui.views.yard.scene import Scene
from tusp_gui.views.yard.sign_texts import late_signs, outsider_signs, trouble_signs
from tusp_gui.views.yard.signs import Sign, SignPlacer, SignStyle
from tusp_gui.views.yard.site import building_rect, drawn_track, paint_site
from tusp_gui.views.yard.trains import TrainPainter
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import Theme, pen, tint
from tusp_gui.workspace.snapshot import Snapshot

_SMALLEST_SIGN_TYPE = 11
_LARGEST_SIGN_TYPE = 30
_SIGN_TYPE_SHARE = 0.85  # of the labels' type


class YardPainter:
    """For one drawing at one size; the snapshot may change from call to call. Signs stay within the area."""

    def __init__(
        self, lines: YardLines, viewport: Viewport, area: QRectF, theme: Theme, *, names_all_ends: bool = False
    ) -> None:
        self.lines = lines
        self.viewport = viewport
        self.area = area
        self.theme = theme
        self._names_all_ends = names_all_ends
        self.labels = place_labels(lines, viewport, with_ends=True)
        self._sign_style = SignStyle(
            min(max(_SIGN_TYPE_SHARE * viewport.text_size, _SMALLEST_SIGN_TYPE), _LARGEST_SIGN_TYPE), theme
        )

    @cached_property
    def _sign_placer(self) -> SignPlacer:
        words = Obstacles()
        for label in self.labels:
            words.add_box(label.box)
        for building in buildings(self.lines):
            words.add_box(building_rect(building, self.viewport))
        return SignPlacer(self.area, self._sign_style, words, corridors(self.lines, self.viewport))

    def signs(self, scene: Scene) -> list[Sign]:
        snapshot = scene.snapshot
        if not scene.troubles and not snapshot.concessions:
            return []
        places = {body.unit: body.middle for body in scene.bodies}
        signs = [
            *trouble_signs(snapshot, self.viewport, scene.frame, scene.troubles, places),
            *outsider_signs(snapshot, self.viewport, scene.time, scene.selection.concession),
            *late_signs(snapshot, scene.time, places),
        ]
        return self._sign_placer.place(signs, scene.trains_as_obstacles(), scene.time) if signs else []

    def name_tags(self, scene: Scene, signs: Sequence[Sign]) -> list[NameTag]:
        if not scene.frame.pedestrians:
            return []
        taken = scene.trains_as_obstacles()
        for box in (*(label.box for label in self.legible_labels(scene)), *(sign.rect for sign in signs)):
            taken.add_box(box)
        for building in buildings(self.lines):
            taken.add_box(building_rect(building, self.viewport))
        return place_name_tags(scene, taken, self.area)

    def legible_labels(self, scene: Scene) -> list[TrackLabel]:
        """One that lies on its line gives way to a train. Ends without names of their own are named on request."""
        units = () if scene.selection.conflict else scene.selection.units
        picked = {body.train.track for body in scene.bodies if body.unit in units}
        picked.add(scene.selection.track)
        picked.update(label.track.name for label in self.labels if has_named_ends(label.track))
        labels = [
            each for each in self.labels if self._names_all_ends or not each.is_of_an_end or each.track.name in picked
        ]
        if not any(label.on_line for label in labels):
            return labels
        trains = scene.trains_as_obstacles()
        return [label for label in labels if not (label.on_line and trains.touch(label.box))]

    def track_at(self, position: QPointF) -> str | None:
        import shapely

        shapes = self.lines.shapes
        point = shapely.Point(self.viewport.point(position))
        nearest = min(shapes, key=lambda track: shapes[track].distance(point))
        return nearest if shapes[nearest].distance(point) <= 0.55 else None

    def paint_site(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_site(painter, self.lines, self.viewport, self.theme)

    def light_up(self, painter: QPainter, tracks: Iterable[str], colour: QColor) -> None:
        glow = pen(colour, self.viewport.corridor)
        glow.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(glow)
        for track in tracks:
            painter.drawPolyline(self.viewport.polyline(drawn_track(self.lines, track)))

    def _journey(self, painter: QPainter, snapshot: Snapshot, units: Sequence[str]) -> None:
        moves = (move for move in snapshot.report.driven.values() if not set(units).isdisjoint(move.units))
        steps = (pair for move in moves for pair in pairwise(move.path))
        lines: dict[tuple[Point, ...], None] = {}  # each once, since wide lines that overlap are slow to paint
        for here, there in steps:
            ends = TrackEnd(here.track, here.leave or End.B), TrackEnd(there.track, there.enter or End.A)
            for line in (self.lines.tracks[here.track], self.lines.between(*ends), self.lines.tracks[there.track]):
                lines[tuple(line.points)] = None
        journey = QPainterPath()
        for points in lines:
            journey.addPolygon(self.viewport.polyline(points))
        painter.strokePath(journey, pen(tint(self.theme.accent, 0.25), self.viewport.rail_width * 4))

    def _closures(self, painter: QPainter, scene: Scene) -> None:
        for closure in scene.closures:
            line = self.viewport.polyline(self.lines.drawing.shapes[closure.part])
            for place in (line.first(), line.boundingRect().center(), line.last()):
                paint_cross(painter, place, self.viewport.body_width * 0.4, self.theme)

    def _switch_positions(self, painter: QPainter, snapshot: Snapshot, time: float) -> None:
        viewport = self.viewport
        painter.setPen(pen(self.theme.valid, viewport.rail_width * 2.2))
        for legs in snapshot.switch_legs(time):
            for port in legs:
                joint = self.lines.drawing.joint_line(port, self.lines.yard.joints[port])
                start, *others = (QPointF(*viewport.pixel(point)) for point in joint)
                towards = next((point for point in others if point != start), start)
                leg = QLineF(start, towards)
                leg.setLength(min(leg.length(), viewport.scale * 0.55))
                painter.drawLine(leg)

    def paint_scene(self, painter: QPainter, scene: Scene) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selection = scene.selection
        signs = self.signs(scene)
        self._closures(painter, scene)
        self._switch_positions(painter, scene.snapshot, scene.time)
        if selection.units and not selection.conflict:
            self._journey(painter, scene.snapshot, selection.units)
        troubled_tracks = {trouble.conflict.track for trouble in scene.troubles if trouble.conflict.track}
        self.light_up(painter, troubled_tracks, tint(self.theme.conflict, 0.16))
        if selection.finding and selection.finding.track:
            self.light_up(painter, [selection.finding.track], tint(self.theme.accent, 0.22))
        if selection.track:
            self.light_up(painter, [selection.track], tint(self.theme.accent, 0.22))
        for sign in signs:
            self._sign_style.paint_leaders(painter, sign)
        labels = self.legible_labels(scene)
        if signs:
            for label in labels:  # a leader passes behind them
                painter.fillRect(label.box, QColor(self.theme.paper))
        TrainPainter(painter, scene, self.theme).paint()
        paint_labels(painter, labels, scene.frame.used, self.viewport, self.theme)
        paint_name_tags(painter, self.name_tags(scene, signs), self.viewport, self.theme)
        for sign in signs:
            self._sign_style.paint(painter, sign, is_picked=sign.subject == selection.concession)

    def paint_legend(self, painter: QPainter, scene: Scene, strip: QRectF, type_size: float) -> None:
        terms: set[Mark] = {mark for label in self.labels for _, mark, _ in label.terms}
        painter.fillRect(strip, QColor(self.theme.paper))
        Legend(scene.snapshot.type_colours, type_size, self.theme).paint_strip(painter, strip, scene.marks | terms)
