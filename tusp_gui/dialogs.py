"""Small questions to the planner."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QMessageBox, QWidget

from tusp_gui.widgets import configured


def ask(parent: QWidget, title: str, text: str, answers: Sequence[str]) -> str:
    """The first answer is the default; the last is the one that Esc gives."""
    box = QMessageBox(QMessageBox.Icon.Question, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    answer = next(
        (answer for answer, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), answers[-1]
    )
    box.deleteLater()
    return answer


def choose(parent: QWidget, title: str, prompt: str, options: Sequence[str]) -> int | None:
    dialog = configured(QInputDialog(parent), windowTitle=title)
    dialog.setLabelText(prompt)
    dialog.setComboBoxItems(list(options))
    dialog.setOption(QInputDialog.InputDialogOption.UseListViewForComboBoxItems)
    chosen = options.index(dialog.textValue()) if dialog.exec() and dialog.textValue() in options else None
    dialog.deleteLater()
    return chosen
