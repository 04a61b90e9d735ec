"""What the plan gives up, each in a sentence, with what the planner has accepted or forbidden."""

from tusp_core.analysis.concessions import sentence_of, topic_of
from tusp_core.analysis.summary import price_words
from tusp_core.check import Concession
from tusp_core.editing.rulings import ruling_words
from tusp_core.model import Ruling
from tusp_gui.widgets.basics import Actions, action_button, label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Row, Table
from tusp_gui.widgets.theme import concession_icon, current_theme, icon
from tusp_gui.workspace import Workspace

_MOST_LISTED = 200  # wrapped rows are slow to lay out
_BUTTONS = {
    "accept": "Accept",
    "forbid": "Not this one",
    "accept_all": "Accept all",
    "withdraw": "Withdraw",
    "edit_prices": "Prices…",
}


def _concession_row(concession: Concession, *, is_made: bool) -> Row:
    text = f"{sentence_of(concession)} Price {price_words(concession.price)}."
    if is_made:
        text += " This has happened."
    is_settled = concession.accepted or is_made
    colour = current_theme().faint if is_settled else None
    return Row(concession, [text], icon=concession_icon(settled=is_settled), colour=colour)


def _ruling_row(ruling: Ruling) -> Row:
    if not ruling.accepted:
        return Row(ruling, [f"You insist that {ruling_words(ruling)}."], icon=icon("forbidden"))
    text = f"Accepted, but not needed in this plan: {ruling_words(ruling)}."
    return Row(ruling, [text], icon=concession_icon(settled=True), colour=current_theme().faint)


class ConcessionsPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self.total = label(wrap=True, bold=True)
        self.total.setContentsMargins(6, 2, 6, 2)
        self.table = Table("Concessions", ["Concession"])
        self.buttons = {name: action_button(actions[name], text) for name, text in _BUTTONS.items()}
        accept, forbid, *others = self.buttons.values()
        self.column.addWidget(self.total)
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(accept, forbid))
        self.column.addLayout(row_of(*others))
        self.table.offer_menu(workspace)
        self.table.picked.connect(self._pick)

    def _pick(self, subject: object) -> None:
        if isinstance(subject, Concession):
            self.workspace.selector.pick_concession(subject)
        elif isinstance(subject, Ruling):
            self.workspace.selector.pick_ruling(subject)

    def _total(self) -> str:
        snapshot = self.workspace.snapshot
        if not snapshot.concessions:
            return ""
        price = price_words(sum(concession.price for concession in snapshot.concessions))
        if not snapshot.open_concessions:
            return f"Price {price} · {'nothing to decide' if snapshot.made_concessions else 'all accepted'}"
        if snapshot.conflicts:
            return f"Price {price} · repair the plan before you accept anything"
        return f"Price {price} · {len(snapshot.open_concessions)} of {len(snapshot.concessions)} to decide"

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        self.total.setText(self._total())
        self.total.setVisible(bool(snapshot.concessions))
        self.table.when_empty = "This plan gives nothing up." if snapshot.has_plan else "No plan yet."
        rulings = snapshot.scenario.timetable.rulings
        topics = set(map(topic_of, snapshot.concessions))
        rows = [_ruling_row(ruling) for ruling in rulings if not ruling.accepted]
        rows += [
            _concession_row(each, is_made=each in snapshot.made_concessions)
            for each in snapshot.concessions[:_MOST_LISTED]
        ]
        if len(snapshot.concessions) > _MOST_LISTED:
            rows.append(Row(None, [f"And {len(snapshot.concessions) - _MOST_LISTED} more."]))
        rows += [_ruling_row(ruling) for ruling in rulings if ruling.accepted and ruling.topic not in topics]
        self.table.fill(rows)

    def show_selection(self) -> None:
        selection = self.workspace.selector.selection
        self.table.mark(selection.concession or selection.ruling)
