"""The planner's word on concessions: accepting them, forbidding them, and taking either back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from tusp_core.analysis.concessions import topic_of
from tusp_core.check import Concession
from tusp_core.editing import rulings
from tusp_core.editing.happened import why_concession_is_made
from tusp_core.model import Plan, Project, Ruling, Scenario
from tusp_core.model.words import counted
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.selection import Selector
from tusp_gui.workspace.solving import Goal, Solving


@dataclass(frozen=True)
class _Refusal:
    ruling: Ruling
    before: Project
    scenario: Scenario  # with the ruling


class Conceding:
    def __init__(self, document: Document, selector: Selector, solving: Solving, messages: Messages) -> None:
        self._document = document
        self._selector = selector
        self._solving = solving
        self._messages = messages
        self._refusal: _Refusal | None = None  # for which a repair is under way
        solving.ended.connect(self._judge_repair)

    def _store(self, verb: str, scenario: Scenario) -> None:
        self._document.edit(verb, replace(self._document.project, scenario=scenario))

    def accept(self, concessions: Sequence[Concession]) -> None:
        verb = "Accept a concession" if len(concessions) == 1 else f"Accept {len(concessions)} concessions"
        with self._solving.paused():
            self._store(verb, rulings.accept(self._document.project.scenario, concessions))
        self._messages.clear()

    def accept_selected(self) -> None:
        """The next one that is open is then selected."""
        if concession := self._selector.selection.concession:
            self.accept([concession])
            self.pick_next(among=self._document.snapshot.open_concessions)

    def accept_all(self) -> None:
        self.accept(self._document.snapshot.open_concessions)

    def pick_next(self, among: Sequence[Concession]) -> None:
        listed = self._document.snapshot.concessions
        picked = self._selector.selection.concession
        start = listed.index(picked) + 1 if picked and picked in listed else 0
        if following := [each for each in (*listed[start:], *listed[:start]) if each in among]:
            self._selector.pick_concession(following[0])

    def forbid_selected(self) -> None:
        concession = self._selector.selection.concession
        if concession is None:
            return
        self._solving.finish()
        before = self._document.project
        if reason := why_concession_is_made(self._document.snapshot.report, concession, before.now):
            self._messages.warn(reason)
            return
        ruling = concession.ruling(accepted=False)
        scenario = rulings.forbid(before.scenario, [concession])
        self._store("Forbid a concession", scenario)
        self._solving.start(Goal.REPAIR, ends_edit=True)
        self._refusal = _Refusal(ruling, before, scenario)

    def _judge_repair(self) -> None:
        refusal = self._refusal
        self._refusal = None
        snapshot = self._document.committed_snapshot
        if refusal and snapshot.scenario is refusal.scenario and snapshot.conflicts:
            words = (
                f"No plan that can be driven was found if {rulings.ruling_words(refusal.ruling)}. "
                f"This one has {counted(len(snapshot.conflicts), 'conflict')}."
            )
            self._messages.warn(words, Offer("Allow it again", partial(self._go_back, refusal, snapshot.project.plan)))

    def _go_back(self, refusal: _Refusal, failed: Plan | None) -> None:
        """The earlier plan returns too, unless the planner has worked on since."""
        self._solving.finish()
        project = self._document.project
        if project.scenario is refusal.scenario and project.plan is failed:
            project = replace(project, scenario=refusal.before.scenario, plan=refusal.before.plan)
            self._document.edit("Allow a concession again", project, compare=True)
        else:
            self.withdraw(refusal.ruling)

    def selected_ruling(self) -> Ruling | None:
        selection = self._selector.selection
        if selection.concession is None:
            return selection.ruling
        topic = topic_of(selection.concession)
        return next((each for each in self._document.snapshot.scenario.timetable.rulings if each.topic == topic), None)

    def withdraw(self, ruling: Ruling) -> None:
        verb = "Withdraw an acceptance" if ruling.accepted else "Allow a concession again"
        with self._solving.paused():
            self._store(verb, rulings.withdraw(self._document.project.scenario, [ruling]))
        if ruling.accepted or not self._document.snapshot.open_concessions:
            self._messages.clear()
        else:
            improve = Offer("Improve", lambda: self._solving.start(Goal.IMPROVE))
            self._messages.inform("That is allowed again, so there may be a cheaper plan.", improve)

    def withdraw_selected(self) -> None:
        if ruling := self.selected_ruling():
            self.withdraw(ruling)
