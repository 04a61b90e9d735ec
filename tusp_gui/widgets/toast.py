"""Shows a message in a strip of its own, so that it covers nothing."""

from PySide6.QtCore import Qt, QTimer, Slot
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QPushButton, QSizePolicy, QToolButton, QWidget

from tusp_gui.widgets.basics import label
from tusp_gui.widgets.theme import current_theme, icon, pen, tint
from tusp_gui.workspace.messages import Messages, Offer

_READING_MILLISECONDS_PER_LETTER = 55
_RETRY_MILLISECONDS = 500
_NOTICING_MILLISECONDS = 3000


class Toast(QWidget):
    def __init__(self, messages: Messages) -> None:
        """It is to be put in a layout."""
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._offer: Offer | None = None
        self._symbol = label()
        self.text = label(wrap=True)
        self.button = QPushButton()
        self._close = QToolButton(autoRaise=True)
        self._close.setToolTip("Close this message (Esc)")
        self._timer = QTimer(self, singleShot=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        for widget in (self._symbol, self.text, self.button, self._close):
            layout.addWidget(widget)
        layout.setStretchFactor(self.text, 1)
        self.hide()
        for signal in (self._close.clicked, messages.cleared):
            signal.connect(self.hide)
        messages.posted.connect(self._show)
        self.button.clicked.connect(self._take_offer)
        self._timer.timeout.connect(self._expire)

    @Slot(str, bool, object)
    def _show(self, text: str, lasting: bool, offer: Offer | None) -> None:
        self._offer = offer
        self.text.setText(text)
        self.setAccessibleName(text)
        self._symbol.setPixmap(icon("conflict" if lasting else "info").pixmap(20, 20))
        self._close.setIcon(icon("close"))
        self.button.setVisible(offer is not None)
        self.button.setText(offer.text if offer else "")
        self._timer.stop()
        if not lasting and not offer:  # an offer stands until it is closed or outdated
            self._timer.start(_READING_MILLISECONDS_PER_LETTER * len(text) + _NOTICING_MILLISECONDS)
        self.show()

    @Slot()
    def _take_offer(self) -> None:
        self.hide()
        if self._offer:
            self._offer.run()

    @Slot()
    def _expire(self) -> None:
        if QApplication.mouseButtons() == Qt.MouseButton.NoButton:
            self.hide()
        else:
            self._timer.start(_RETRY_MILLISECONDS)  # nothing may shift under a drag

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.accent))
            painter.setBrush(tint(theme.accent, 0.1))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(1.5, 1.5, -1.5, -1.5), 4, 4)
