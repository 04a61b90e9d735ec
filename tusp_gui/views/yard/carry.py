"""Dragging a train to another track, with what a drop would do shown beforehand."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.check import Stop
from tusp_core.geometry.animation import TrainShape
from tusp_core.model import End
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.yard.bodies import drawn_bodies
from tusp_gui.views.yard.painter import YardPainter
from tusp_gui.widgets.theme import Theme, font, pen, tint
from tusp_gui.workspace.drop_preview import DropPreview, DropTarget, Fit

_CARD_WIDTH = 34  # in type sizes
_CARD_MARGIN = 6


def _colour_of(fit: Fit, theme: Theme) -> str:
    return {Fit.CLEAR: theme.valid, Fit.TROUBLE: theme.risk}.get(fit, theme.faint)


class CarryTrain(Drag):
    def __init__(
        self, canvas: Canvas, yard: Callable[[], YardPainter], train: TrainShape, stops: list[Stop], origin: QPointF
    ) -> None:
        """The yard may be scrolled while the train is carried."""
        self._canvas = canvas
        self._yard = yard
        self._bodies = drawn_bodies([train], yard().viewport)
        self._origin = self._position = origin
        self.preview = DropPreview(canvas.workspace, stops)
        self.target: DropTarget | None = None
        QTimer.singleShot(0, canvas, self._try_another)

    def _try_another(self) -> None:
        if self._canvas.drag is self and self.preview.try_next():
            self._canvas.update()
            QTimer.singleShot(0, self._canvas, self._try_another)

    def _end_beside(self, track: str) -> End | None:
        import shapely

        yard = self._yard()
        lines = yard.lines
        along = lines.shapes[track].project(shapely.Point(yard.viewport.point(self._position))) * lines.metres_per_unit
        from_a = (along - lines.berth(track)[0]) / lines.shrinkage(track)
        return self.preview.end_at(track, self._canvas.workspace.playhead.time, from_a)

    def move(self, position: QPointF) -> None:
        self._position = position
        yard = self._yard()
        track = yard.track_at(position) if yard.area.contains(position) else None
        is_target = track is not None and track in self.preview.targets
        self.target = self.preview.tried(track, self._end_beside(track)) if track and is_target else None

    def drop(self) -> None:
        if self.target:
            self.preview.drop(self.target.track, self.target.end)

    def _paint_briefs(self, painter: QPainter, yard: YardPainter) -> None:
        """Each after its track's label, as far as the track goes."""
        painter.setFont(font(yard.viewport.text_size))
        metrics = QFontMetricsF(painter.font())
        for label in yard.labels:
            target = self.preview.targets.get(label.track.name)
            if target is None or target.refusal or label.is_of_an_end:
                continue
            left = label.box.right() + yard.viewport.text_size * 0.5
            room = yard.viewport.path(yard.lines.tracks[target.track].points).boundingRect().right() - left
            for words in (target.brief, target.brief.partition(" · ")[0]):
                if (width := metrics.horizontalAdvance(words)) <= room:
                    painter.fillRect(QRectF(left, label.box.top(), width, label.box.height()), QColor(yard.theme.paper))
                    painter.setPen(QColor(_colour_of(target.fit, yard.theme)))
                    painter.drawText(QPointF(left, label.box.top() + metrics.capHeight()), words)
                    break

    def _paint_card(self, painter: QPainter, yard: YardPainter, target: DropTarget) -> None:
        """At the top or the bottom, whichever is further from the pointer."""
        size = min(max(12.0, yard.viewport.text_size * 0.8), 22.0)
        painter.setFont(font(size))
        room = self._canvas.rect().toRectF().adjusted(*[2 * _CARD_MARGIN] * 2, *[-2 * _CARD_MARGIN] * 2)
        words = "\n".join(target.lines)
        limit = QRectF(0, 0, min(room.width(), _CARD_WIDTH * size), room.height())
        box = painter.boundingRect(limit, Qt.TextFlag.TextWordWrap, words)
        box.moveTopLeft(room.topLeft())
        if self._position.y() < room.center().y():
            box.moveBottom(room.bottom())
        if self._position.x() < room.center().x():
            box.moveRight(room.right())
        painter.setPen(pen(_colour_of(target.fit, yard.theme), 1.5))
        painter.setBrush(QColor(yard.theme.paper))
        painter.drawRoundedRect(box.adjusted(-_CARD_MARGIN, -_CARD_MARGIN, _CARD_MARGIN, _CARD_MARGIN), 4, 4)
        painter.setPen(QColor(yard.theme.text))
        painter.drawText(box, Qt.TextFlag.TextWordWrap, words)

    def paint(self, painter: QPainter) -> None:
        yard = self._yard()
        for target in self.preview.targets.values():
            if not target.refusal:
                yard.light_up(painter, [target.track], tint(_colour_of(target.fit, yard.theme), 0.2))
        self._paint_briefs(painter, yard)
        if self.target:
            yard.light_up(painter, [self.target.track], tint(_colour_of(self.target.fit, yard.theme), 0.35))
        painter.setPen(pen(yard.theme.accent, 1.5))
        for body in self._bodies:
            painter.setBrush(tint(self._canvas.workspace.snapshot.colour_of(body.unit), 0.85))
            painter.drawPath(body.outline.translated(self._position - self._origin))
        if self.target:
            self._paint_card(painter, yard, self.target)
