"""Takes a yard from a map extract: the map, the schematic that comes of it, and what was guessed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from tusp_core.formats.new_site import yard_in_words
from tusp_core.formats.osm import project_of
from tusp_core.formats.osm.ends import SiteEnd
from tusp_core.formats.osm.rails import Rails
from tusp_core.formats.osm.survey import Guess, MappedYard, Survey
from tusp_core.geometry.lines import YardLines
from tusp_core.model import InputError, Point, Project
from tusp_core.model.words import capitalised
from tusp_gui.dialogs.questions import window_of
from tusp_gui.editors.yard.map_view import MapView
from tusp_gui.views.yard.labels import paint_labels, place_labels
from tusp_gui.views.yard.site import paint_site
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.basics import configured, label
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Inquiry

_MARKING = "Click a small circle to make it a gateway, or a green square to unmark it. Drag to move; the wheel zooms."
_OUTLINING = "Drag a box round the site, or click its corners and then the first one again."


@dataclass(frozen=True)
class _Answer:
    survey: Survey | None = None
    mapped: MappedYard | None = None
    refusal: str = ""


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines: YardLines | None = None
        self.setAccessibleName("Schematic")
        self.setMinimumHeight(120)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.lines:
                viewport = Viewport.fitting(self.lines.drawing, self.rect().toRectF(), 30)
                paint_site(painter, self.lines, viewport, theme)
                paint_labels(painter, place_labels(self.lines, viewport), None, viewport, theme)


class MapDialog(QDialog):
    def __init__(self, workspace: Workspace, rails: Rails, path: Path) -> None:
        super().__init__(window_of(workspace))
        self._rails = rails
        self._path = path
        self._survey: Survey | None = None
        self._marked: list[SiteEnd] | None = None  # None leaves the gateways to the guess
        self.inquiry = Inquiry(workspace)
        self.map = MapView(rails)
        self.preview = _Preview()
        self.name = QLineEdit()
        self.outline = configured(QPushButton("&Outline the site"), checkable=True, toolTip=_OUTLINING)
        self.whole = configured(QPushButton("&Whole extract"), toolTip="Drop the outline, and show all the rails")
        self.running_lines = QCheckBox("Include &running lines")
        self.running_lines.setToolTip("Also take lines inside the outline that the map does not tag as sidings")
        self.summary = label(wrap=True, bold=True)
        self.guesses = Table("Guesses", ["Guess"])
        self._hint = label(_MARKING, wrap=True, faint=True)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use = self._buttons.addButton("&Confirm and use this yard", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self.inquiry.cancel)
        self.inquiry.answered.connect(self._show)
        self.outline.toggled.connect(self._begin_outline)
        self.whole.clicked.connect(lambda: self._set_outline(()))
        self.running_lines.clicked.connect(lambda: self._set_outline(self.map.outline))
        self.map.outlined.connect(self._set_outline)
        self.map.end_clicked.connect(self._toggle_gateway)
        self.guesses.picked.connect(self._point_out)
        self._set_outline(())

    def _lay_out(self) -> None:
        self.setWindowTitle(f"A yard from {self._path.name}")
        bar = QHBoxLayout()
        for widget in (self.outline, self.whole, self.running_lines):
            bar.addWidget(widget)
        bar.addWidget(self._hint, stretch=1)
        pictures = QSplitter(Qt.Orientation.Vertical)
        pictures.addWidget(self.map)
        pictures.addWidget(self.preview)
        pictures.setSizes([380, 240])
        side = QVBoxLayout()
        name_label = label("Name of the site")
        side.addWidget(name_label)
        side.addWidget(configured(self.name, accessibleName=name_label.text()))
        side.addWidget(self.summary)
        side.addWidget(
            label("What was guessed. Pick a line to see it on the map; the yard editor changes it.", wrap=True)
        )
        side.addWidget(self.guesses, stretch=1)
        panel = configured(QWidget(), minimumWidth=330, maximumWidth=330)
        panel.setLayout(side)
        body = QHBoxLayout()
        body.addWidget(pictures, stretch=1)
        body.addWidget(panel)
        column = QVBoxLayout(self)
        column.addLayout(bar)
        column.addLayout(body, stretch=1)
        column.addWidget(self._buttons)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)
        self.resize(1240, 700)

    @Slot(bool)
    def _begin_outline(self, is_on: bool) -> None:
        self.map.begin_outline(is_on)
        self._hint.setText(_OUTLINING if is_on else _MARKING)
        self.map.setFocus()

    def _set_outline(self, corners: Sequence[Point]) -> None:
        self.outline.setChecked(False)
        self.map.outline = corners
        self.map.ends = self.map.gateways = ()
        self.map.show_area(corners)
        self._survey = None
        self._marked = None
        self._ask()

    @Slot(object)
    def _toggle_gateway(self, end: SiteEnd) -> None:
        marked = list(self.map.gateways)
        self._marked = [other for other in marked if other != end] if end in marked else [*marked, end]
        self.map.gateways = self._marked
        self._ask()

    def _ask(self) -> None:
        known = self._survey
        marked = self._marked
        outline = self.map.outline
        running_lines = self.running_lines.isChecked()
        rails = self._rails

        def work(_job: object) -> _Answer:
            try:
                survey = known or Survey(rails, outline, running_lines=running_lines)
                return _Answer(survey, survey.yard(marked))
            except InputError as error:
                return _Answer(known, refusal=str(error))

        self.use.setEnabled(False)
        self.summary.setText("Measuring…")
        self.map.update()
        self.inquiry.ask(work)

    @Slot(object)
    def _show(self, answer: _Answer | None) -> None:
        answer = answer or _Answer(refusal="these rails cannot be made into a yard; outline another part")
        mapped = self.map.mapped = answer.mapped
        self._survey = answer.survey
        self.map.marks = ()
        if answer.survey:
            self.map.ends = answer.survey.ends
            self.map.gateways = answer.survey.likely_gateways if self._marked is None else self._marked
        self.preview.lines = YardLines(mapped.yard, mapped.schematic) if mapped else None
        self.summary.setText(f"{capitalised(yard_in_words(mapped.yard) if mapped else answer.refusal)}.")
        warning = icon("conflict", current_theme().risk)
        guesses = mapped.guesses if mapped else ()
        self.guesses.fill(
            Row(guess, [guess.text], icon=warning if guess.is_warning else icon("info")) for guess in guesses
        )
        self.use.setEnabled(bool(mapped))
        if mapped:
            if not self.name.placeholderText() and not self.map.outline:  # the first answer; an extract may be wide
                self.map.show_area([point for shape in mapped.on_map.shapes.values() for point in shape])
            self.name.setPlaceholderText(project_of(mapped, self._path).name)
        elif not answer.survey:
            self.outline.setChecked(True)
        self.map.update()
        self.preview.update()

    @Slot(object)
    def _point_out(self, guess: Guess) -> None:
        self.map.marks = guess.points
        if not all(self.map.rect().toRectF().contains(self.map.pixel(point)) for point in guess.points):
            self.map.show_area(guess.points)
        self.map.update()

    def ask(self) -> tuple[Project, tuple[str, ...]] | None:
        """The project, and what was guessed."""
        is_accepted = self.exec()
        mapped = self.map.mapped
        self.deleteLater()
        if not (is_accepted and mapped):
            return None
        project = project_of(mapped, self._path)
        return replace(project, name=self.name.text().strip() or project.name), mapped.notes
