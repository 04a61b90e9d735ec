"""What the timetable's editor and its import have in common: the findings under them, and leaving them."""

from collections.abc import Iterable

from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from tusp_core.analysis.summary import scenario_figures
from tusp_core.check import diagnose
from tusp_core.model import Scenario
from tusp_core.model.words import capitalised
from tusp_gui.dialogs.questions import ask
from tusp_gui.widgets.table import Row
from tusp_gui.widgets.theme import current_theme, icon

MOST_LISTED = 50


def problem_row(subject: object, words: str) -> Row:
    return Row(subject, [f"{capitalised(words)}."], icon=icon("conflict", current_theme().conflict))


def outcome_rows(scenario: Scenario | None, notes: Iterable[str]) -> list[Row]:
    rows = []
    if scenario:
        reasons = diagnose(scenario)
        figures = f"{scenario_figures(scenario)}."
        rows += [Row(None, [f"Impossible: {reason}"], icon=icon("conflict")) for reason in reasons]
        if reasons:
            rows.append(Row(None, [figures], icon=icon("info")))
        else:
            rows.append(Row(None, [f"{figures} Nothing is provably wrong."], icon=icon("valid", current_theme().valid)))
    return rows + [Row(None, [note], icon=icon("info")) for note in notes]


class TimetableSource(QDialog):
    """A dialog that yields a scenario. It is only accepted with one, and asks before it throws edits away."""

    use_button: QPushButton

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.scenario: Scenario | None = None
        self._is_edited = False

    def read(self) -> object:
        """Sets `scenario` from what has been entered."""
        raise NotImplementedError

    def accept(self) -> None:
        self.use_button.setFocus()  # ends the typing in a cell
        self.read()
        if self.scenario:
            super().accept()

    def _may_throw_away_edits(self) -> bool:
        answer = ask(self, "Unused edits", "Throw away your edits?", ["&Keep editing", "&Throw away"], escape=0)
        return answer != "&Keep editing"

    def reject(self) -> None:
        if not self._is_edited or self._may_throw_away_edits():
            super().reject()
