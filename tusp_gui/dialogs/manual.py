"""Shows the manual that is installed with the program."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextCursor, QTextDocument
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QTextBrowser,
    QTextEdit,
    QVBoxLayout,
    QWidget,
)

from tusp_gui.widgets.basics import configured
from tusp_gui.widgets.theme import current_theme, tint

PAGES = {
    "planners-guide.md": "Planner's guide",
    "your-yard.md": "Your own yard",
    "printing.md": "Printing the pack",
    "timetables.md": "Timetables",
    "drivers.md": "Drivers",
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
_SIDE_WIDTH = 230
_SHORTEST_SEARCH = 2


def _path_of(page: str) -> Path:
    return Path(str(files("tusp_manual")), page)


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


@dataclass(frozen=True)
class _Hit:
    page: str
    heading: str
    count: int
    earlier: int  # how often the words occur on the page before this section


@cache
def _sections(page: str) -> list[tuple[str, str]]:
    """Each heading with its text, as it reads on the screen."""
    document = QTextDocument()
    document.setMarkdown(_path_of(page).read_text(encoding="utf-8"))
    sections = [(PAGES[page], "")]
    for block in map(document.findBlockByNumber, range(document.blockCount())):
        if block.blockFormat().headingLevel() > 1:
            sections.append((block.text(), ""))
        heading, text = sections[-1]
        sections[-1] = heading, f"{text}\n{block.text()}"
    return sections


def _search(words: str) -> list[_Hit]:
    """Sections with the words in their heading come first."""
    words = words.lower()
    hits = []
    for page in PAGES:
        earlier = 0
        for heading, text in _sections(page):
            if count := text.lower().count(words):
                hits.append(_Hit(page, heading, count, earlier))
                earlier += count
    return sorted(hits, key=lambda hit: words not in hit.heading.lower())


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual")
        self._hits: list[_Hit] = []
        self.search = configured(QLineEdit(), placeholderText="Search (Ctrl+F)", clearButtonEnabled=True)
        self.contents = configured(QListWidget(), accessibleName="Contents")
        self.results = configured(QListWidget(), accessibleName="Search results", wordWrap=True, visible=False)
        self.page = configured(_Page(), accessibleName="Page", openExternalLinks=True)
        self.page.document().setDocumentMargin(16)
        self.contents.addItems(list(PAGES.values()))
        side = QVBoxLayout()
        for widget in (self.search, self.contents, self.results):
            widget.setFixedWidth(_SIDE_WIDTH)
            side.addWidget(widget)
        row = QHBoxLayout(self)
        row.addLayout(side)
        row.addWidget(self.page, stretch=1)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.search.textChanged.connect(self._list_hits)
        self.search.returnPressed.connect(self._next_hit)
        self.results.currentRowChanged.connect(self._show_hit)
        self.contents.currentRowChanged.connect(self._open)
        self.page.sourceChanged.connect(self._follow)
        self.contents.setCurrentRow(0)
        self.resize(1130, 660)

    def _open(self, row: int) -> None:
        name = list(PAGES)[row]
        if self.page.source().fileName() != name:
            self.page.setSource(QUrl.fromLocalFile(_path_of(name)))

    def _follow(self, source: QUrl) -> None:
        if source.fileName() in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(source.fileName()))

    def _list_hits(self) -> None:
        words = self.search.text().strip()
        is_searching = len(words) >= _SHORTEST_SEARCH
        self.results.clear()
        self.page.setExtraSelections([])
        self._hits = _search(words) if is_searching else []
        self.results.addItems([f"{hit.heading} ({hit.count})\n{PAGES[hit.page]}" for hit in self._hits])
        if not self._hits:
            self.results.addItem("Nothing found. Try one word, or a part of it.")
        self.results.setVisible(is_searching)
        self.contents.setVisible(not is_searching)
        self.results.setCurrentRow(0 if self._hits else -1)

    def _next_hit(self) -> None:
        if self._hits:
            self.results.setCurrentRow((self.results.currentRow() + 1) % len(self._hits))

    def _show_hit(self, row: int) -> None:
        if not 0 <= row < len(self._hits):
            return
        hit = self._hits[row]
        self._open(list(PAGES).index(hit.page))
        document = self.page.document()
        marks = []
        cursor = QTextCursor(document)
        while not (cursor := document.find(self.search.text().strip(), cursor)).isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = cursor
            mark.format.setBackground(tint(current_theme().risk, 0.35))
            marks.append(mark)
        self.page.setExtraSelections(marks)
        if hit.earlier < len(marks):
            self.page.moveCursor(QTextCursor.MoveOperation.End)  # so that the place comes to lie at the top
            self.page.setTextCursor(marks[hit.earlier].cursor)
