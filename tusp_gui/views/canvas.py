"""What the yard, the chart and the matching share: a cached background, and telling a click from a drag."""

from collections.abc import Hashable

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer, Slot
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from tusp_gui.widgets.basics import tooltip
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace


class Drag:
    """Lives from the moment the pointer has moved far enough until the button is let go."""

    cursor = Qt.CursorShape.ClosedHandCursor

    def move(self, position: QPointF) -> None:
        """The pointer is here now."""

    def drop(self) -> None:
        """The button was let go; not called if the drag is cancelled."""

    def paint(self, painter: QPainter) -> None:
        """Show what a drop would do."""


class Canvas(QWidget):
    def __init__(self, workspace: Workspace, name: str) -> None:
        super().__init__()
        self.workspace = workspace
        self.drag: Drag | None = None
        self._pressed_at: QPointF | None = None
        self._background = QPixmap()
        self._background_key: Hashable = None
        self._revision = 0
        self._repainting = QTimer(self, singleShot=True, interval=0)
        self._repainting.timeout.connect(self.update)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        workspace.document.changed.connect(self.content_changed)
        workspace.selector.changed.connect(self.content_changed)

    @Slot()
    def content_changed(self) -> None:
        """The panels have just been refreshed. In a long plan, keys and clicks get a turn before the painting."""
        self._revision += 1
        self._repainting.start()

    def background_key(self) -> Hashable:
        """The background is drawn again only when this changes."""
        return self._revision

    def paint_background(self, painter: QPainter) -> None:
        raise NotImplementedError

    def paint_foreground(self, painter: QPainter) -> None:
        """Drawn for every frame."""

    def click(self, position: QPointF, extend: bool) -> None:
        raise NotImplementedError

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        raise NotImplementedError

    def describe(self, position: QPointF) -> list[str]:
        raise NotImplementedError

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        ratio = self.devicePixelRatioF()
        key = (self.background_key(), self.width(), self.height(), ratio, theme)
        if key != self._background_key:
            if self._background.size() != self.size() * ratio:
                self._background = QPixmap(self.size() * ratio)
            self._background_key = key
            self._background.setDevicePixelRatio(ratio)
            self._background.fill(QColor(theme.paper))
            with QPainter(self._background) as painter:
                self.paint_background(painter)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._background)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_foreground(painter)
            if self.drag:
                self.drag.paint(painter)

    def _let_go(self, *, drop: bool) -> None:
        drag = self.drag
        self.drag = None
        self._pressed_at = None
        try:
            if drag and drop:
                drag.drop()
        finally:
            self.workspace.solving.release()
            self.unsetCursor()
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at = event.position()
            self.workspace.document.held = True

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = event.position()
        origin = self._pressed_at
        if origin is None:
            self.setCursor(self.cursor_at(position))
            return
        if not self.drag and (position - origin).manhattanLength() >= QApplication.startDragDistance() / 2:
            self.drag = self.start_drag(origin, position)
        if self.drag:
            self.setCursor(self.drag.cursor)
            self.drag.move(position)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            if self._pressed_at is not None and not self.drag:
                self.click(self._pressed_at, bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier))
            self._let_go(drop=True)

    def pick_for_menu(self, position: QPointF) -> None:
        self.click(position, extend=False)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._let_go(drop=False)
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.pick_for_menu(QPointF(event.pos()))
        self.workspace.display.menu_requested.emit(event.globalPos())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(*self.describe(QPointF(event.pos()))), self)
            return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self.drag:
            event.accept()  # no shortcut may change the plan under a drag
            if event.key() == Qt.Key.Key_Escape:
                self._let_go(drop=False)
            return True
        return super().event(event)

    def _pick_next_train(self, step: int) -> None:
        snapshot = self.workspace.snapshot
        selector = self.workspace.selector
        time = self.workspace.playhead.time
        trains = [stand.units for track in snapshot.lines.top_to_bottom for stand in snapshot.positions.at(track, time)]
        if not trains:
            return
        if selector.selection.units in trains:
            index = (trains.index(selector.selection.units) + step) % len(trains)
        else:
            index = 0 if step > 0 else -1
        selector.pick_units(trains[index], time)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and right move the playhead; up and down walk through the trains that stand at it."""
        minutes = 15 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        if event.key() == Qt.Key.Key_Left:
            self.workspace.playback.nudge(-60 * minutes)
        elif event.key() == Qt.Key.Key_Right:
            self.workspace.playback.nudge(60 * minutes)
        elif event.key() == Qt.Key.Key_Up:
            self._pick_next_train(-1)
        elif event.key() == Qt.Key.Key_Down:
            self._pick_next_train(1)
        else:
            super().keyPressEvent(event)
