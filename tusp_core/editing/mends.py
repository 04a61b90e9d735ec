"""The change that removes a finding of the diagnosis, where one does. Any other finding calls for concessions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tusp_core.check.diagnosis.findings import Cause, Finding
from tusp_core.check.diagnosis.proofs import examine
from tusp_core.editing import day_changes
from tusp_core.model import Arrival, Departure, Pin, RemainingTrain, Scenario, StandingTrain
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.words import counted

_EXTRA_HOURS = (1, 2, 4, 8)


@dataclass(frozen=True)
class Mend:
    label: str  # of its button
    scenario: Scenario
    pins: tuple[Pin, ...]


def units_of_finding(finding: Finding) -> list[str]:
    if finding.units:
        return list(finding.units)
    incoming = (train for train in finding.trains if isinstance(train, Arrival | StandingTrain))
    return [unit.id for train in incoming for unit in train.units]


def _longer_hours(scenario: Scenario, task: str) -> Iterator[tuple[str, Scenario]]:
    limited = [facility for facility in scenario.yard.facilities if task in facility.tasks and facility.hours]
    for hours in _EXTRA_HOURS:
        for facility in limited:
            label = f"Open {facility.name} {counted(hours, 'hour')} earlier and later"
            yield label, day_changes.with_facility(scenario, day_changes.open_longer(facility, 3600 * hours))


def _without_impossible_task(scenario: Scenario, finding: Finding, task: str) -> tuple[str, Scenario]:
    units = units_of_finding(finding)
    return f"Drop the {task} of {counted(len(units), 'unit')}", day_changes.without_task(scenario, task, units)


def _ideas(scenario: Scenario, finding: Finding) -> Iterator[tuple[str, Scenario]]:
    if finding.cause is Cause.LEAVES_BEFORE_ANY_ARRIVAL:
        yield (
            "Yes, the next day",
            day_changes.with_departures_a_day_later(scenario, [train.id for train in finding.trains]),
        )
    elif finding.cause in (Cause.TASK_NOT_OFFERED, Cause.TASK_OUT_OF_REACH) and finding.task:
        yield _without_impossible_task(scenario, finding, finding.task)
    elif finding.cause is Cause.NO_OVERHEAD_LINE:
        yield "All tracks are electrified", day_changes.with_all_tracks_electrified(scenario)
    elif finding.cause is Cause.TOO_MUCH_WORK and finding.task:
        yield from _longer_hours(scenario, finding.task)
    elif finding.cause is Cause.DRIVERS_BUSY and scenario.rules.drivers < MAX_DRIVERS:
        yield "Add a driver", day_changes.with_another_driver(scenario)
    elif finding.cause is Cause.UNEVEN_COUNTS:
        yield "Keep the surplus as spares", day_changes.keeping_spares(scenario)
    elif finding.cause is Cause.CANNOT_COUPLE:
        outgoing = (train for train in finding.trains if isinstance(train, Departure | RemainingTrain))
        subtypes = {place.subtype for train in outgoing for place in train.positions}
        yield "They can couple", day_changes.with_one_coupling_group(scenario, subtypes)
    elif finding.cause is Cause.NO_MATCHING:
        fixed = [place.unit for train in scenario.timetable.outgoing for place in train.positions if place.unit]
        if fixed:
            yield "Release the fixed matches", day_changes.without_fixed_matches(scenario, fixed)


def _topic(finding: Finding) -> tuple[object, ...]:
    """What stays the same about a finding when its figures change."""
    if finding.cause in (Cause.UNEVEN_COUNTS, Cause.CANNOT_COUPLE):
        return finding.cause, finding.message
    return finding.cause, finding.task, finding.time if finding.cause is Cause.DRIVERS_BUSY else None


def mend_for(scenario: Scenario, pins: Sequence[Pin], finding: Finding) -> Mend | None:
    """Only a change that really removes the finding is offered."""
    if finding.pin is not None:
        return Mend("Release the pin", scenario, tuple(pin for pin in pins if pin != finding.pin))
    for label, changed in _ideas(scenario, finding):
        if _topic(finding) not in map(_topic, examine(changed)):
            return Mend(label, changed, tuple(pins))
    return None
