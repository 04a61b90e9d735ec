"""Asks for the project's name and date."""

from dataclasses import replace

from tusp_core.formats.spreadsheet.dates import parse_date
from tusp_core.model import Project
from tusp_core.model.calendar import date_words
from tusp_core.model.errors import require
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.workspace import Workspace

_INTRODUCTION = "The date is that of the first day. It gives times their weekday, and decides which opening hours hold."


def edit_name_and_date(workspace: Workspace) -> None:
    workspace.solving.finish()
    project = workspace.document.project
    scenario = project.scenario
    first_day = scenario.timetable.first_day
    form = Form(window_of(workspace), "Name and date", _INTRODUCTION)
    name = form.text("&Name", project.name, width=320)
    day = form.text("&Date", date_words(first_day) if first_day else "")
    day.setPlaceholderText("None; or such as 21 Dec 2026 or 2026-12-21")

    def read() -> Project:
        require(name.text().strip(), "give the project a name")
        timetable = replace(
            scenario.timetable, first_day=parse_date(day.text().strip()) if day.text().strip() else None
        )
        return replace(project, name=name.text().strip(), scenario=replace(scenario, timetable=timetable))

    if edited := form.ask(read):
        workspace.document.edit("Change the name and date", edited)
