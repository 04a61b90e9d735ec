"""Commands about the project as a whole."""

from tusp_gui.actions.command import Command
from tusp_gui.workspace import Workspace


def _edit_name_and_date(workspace: Workspace) -> None:
    from tusp_gui.editors.project_form import edit_name_and_date

    edit_name_and_date(workspace)


NAME_AND_DATE = Command(
    "name_and_date",
    "&Name and date…",
    "Ctrl+F3",
    "The project's name, and the date of its first day",
    _edit_name_and_date,
)
