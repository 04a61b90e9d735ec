"""Small helpers for widgets. Qt reads markup into labels and tooltips, and & into menus; these keep text as text."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from html import escape
from typing import TypeVar

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QAction, QFontMetrics, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

_Widget = TypeVar("_Widget", bound=QWidget)
Actions = Mapping[str, QAction]  # by the id of their command


def configured(widget: _Widget, **properties: object) -> _Widget:
    for name, value in properties.items():
        known = widget.setProperty(name, value)
        assert known, name
    return widget


def label(text: str = "", *, wrap: bool = False, faint: bool = False, bold: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    widget.setText(text)
    if faint:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        font = widget.font()
        font.setBold(True)
        widget.setFont(font)
    return widget


class ElidedLabel(QLabel):
    """One line of plain text, cut short where there is no room for it."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.shorter_texts: list[str] = []  # the first that fits is shown rather than a part of the text

    @property
    def shown_text(self) -> str:
        metrics = self.fontMetrics()
        texts = [self.text(), *self.shorter_texts]
        text = next((each for each in texts if metrics.horizontalAdvance(each) < self.width()), texts[-1])
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, self.width())

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(2, 0)  # eliding counts parts of pixels too

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, self.shown_text)


def wrapped_height(metrics: QFontMetrics, width: int, text: str) -> int:
    return metrics.boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, text or " ").height()


def tooltip(*lines: str) -> str:
    text = "<br>".join(escape(line) for line in lines if line)
    return f"<qt>{text}</qt>" if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def button(text: str, tip: str) -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip)
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return widget


def action_button(action: QAction, text: str) -> QPushButton:
    widget = button(text, action.toolTip())
    widget.setEnabled(action.isEnabled())
    widget.clicked.connect(action.trigger)
    action.enabledChanged.connect(widget.setEnabled)
    return widget


@contextmanager
def laid_out_once(layout: QLayout) -> Iterator[None]:
    """Qt lays a widget and all around it out anew for each child that is shown. This puts that off to the end."""
    layout.setEnabled(False)
    try:
        yield
    finally:
        layout.setEnabled(True)
        layout.activate()


def row_of(*widgets: QWidget, margin: int = 3) -> QHBoxLayout:
    layout = QHBoxLayout()
    layout.setContentsMargins(margin, 0, margin, margin)
    layout.setSpacing(3)
    for widget in widgets:
        layout.addWidget(widget, stretch=1)
    return layout


def stacked(*widgets: QWidget, growing: QWidget) -> QWidget:
    """One above the other, without margins."""
    stack = QWidget()
    column = QVBoxLayout(stack)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for widget in widgets:
        column.addWidget(widget)
    column.setStretchFactor(growing, 1)
    return stack
