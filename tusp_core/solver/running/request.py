"""What a search is asked to do."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tusp_core.check import Report, check
from tusp_core.model import Disturbances, Pin, Plan, Scenario
from tusp_core.solver.past import Past


@dataclass(frozen=True)
class SearchRequest:
    """The open part is what lies after a fixed past; without one, it is the whole."""

    scenario: Scenario
    pins: Sequence[Pin]
    known: Report | None  # on the plan to start from
    is_repair: bool
    against: Disturbances | None
    past: Past | None

    @property
    def open_scenario(self) -> Scenario:
        return self.past.rest if self.past else self.scenario

    @property
    def open_pins(self) -> Sequence[Pin]:
        return self.past.open_pins(self.pins) if self.past else self.pins

    @property
    def open_report(self) -> Report | None:
        return self._open_report

    @cached_property
    def _open_report(self) -> Report | None:
        return check(self.past.rest, self.past.future, self.open_pins) if self.past else self.known

    def judge(self, plan: Plan) -> Report:
        """On the whole day, given a plan for the open part."""
        return check(self.scenario, self.past.followed_by(plan) if self.past else plan, self.pins)
