"""Shows the manual that is installed with the program."""

from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from tusp_gui.widgets.basics import configured

PAGES = {
    "planners-guide.md": "Planner's guide",
    "printing.md": "Printing the pack",
    "timetables.md": "Timetables",
    "trainers-guide.md": "Trainer's guide",
    "capacity.md": "Capacity studies",
    "solver.md": "Rules and solver",
    "file-formats.md": "File formats",
    "published-files.md": "Published files",
    "command-line-and-api.md": "Command line and API",
    "installing.md": "Installing",
    "benchmarks.md": "Benchmarks",
    "architecture.md": "Architecture",
}
_PICTURE_WIDTH = 800


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Markdown cannot size a picture, so wide ones are given more pixels to the point."""
        resource = super().loadResource(kind, name)
        if not QUrl(name).path().endswith(".png"):
            return resource
        picture = QImage.fromData(resource)
        width = round(min(picture.width(), _PICTURE_WIDTH) * self.devicePixelRatioF())
        picture = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        return picture


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual")
        self.contents = configured(QListWidget(), accessibleName="Contents", maximumWidth=190)
        self.page = configured(_Page(), accessibleName="Page", openExternalLinks=True)
        self.page.document().setDocumentMargin(16)
        self.contents.addItems(list(PAGES.values()))
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.page, stretch=1)
        self.contents.currentRowChanged.connect(self._open)
        self.page.sourceChanged.connect(self._follow)
        self.contents.setCurrentRow(0)
        self.resize(1090, 660)

    def _open(self, row: int) -> None:
        name = list(PAGES)[row]
        if self.page.source().fileName() != name:
            self.page.setSource(QUrl.fromLocalFile(Path(str(files("tusp_manual")), name)))

    def _follow(self, source: QUrl) -> None:
        if source.fileName() in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(source.fileName()))
