"""The plan as a list, like the thesis's Table 3.4. It keeps in step with the playhead."""

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QCheckBox

from tusp_core.analysis.concessions import concessions_of_move, sentence_of
from tusp_core.analysis.narration import in_brief, train_of
from tusp_core.model import Activity, Move, Service
from tusp_core.model.words import clock
from tusp_gui.views.descriptions import describe_activity
from tusp_gui.widgets.basics import row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace


class MovementsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Movements", ["Start", "Train", "What"], "No plan yet.")
        self.with_services = QCheckBox("Show services")
        self.with_services.setToolTip("List cleaning and other tasks between the movements")
        self._listed: list[Activity] = []
        self._marked: Activity | None = None
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(self.with_services))
        self.table.offer_menu(workspace)
        self.table.picked.connect(workspace.selector.pick_activity)
        self.with_services.toggled.connect(self.invalidate)
        workspace.playhead.moved.connect(self._follow_playhead)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        red = current_theme().conflict
        troubled = {snapshot.activities[fault.activity] for fault in snapshot.conflicts if fault.activity is not None}
        self._listed = [
            each for each in snapshot.activities if self.with_services.isChecked() or not isinstance(each, Service)
        ]

        def row(activity: Activity) -> Row:
            given_up = concessions_of_move(snapshot.concessions, activity) if isinstance(activity, Move) else []
            what = in_brief(activity)
            if activity in troubled:
                what = f"⚠ {what}"
            elif given_up:
                what = f"{'◇' if all(each.accepted for each in given_up) else '◆'} {what}"
            cells = [clock(activity.start, seconds=False), train_of(activity), what]
            tip = " ".join([*describe_activity(activity), *map(sentence_of, given_up)])
            return Row(activity, cells, tip, colour=red if activity in troubled else None)

        self.table.fill(map(row, self._listed))
        self.table.setColumnWidth(
            1, min(self.table.columnWidth(1), self.fontMetrics().horizontalAdvance("0000+00000") + 6)
        )

    def show_selection(self) -> None:
        self._marked = None
        self._follow_playhead()

    @Slot()
    def _follow_playhead(self) -> None:
        time = self.workspace.playhead.time
        picked = self.workspace.selector.selection.activity
        if picked is None or picked.start != time or picked not in self._listed:
            picked = next(
                (each for each in reversed(self._listed) if each.start <= time and not isinstance(each, Service)), None
            )
        if picked is not self._marked or picked is None:
            self._marked = picked
            self.table.mark(picked)
