"""The plan as a list, like the thesis's Table 3.4. It keeps in step with the playhead."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QCheckBox

from tusp_core.analysis.concessions import concessions_of_move, sentence_of
from tusp_core.analysis.instructions import move_up_order, move_up_warning
from tusp_core.analysis.move_ups import Job, MoveUp
from tusp_core.analysis.narration import in_brief, train_of
from tusp_core.check import Concession
from tusp_core.model import Activity, Move, Service, TrackEnd
from tusp_core.model.words import clock, counted, train_name
from tusp_gui.views.descriptions import describe_activity
from tusp_gui.widgets.basics import label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot

_REMEDY = "Send one of the trains to another track, or put a price on moving up in the site rules and solve again."
_MAY_BREAK = "+\u200b"  # so that a long train's name wraps between its units


def _what(activity: Activity) -> str:
    """An arrival and a departure have the marks that they have in the chart."""
    brief = in_brief(activity)
    if isinstance(activity, Move) and activity.arrival:
        return f"▲ In as {activity.arrival}: {brief}"
    if isinstance(activity, Move) and activity.departure:
        return f"▽ Out as {activity.departure}: {brief}"
    return brief


def _lines(snapshot: Snapshot, start: int, train: str, driver: int | None, what: str) -> list[str]:
    """The time, the train and who drives it; and under that, what it does."""
    rules = snapshot.scenario.rules
    first_line = f"{clock(start, seconds=False)}  {train.replace('+', _MAY_BREAK)}"
    if driver and (rules.moves_at_once or rules.driver(driver).name):
        first_line += f" · {rules.driver_name(driver)}"
    return [f"{first_line}\n{what}"]


def _tip(activity: Activity, given_up: list[Concession]) -> str:
    return " ".join([*describe_activity(activity), *map(sentence_of, given_up)])


def _activity_rows(snapshot: Snapshot, with_services: bool) -> Iterator[tuple[Activity, Row]]:
    troubled = {fault.activity for fault in snapshot.conflicts}
    for index, activity in enumerate(snapshot.activities):
        if isinstance(activity, Service) and not with_services:
            continue
        given_up = concessions_of_move(snapshot.concessions, activity) if isinstance(activity, Move) else []
        what = _what(activity)
        if index in troubled:
            what = f"⚠ {what}"
        elif given_up:
            what = f"{'◇' if all(map(snapshot.is_settled, given_up)) else '◆'} {what}"
        driver = snapshot.report.driver_of.get(index)
        cells = _lines(snapshot, activity.start, train_of(activity), None if driver is None else driver + 1, what)
        tip = partial(_tip, activity, given_up)
        yield activity, Row(activity, cells, tip, colour=current_theme().conflict if index in troubled else None)


def _move_up_row(snapshot: Snapshot, move_up: MoveUp, ends: dict[TrackEnd, str]) -> Row:
    train = train_name(move_up.units)
    what = f"Move up on {move_up.track}"
    tip = f"{train} is moved up on track {move_up.track}: {move_up_order(move_up, ends)}."
    if move_up.is_booked:
        return Row(move_up, _lines(snapshot, move_up.start, train, move_up.driver, what), tip)
    cells = _lines(snapshot, move_up.start, train, None, f"⚠ {what}: no time for it")
    return Row(move_up, cells, f"{move_up_warning(move_up)} {_REMEDY}", colour=current_theme().risk)


class MovementsPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.table = Table("Movements", ["Movement"], "No plan yet.")
        self.warning = label(wrap=True, bold=True)
        self.with_services = QCheckBox("Show services")
        self.with_services.setToolTip("List cleaning and other tasks between the movements")
        self._listed: list[Job] = []
        self._marked: Job | None = None
        self.warning.setMargin(3)
        self.warning.setToolTip(_REMEDY)
        self.warning.hide()
        self.column.addWidget(self.table)
        self.column.addWidget(self.warning)
        self.column.addLayout(row_of(self.with_services))
        self.table.offer_menu(workspace)
        self.table.picked.connect(self._pick)
        self.table.verticalScrollBar().rangeChanged.connect(self._keep_in_view, Qt.ConnectionType.QueuedConnection)
        self.with_services.toggled.connect(self.invalidate)
        self.with_services.toggled.connect(workspace.playback.set_with_services)
        workspace.playhead.moved.connect(self._follow_playhead)

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        move_ups = snapshot.move_ups if snapshot.has_plan else []
        ends = snapshot.lines.end_names if move_ups else {}
        rows: list[tuple[Job, Row]] = [(each, _move_up_row(snapshot, each, ends)) for each in move_ups]
        rows += _activity_rows(snapshot, self.with_services.isChecked())
        rows.sort(key=lambda pair: pair[0].start)
        self._listed = [job for job, _ in rows]
        self.table.when_empty = "This plan has no movements." if snapshot.has_plan else "No plan yet."
        self.table.fill(row for _, row in rows)
        unbooked = sum(not move_up.is_booked for move_up in move_ups)
        self.warning.setText(f"⚠ The plan leaves no time for {counted(unbooked, 'move-up')}.")
        self.warning.setVisible(unbooked > 0)

    @Slot()
    def _keep_in_view(self) -> None:
        """The rows wrap, so their heights change with the panel's width."""
        if self.table.chosen():
            self.table.scrollTo(self.table.currentIndex())

    @Slot(object)
    def _pick(self, job: Job) -> None:
        if isinstance(job, MoveUp):
            self.workspace.selector.pick_units(job.units, job.start)
            self.workspace.playhead.seek(job.start)
        else:
            self.workspace.selector.pick_activity(job)

    def show_selection(self) -> None:
        self._marked = None
        self._follow_playhead()

    @Slot()
    def _follow_playhead(self) -> None:
        time = self.workspace.playhead.time
        picked: Job | None = self.workspace.selector.selection.activity
        if picked is None or not picked.start <= time <= picked.end or picked not in self._listed:
            picked = next(
                (each for each in reversed(self._listed) if each.start <= time and not isinstance(each, Service)), None
            )
        if picked is not self._marked or picked is None:
            self._marked = picked
            self._show_what_follows(picked)
            self.table.mark(picked)

    def _show_what_follows(self, job: Job | None) -> None:
        """Not under the pointer, where the rows have to stay put."""
        if job is not None and not self.table.underMouse():
            following = min(self._listed.index(job) + 1, len(self._listed) - 1)
            self.table.scrollTo(self.table.model().index(following, 0))
