"""Choosing the parts and the paper of the pack, with a preview; then printing or saving it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, Slot
from PySide6.QtGui import QPageSize
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
)

from tusp_core.formats.handover import Framing, PackPart, Paper
from tusp_core.model.words import clock, counted
from tusp_gui.dialogs.questions import window_of
from tusp_gui.export.choices import store_choices, stored_choices
from tusp_gui.export.document import pack_pages
from tusp_gui.export.exporting import save_as
from tusp_gui.export.pages import PAPER_SIZES, Page
from tusp_gui.export.preview import Preview
from tusp_gui.export.printing import send_to_printer
from tusp_gui.widgets.basics import configured, label
from tusp_gui.widgets.table import Row, Table
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.jobs import Inquiry

_PARTS = {
    PackPart.BERTHING: ("&Berthing list", "Road by road in standing order, with the verdict and the closures"),
    PackPart.MATCHING: ("&Matching", "The units of each departure"),
    PackPart.YARD: ("&Yard", "The map, at the moment of the berthing list"),
    PackPart.CHART: ("C&hart", "The track occupation in the hours in use"),
    PackPart.DRIVERS: ("A sheet per &driver", "Every job in order, with the walks between them"),
    PackPart.FACILITIES: ("A sheet per &facility", "The units that need its work"),
}
_SIZE = QSize(1120, 860)
_CHOICES_WIDTH = 290


class PrintDialog(QDialog):
    """It holds the plan as it was when it opened, so that what is printed is what was seen."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(window_of(workspace))
        self.setWindowTitle("Print")
        self._workspace = workspace
        self._snapshot = replace(workspace.snapshot, before=None)
        self._layout_job = Inquiry(workspace)
        self._chosen: Callable[[], None] | None = None
        self.buttons: dict[str, QPushButton] = {}
        self.parts = {part: configured(QCheckBox(title), toolTip=tip) for part, (title, tip) in _PARTS.items()}
        self.paper = QComboBox()
        self.lists = QComboBox()
        self.moment = QComboBox()
        self.contents = Table("Pages", ["Page", "Title"])
        self.count = label(faint=True, wrap=True)
        self.preview = Preview()
        self._fill_in(stored_choices())
        self._arrange()
        for box in self.parts.values():
            box.toggled.connect(self._lay_out)
        for choice in (self.paper, self.lists, self.moment):
            choice.currentIndexChanged.connect(self._lay_out)
        self.contents.picked.connect(self.preview.go_to)
        self.preview.page_changed.connect(self.contents.mark)
        self._layout_job.answered.connect(self._show)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * 0.92))
        self._lay_out()

    def _fill_in(self, framing: Framing) -> None:
        for part, box in self.parts.items():
            box.setChecked(part in framing.parts)
        for paper in Paper:
            self.paper.addItem(QPageSize.name(PAPER_SIZES[paper]), paper.value)
        self.paper.setCurrentIndex(self.paper.findData(framing.paper.value))
        self.lists.addItem("Upright", False)
        self.lists.addItem("On their side", True)
        self.lists.setCurrentIndex(self.lists.findData(framing.landscape))
        playhead = int(self._workspace.playhead.time)
        self.moment.addItem("When the site is fullest", None)
        self.moment.addItem(f"At the playhead, {clock(playhead, seconds=False)}", playhead)

    def _arrange(self) -> None:
        fields = QFormLayout()
        fields.addRow("P&aper", self.paper)
        fields.addRow("&Lists", self.lists)
        fields.addRow("B&erthing", self.moment)
        choices = QVBoxLayout()
        choices.addWidget(label("Parts", bold=True))
        for box in self.parts.values():
            choices.addWidget(box)
        choices.addSpacing(8)
        choices.addLayout(fields)
        choices.addWidget(configured(self.contents, maximumWidth=_CHOICES_WIDTH), stretch=1)
        choices.addWidget(self.count)
        beside = QHBoxLayout()
        beside.addLayout(choices)
        beside.addWidget(self.preview, stretch=1)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        for name, title, work in (
            ("print", "&Print…", self._print),
            ("pdf", "&Save as PDF…", partial(self._save, ".pdf")),
            ("workbook", "Save as &workbook…", partial(self._save, ".xlsx")),
        ):
            button = buttons.addButton(title, QDialogButtonBox.ButtonRole.ActionRole)
            button.clicked.connect(partial(self._choose, work))
            self.buttons[name] = button
        column = QVBoxLayout(self)
        column.addLayout(beside, stretch=1)
        column.addWidget(buttons)
        self.buttons["print"].setDefault(True)  # only now, since it is the dialog that keeps the default

    @property
    def framing(self) -> Framing:
        return Framing(
            at=self.moment.currentData(),
            parts=frozenset(part for part, box in self.parts.items() if box.isChecked()),
            paper=Paper(self.paper.currentData()),
            landscape=self.lists.currentData(),
        )

    @property
    def is_ready(self) -> bool:
        return not self._layout_job.is_busy

    @Slot()
    def _lay_out(self) -> None:
        framing = self.framing
        snapshot = self._snapshot
        self.count.setText("Laying out the pages…")
        for button in self.buttons.values():
            button.setEnabled(False)
        self._layout_job.ask(lambda _: pack_pages(snapshot, framing))

    @Slot(object)
    def _show(self, pages: list[Page] | None) -> None:
        reason = "Tick a part to print." if pages is not None else "The pages could not be laid out; the log says why."
        pages = pages or []
        self.preview.show_pages(pages, reason)
        self.contents.fill(Row(place, [str(place + 1), page.title], page.title) for place, page in enumerate(pages))
        self.count.setText(counted(len(pages), "page"))
        for button in self.buttons.values():
            button.setEnabled(bool(pages))

    def _choose(self, work: Callable[[], None]) -> None:
        self._chosen = work
        self.accept()

    def _print(self) -> None:
        send_to_printer(self._workspace, self.preview.pages, self.framing.paper)

    def _save(self, suffix: str) -> None:
        save_as(self._workspace, self._snapshot, [suffix], self.framing)

    def run(self) -> None:
        self.exec()
        self._layout_job.cancel()
        if self._chosen:
            store_choices(self.framing)
            self._chosen()
        self.deleteLater()
