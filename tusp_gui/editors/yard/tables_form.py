"""All tracks and all facilities as two tables."""

from PySide6.QtWidgets import QTabWidget

from tusp_core.formats.yard_tables import TableError, facility_table, track_table, with_tables
from tusp_core.model import Project
from tusp_gui.dialogs.questions import Form, window_of
from tusp_gui.editors.yard.changes import Edited, change_yard, offer_room_for_buildings
from tusp_gui.editors.yard.grids import marking_faults, pasting_grid
from tusp_gui.workspace import Workspace

_INTRODUCTION = (
    "Type in the cells, or paste from a spreadsheet. A pasted table with headings finds its own columns, and its rows "
    "go to the tracks of their names; rows with new names rename the remaining tracks in order. "
    "One copied cell fills all that are selected. A new row adds a facility, and an emptied one removes it."
)


class TablesForm(Form):
    def __init__(self, workspace: Workspace, project: Project) -> None:
        super().__init__(window_of(workspace), "Tracks and facilities", _INTRODUCTION)
        self._project = project
        self.tracks = pasting_grid("Tracks", track_table(project.scenario))
        self.facilities = pasting_grid("Facilities", facility_table(project.scenario.yard))
        self.tabs = QTabWidget()
        self.tabs.addTab(self.tracks, "&Tracks")
        self.tabs.addTab(self.facilities, "&Facilities and crews")
        self.tabs.currentChanged.connect(lambda: self.tabs.currentWidget().setFocus())
        self.fields.addRow(self.tabs)
        self.tracks.setFocus()
        self.resize(1000, 560)

    def read(self) -> Edited:
        try:
            with marking_faults([self.tracks, self.facilities]):
                return with_tables(self._project, self.tracks.table, self.facilities.table)
        except TableError as error:
            self.tabs.setCurrentWidget(self.tracks if error.table is self.tracks.table else self.facilities)
            raise


def edit_tables(workspace: Workspace) -> None:
    workspace.solving.finish()
    before = workspace.document.project
    form = TablesForm(workspace, before)
    if edited := form.ask(form.read):
        change_yard(workspace, "Edit the tracks and facilities", lambda *_: edited)
        if edited[0].scenario.yard.facilities != before.scenario.yard.facilities and not edited[1]:
            offer_room_for_buildings(workspace)
