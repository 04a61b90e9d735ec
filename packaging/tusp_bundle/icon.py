"""The application's icon in the formats that Windows and macOS want."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from tusp_bundle.identity import NAME, icon_source

_SUFFIXES = {"win32": ".ico", "darwin": ".icns"}
_SIZE = 1024  # the largest that an .icns holds; Pillow derives the smaller ones


def write_icon(folder: Path, platform: str) -> Path | None:
    """None where a program holds no icon: on Linux the desktop entry names the SVG."""
    if platform not in _SUFFIXES:
        return None
    image = QImage(_SIZE, _SIZE, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(icon_source())).render(painter)
    path = folder / (NAME + _SUFFIXES[platform])
    Image.frombytes("RGBA", (_SIZE, _SIZE), bytes(image.constBits())).save(path)
    return path
