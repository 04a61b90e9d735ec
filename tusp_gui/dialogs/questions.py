"""Small questions to the planner."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QInputDialog,
    QLineEdit,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from tusp_core.model import InputError
from tusp_core.model.words import capitalised
from tusp_gui.widgets.basics import configured, label
from tusp_gui.workspace import Workspace

_Widget = TypeVar("_Widget", bound=QWidget)
_Answer = TypeVar("_Answer")
_CHOOSER_SIZE = QSize(440, 320)  # wide enough for its title


def window_of(workspace: Workspace) -> QWidget:
    """The parent for a command's dialogs."""
    window = workspace.parent()
    assert isinstance(window, QWidget)
    return window


def ask(parent: QWidget, title: str, text: str, answers: Sequence[str], *, escape: int = -1) -> str:
    """The first answer is the default; `escape` is the place of the one that Esc gives."""
    box = QMessageBox(QMessageBox.Icon.Question, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[escape])
    box.exec()
    clicked = [answer for answer, button in zip(answers, buttons, strict=True) if button is box.clickedButton()]
    box.deleteLater()
    return clicked[0] if clicked else answers[escape]


def choose(parent: QWidget, title: str, prompt: str, options: Sequence[str]) -> int | None:
    dialog = configured(QInputDialog(parent), windowTitle=title)
    dialog.setLabelText(prompt)
    dialog.setComboBoxItems(list(options))
    dialog.setOption(QInputDialog.InputDialogOption.UseListViewForComboBoxItems)
    dialog.resize(_CHOOSER_SIZE)
    accepted = dialog.exec()
    text = dialog.textValue()
    dialog.deleteLater()
    return options.index(text) if accepted and text in options else None


class Form(QDialog):
    """A few fields. What is wrong with them shows in the dialog, which stays open."""

    def __init__(self, parent: QWidget, title: str, introduction: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.fields = QFormLayout()
        self.problem = label(wrap=True, bold=True)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._read: Callable[[], object] = lambda: None
        column = QVBoxLayout(self)
        if introduction:
            column.addWidget(label(introduction, wrap=True))
        column.addLayout(self.fields, stretch=1)
        column.addWidget(self.problem)
        column.addWidget(self._buttons)
        self.problem.hide()
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def field(self, name: str, widget: _Widget) -> _Widget:
        self.fields.addRow(name, widget)
        if not self.focusWidget():  # or typing would go to the OK button, which was there first
            widget.setFocus()
        return widget

    def text(self, name: str, value: str, width: int = 200) -> QLineEdit:
        return self.field(name, configured(QLineEdit(value), minimumWidth=width))

    def accept(self) -> None:
        try:
            self._read()
        except InputError as error:
            self.problem.setText(f"{capitalised(str(error)).rstrip('.')}.")
            self.problem.show()
            return
        super().accept()

    def ask(self, read: Callable[[], _Answer]) -> _Answer | None:
        """`read` turns the fields into the answer, or raises an `InputError`."""
        self._read = read
        for field in self.findChildren(QLineEdit):
            if field is self.focusWidget():
                field.selectAll()
        answer = read() if self.exec() else None
        self.deleteLater()
        return answer


def ask_text(
    parent: QWidget, title: str, name: str, value: str = "", *, introduction: str = "", width: int = 200
) -> str:
    """One line; empty if the question is cancelled."""
    form = Form(parent, title, introduction)
    field = form.text(name, value, width)
    return form.ask(lambda: field.text().strip()) or ""
