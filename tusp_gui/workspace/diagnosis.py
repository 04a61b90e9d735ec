"""Says why a day has no valid plan, and offers the way on: a mend, or a plan with concessions."""

from dataclasses import replace
from functools import partial

from tusp_core.analysis.summary import scenario_figures
from tusp_core.check.diagnosis.findings import Cause, Finding
from tusp_core.editing.mends import Mend, mend_for
from tusp_core.model import Project
from tusp_core.model.words import counted
from tusp_gui.workspace.day_editing import DayEditing
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.solving import Goal, Solving

PLAN_WITH_CONCESSIONS = "Plan with concessions"


class Diagnosis:
    def __init__(self, document: Document, solving: Solving, day_editing: DayEditing, messages: Messages) -> None:
        self._document = document
        self._solving = solving
        self._day_editing = day_editing
        self._messages = messages
        self._meant: set[Finding] = set()
        self._mends: dict[Finding, Mend | None] = {}
        self._mends_are_for: Project | None = None
        solving.refused.connect(self._explain_refusal)
        day_editing.made_impossible.connect(self.announce)

    def mend_of(self, finding: Finding) -> Mend | None:
        project = self._document.project
        if project is not self._mends_are_for:
            self._mends_are_for = project
            self._mends = {}
        if finding not in self._mends:
            self._mends[finding] = mend_for(project.scenario, project.pins, finding)
        return self._mends[finding]

    def likely_slip(self) -> Finding | None:
        """A finding that is more likely a mistake in the timetable than a night that does not fit."""
        slips = (each for each in self._document.snapshot.findings if each.cause is Cause.LEAVES_BEFORE_ANY_ARRIVAL)
        return next((each for each in slips if each not in self._meant and self.mend_of(each)), None)

    def take_as_meant(self, finding: Finding) -> None:
        self._meant.add(finding)

    def mend(self, finding: Finding) -> None:
        """The mend is worked out anew, since the project may have changed since it was offered."""
        self._solving.finish()
        mend = self.mend_of(finding) if finding in self._document.snapshot.findings else None
        if mend is None:
            self._messages.inform("That no longer applies.")
            return
        self._messages.clear()
        if finding.pin:
            self._document.edit(mend.label, replace(self._document.project, pins=mend.pins))
        else:
            verb = "Leave on the next day" if finding.cause is Cause.LEAVES_BEFORE_ANY_ARRIVAL else mend.label
            self._day_editing.change_scenario(verb, mend.scenario, refit=True, making_good=True)
        snapshot = self._document.snapshot
        if not snapshot.findings and not snapshot.has_plan:
            self._messages.inform("That is mended.", Offer("Solve", partial(self._solving.start, Goal.SOLVE)))

    def plan_with_concessions(self) -> None:
        self._solving.start(Goal.REPAIR if self._document.snapshot.conflicts else Goal.IMPROVE)

    def _offer_for(self, finding: Finding) -> Offer | None:
        if mend := self.mend_of(finding):
            return Offer(mend.label, partial(self.mend, finding))
        snapshot = self._document.snapshot
        if snapshot.has_plan and snapshot.report.drivable:
            return None
        return Offer(PLAN_WITH_CONCESSIONS, self.plan_with_concessions)

    def announce(self, remark: str = "") -> None:
        findings = self._document.snapshot.findings
        if not findings:
            figures = scenario_figures(self._document.project.scenario)
            self._messages.inform(f"Nothing is provably wrong with this day: {figures}.")
            return
        first, *others = findings
        more = f"The Conflicts panel has {counted(len(others), 'more reason')}." if others else ""
        sentences = ("This day has no plan without concessions.", first.message, more, remark)
        self._messages.warn(" ".join(filter(None, sentences)), self._offer_for(first))

    def _explain_refusal(self, reason: str) -> None:
        findings = self._document.snapshot.findings
        offer = self._offer_for(findings[0]) if findings and findings[0].pin else None
        self._messages.warn(f"The search cannot start. {reason}", offer)
