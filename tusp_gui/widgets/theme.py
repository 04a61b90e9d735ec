"""Colours and icons, light and dark. Red is for conflicts alone."""

import threading
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication, QIcon, QPainter, QPalette, QPen, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QToolTip

from tusp_core.formats.resources import resource_path

TRAIN_TEXT = "#12181f"


@dataclass(frozen=True)
class Theme:
    window: str
    paper: str
    stripe: str
    rule: str
    text: str
    faint: str
    rail: str
    facility: str
    accent: str
    valid: str
    conflict: str
    pressed: str
    risk: str
    concession: str


LIGHT = Theme(
    window="#f0f2f5",
    paper="#ffffff",
    stripe="#f5f7fa",
    rule="#d9dee5",
    text="#1b232d",
    faint="#5d6877",
    rail="#4a5563",
    facility="#dfe9e4",
    accent="#1d62c9",
    valid="#17794a",
    conflict="#d3222f",
    pressed="#c4dafa",
    risk="#b45309",
    concession="#8a2fb8",
)
DARK = Theme(
    window="#23272e",
    paper="#191c21",
    stripe="#1f2329",
    rule="#363c46",
    text="#e4e8ee",
    faint="#9aa5b4",
    rail="#97a3b3",
    facility="#2b3b37",
    accent="#6aa9ff",
    valid="#4cc38a",
    conflict="#ff6b70",
    pressed="#2f4f7d",
    risk="#f59e0b",
    concession="#d79bff",
)
_DARK_LINES = "#566070"


def current_theme() -> Theme:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def tint(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def pen(colour: str | QColor, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def font(pixels: float, *, bold: bool = False) -> QFont:
    result = QGuiApplication.font()
    result.setPixelSize(max(1, round(pixels)))
    result.setBold(bold)
    return result


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.paper, (role.Base, role.ToolTipBase, role.HighlightedText)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.faint, (role.PlaceholderText,)),
        (theme.rule, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, tint(theme.faint, 0.6))
    return palette


def apply_theme(choice: str) -> None:
    """The choice is light, dark or system."""
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = DARK if choice == "dark" or (choice != "light" and system_is_dark) else LIGHT
    QApplication.setPalette(_palette(theme))
    QToolTip.setPalette(_palette(theme))
    # Fusion derives outlines from the window's colour, and a pressed tool's face from the button's.
    # In the dark that leaves them invisible, so these widgets get colours of their own.
    outline = theme.rail if theme is DARK else theme.window
    lines = _DARK_LINES if theme is DARK else theme.window
    for kind, role, colour in (
        ("QCheckBox", QPalette.ColorRole.Window, outline),
        ("QListWidget", QPalette.ColorRole.Window, outline),
        ("QSlider", QPalette.ColorRole.Window, lines),
        ("QToolButton", QPalette.ColorRole.Button, theme.pressed),
    ):
        palette = _palette(theme)
        palette.setColor(role, QColor(colour))
        QApplication.setPalette(palette, kind)  # type: ignore[arg-type]  # the stub wants bytes, Qt a str


def glyph(name: str, colour: str) -> QSvgRenderer:
    return _glyph(name, colour, threading.get_ident())


@cache
def _glyph(name: str, colour: str, _thread: int) -> QSvgRenderer:
    source = resource_path("icons", f"{name}.svg").read_text(encoding="utf-8")
    return QSvgRenderer(QByteArray(source.replace("currentColor", colour).encode()))


@cache
def _icon(name: str, colour: str) -> QIcon:
    result = QIcon()
    for size in (16, 20, 32, 40, 64, 128):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            glyph(name, colour).render(painter)
        result.addPixmap(pixmap)
    return result


def icon(name: str, colour: str | None = None) -> QIcon:
    return _icon(name, colour or current_theme().text)


def concession_icon(*, settled: bool) -> QIcon:
    theme = current_theme()
    return icon("accepted", theme.faint) if settled else icon("concession", theme.concession)
