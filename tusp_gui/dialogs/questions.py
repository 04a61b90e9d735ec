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

_Widget = TypeVar("_Widget", bound=QWidget)
_Answer = TypeVar("_Answer")
_CHOOSER_SIZE = QSize(440, 320)  # wide enough for its title


def ask(parent: QWidget, title: str, text: str, answers: Sequence[str], *, escape: int = -1) -> str:
    """The first answer is the default; `escape` is the place of the one that Esc gives."""
    box = QMessageBox(QMessageBox.Icon.Question, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[escape])
    box.exec()
    answer = next(
        (answer for answer, button in zip(answers, buttons, strict=True) if button is box.clickedButton()),
        answers[escape],
    )
    box.deleteLater()
    return answer


def choose(parent: QWidget, title: str, prompt: str, options: Sequence[str]) -> int | None:
    dialog = configured(QInputDialog(parent), windowTitle=title)
    dialog.setLabelText(prompt)
    dialog.setComboBoxItems(list(options))
    dialog.setOption(QInputDialog.InputDialogOption.UseListViewForComboBoxItems)
    dialog.resize(_CHOOSER_SIZE)
    chosen = options.index(dialog.textValue()) if dialog.exec() and dialog.textValue() in options else None
    dialog.deleteLater()
    return chosen


class Form(QDialog):
    """A few fields. What is wrong with them shows in the dialog, which stays open."""

    def __init__(self, parent: QWidget, title: str, introduction: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.fields, self.problem = QFormLayout(), label(wrap=True, bold=True)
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
