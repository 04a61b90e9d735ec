"""Shows a message as a note that floats over the top of a view."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Slot
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QToolButton, QWidget

from tusp_gui.widgets.basics import label
from tusp_gui.widgets.theme import current_theme, icon, pen, tint
from tusp_gui.workspace.messages import Messages, Offer

_READING_MILLISECONDS_PER_LETTER = 55


class Toast(QWidget):
    def __init__(self, messages: Messages, parent: QWidget) -> None:
        super().__init__(parent)
        self._host = parent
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
        for signal in (self._timer.timeout, self._close.clicked, messages.cleared):
            signal.connect(self.hide)
        messages.posted.connect(self._show)
        self.button.clicked.connect(self._take_offer)
        parent.installEventFilter(self)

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
        if not lasting:
            extra_time = 7000 if offer else 3000
            self._timer.start(_READING_MILLISECONDS_PER_LETTER * len(text) + extra_time)
        self._place()
        self.show()
        self.raise_()

    @Slot()
    def _take_offer(self) -> None:
        self.hide()
        if self._offer:
            self._offer.run()

    def _place(self) -> None:
        room = self._host.rect()
        longest = max(self.fontMetrics().horizontalAdvance(line) for line in self.text.text().split("\n"))
        button_width = self.button.sizeHint().width() if self._offer else 0
        width = min(room.width() - 24, 900, longest + 100 + button_width)
        height = max(self.heightForWidth(width), 32)
        self.setGeometry(room.center().x() - width // 2, 4, width, height)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(theme.faint))
            painter.setBrush(tint(theme.window, 1))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
