"""After a change, layouts, scroll bars and lists take a turn of the event loop to settle. Painting waits for that."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication, QWidget

from tusp_gui.widgets.basics import laid_out_once

_LAYOUT_DEPTH = 4  # Qt passes a change of size up by one layout at a time


class Painting:
    """Of one window, which would otherwise paint much of itself two or three times for one edit."""

    def __init__(self, window: QWidget) -> None:
        self._window = window
        self._is_settling = False
        self._was_put_off = False

    def await_settling(self) -> None:
        self._is_settling = True

    def put_off(self) -> bool:
        """For the window's request to paint. Never twice in a row, so that a run of changes is still seen."""
        self._was_put_off = self._is_settling and not self._was_put_off
        self._is_settling = False
        if self._was_put_off:
            self._settle_layouts()
            request = QEvent(QEvent.Type.UpdateRequest)
            QApplication.postEvent(self._window, request, Qt.EventPriority.LowEventPriority.value)
        return self._was_put_off

    def _settle_layouts(self) -> None:
        layout = self._window.layout()
        assert layout
        with laid_out_once(layout):
            for _ in range(_LAYOUT_DEPTH):
                QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
