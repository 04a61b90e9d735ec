"""Qt reads markup into labels and tooltips, and & into menus. These keep users' text as text."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel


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


def tooltip(*lines: str) -> str:
    return f"<qt>{'<br>'.join(escape(line) for line in lines if line)}</qt>" if any(lines) else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")
