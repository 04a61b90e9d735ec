"""Gathers the proofs that a scenario has no valid plan. Finding none does not mean that it has one."""

from collections.abc import Sequence

from tusp_core.check.diagnosis.findings import Finding
from tusp_core.check.diagnosis.misfits import (
    homeless_trains,
    overfull_tracks,
    uncouplable_trains,
    unmatched,
    unservable_tasks,
)
from tusp_core.check.diagnosis.overloads import too_close, too_many_metres, too_much_work
from tusp_core.check.diagnosis.pin_faults import first_pin_fault
from tusp_core.check.diagnosis.reach import Reach
from tusp_core.check.diagnosis.unwired import beyond_the_overhead_line
from tusp_core.model import Pin, Scenario
from tusp_core.model.pins import require_known_names


class ImpossibleError(Exception):
    """The scenario is proven to have no valid plan; or with concessions, its pins cannot hold."""

    def __init__(self, reasons: Sequence[str], can_concede: bool = False) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = tuple(reasons)
        self.can_concede = can_concede  # a search with concessions would give a plan


def examine(scenario: Scenario, pins: Sequence[Pin] = ()) -> list[Finding]:
    for pin in pins:
        require_known_names(scenario, pin)
    reach = Reach(scenario)
    findings = [
        *unmatched(scenario),
        *uncouplable_trains(scenario),
        *beyond_the_overhead_line(scenario, reach),
        *unservable_tasks(scenario, reach),
        *overfull_tracks(scenario),
        *homeless_trains(scenario, reach),
        *too_many_metres(scenario, reach),
        *too_much_work(scenario),
        *too_close(scenario, reach),
    ]
    if fault := first_pin_fault(scenario, pins):
        findings.append(fault)
    return findings


def diagnose(scenario: Scenario, pins: Sequence[Pin] = ()) -> list[str]:
    """The reasons why no valid plan can exist; empty if none is known."""
    return [finding.message for finding in examine(scenario, pins)]


def require_possible(scenario: Scenario, pins: Sequence[Pin] = ()) -> None:
    if reasons := diagnose(scenario, pins):
        raise ImpossibleError(reasons, can_concede=first_pin_fault(scenario, pins, concede=True) is None)
