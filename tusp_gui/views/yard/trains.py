"""Draws the trains of one moment, and what is being done to them."""

import math

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from tusp_core.geometry.animation import TrainShape
from tusp_core.model import Service
from tusp_gui.views.concession_mark import paint_diamond
from tusp_gui.views.yard import marks
from tusp_gui.views.yard.bodies import DrawnBody, point_along
from tusp_gui.views.yard.legend import Mark
from tusp_gui.views.yard.lettering import paint_lettering
from tusp_gui.views.yard.scene import Disc, Scene
from tusp_gui.widgets.theme import TRAIN_TEXT, Theme, glyph, pen, tint


class TrainPainter:
    def __init__(self, painter: QPainter, scene: Scene, theme: Theme) -> None:
        self._painter = painter
        self._scene = scene
        self._viewport = scene.viewport
        self._theme = theme
        self._rim_width = self._viewport.corridor - self._viewport.body_width

    def _route(self, train: TrainShape) -> None:
        self._painter.setPen(pen(tint(self._theme.accent, 0.8), self._viewport.rail_width * 2.8))
        for line in train.route_ahead or ():
            self._painter.drawPolyline(self._viewport.polyline(line))

    def _head(self, train: TrainShape) -> None:
        """An arrow before the leading end."""
        painter = self._painter
        size = self._viewport.body_width * 0.45
        line = self._viewport.path(train.bodies[-1].points)
        tip = line.currentPosition()
        heading = tip - point_along(line, max(0.0, line.length() - 2))
        painter.save()
        painter.setPen(pen(self._theme.paper))
        painter.setBrush(tint(self._theme.accent, 0.4 if train.ghost_of else 1))
        painter.translate(tip)
        painter.rotate(math.degrees(math.atan2(heading.y(), heading.x())))
        painter.drawPolygon(QPolygonF([QPointF(0, -size), QPointF(size * 1.3, 0), QPointF(0, size)]))
        painter.restore()

    def _body(self, body: DrawnBody) -> None:
        painter = self._painter
        scene = self._scene
        theme = self._theme
        colour = scene.snapshot.colour_of(body.unit)
        if body.train.ghost_of:
            marks.paint_ghost(painter, body.outline, colour, self._rim_width, theme)
            return
        rim = None
        if body.unit in scene.troubled:
            rim = theme.conflict
        elif body.unit in scene.selection.units:
            rim = theme.accent
        marks.paint_body(painter, body.outline, colour, rim, self._rim_width)

    def _couplings(self) -> None:
        radius = self._viewport.body_width * 0.25
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(self._theme.text))
        for body in self._scene.bodies:
            if body.body is not body.train.bodies[-1] and not body.train.ghost_of:
                self._painter.drawEllipse(body.ends.p2(), radius, radius)

    def _progress(self, service: Service, share: float) -> None:
        own = [self._scene.body_of[unit] for unit in service.units if unit in self._scene.body_of]
        if own:
            line = QLineF(own[0].ends.p1(), own[-1].ends.p2())
            thickness = max(1.5, self._viewport.body_width * 0.1)
            line.translate(0, (self._viewport.body_width - thickness) / 2)
            marks.paint_progress(self._painter, line.pointAt(0.04), line.pointAt(0.96), thickness, share)

    def _badges(self, body: DrawnBody) -> None:
        scene = self._scene
        height = self._viewport.body_width
        from_end = height * 0.12
        for mark in scene.badges[body.unit]:
            width = scene.badge_width(mark)
            centre = body.spine.pointAt(1 - (from_end + width / 2) / max(1.0, body.spine.length()))
            from_end += width
            if mark is Mark.PIN:
                glyph("pin", TRAIN_TEXT).render(self._painter, marks.square(centre, width * 0.62))
            elif mark is Mark.TASKS:
                marks.paint_tasks(self._painter, centre, height, len(scene.tasks[body.unit]))
            else:
                paint_diamond(self._painter, centre, width * 0.58, self._theme, settled=mark is Mark.SETTLED)

    def _disc(self, disc: Disc) -> None:
        radius = self._scene.disc_radius
        if disc.mark is Mark.STOP:
            marks.paint_stop(self._painter, disc.centre, radius, self._theme)
        elif disc.mark is Mark.DRIVER:
            marks.paint_driver(self._painter, disc.centre, radius, self._theme)
        else:
            combining = disc.mark is Mark.COUPLE
            marks.paint_coupling(
                self._painter, disc.centre, radius * 0.85, self._theme, combining=combining, share=disc.share
            )

    def paint(self) -> None:
        painter = self._painter
        scene = self._scene
        viewport = self._viewport
        frame = scene.frame
        for train in scene.under_way:
            self._route(train)
        for pedestrian in frame.pedestrians:
            marks.paint_footpath(
                painter, viewport.polyline(pedestrian.way_ahead), viewport.rail_width * 2.6, self._theme
            )
        for train in scene.under_way:
            if train.track is None and train.changing_ends is None:
                self._head(train)
        self._couplings()
        for body in scene.bodies:
            self._body(body)
            self._badges(body)
        for overhang in frame.overhangs.values():
            marks.paint_overhang(painter, viewport.polyline(overhang), viewport.body_width, self._theme)
        for activity, share in frame.running:
            if isinstance(activity, Service):
                self._progress(activity, share)
        for lettering in scene.letterings:
            is_ghost = scene.body_of[lettering.unit].train.ghost_of
            paint_lettering(painter, lettering, self._theme.faint if is_ghost else TRAIN_TEXT)
        for disc in scene.discs:
            self._disc(disc)
