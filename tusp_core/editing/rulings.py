"""A planner accepts or forbids concessions. Rulings are part of the timetable, so searches and checks see them."""

from collections.abc import Iterable
from dataclasses import replace

from tusp_core.check import Concession
from tusp_core.model import ConcessionKind, Ruling, Scenario
from tusp_core.model.words import duration


def _with_rulings(scenario: Scenario, rulings: Iterable[Ruling]) -> Scenario:
    return replace(scenario, timetable=replace(scenario.timetable, rulings=tuple(rulings)))


def _ruled(scenario: Scenario, new: Iterable[Ruling]) -> Scenario:
    latest = {ruling.topic: ruling for ruling in (*scenario.timetable.rulings, *new)}
    return _with_rulings(scenario, latest.values())


def accept(scenario: Scenario, concessions: Iterable[Concession]) -> Scenario:
    return _ruled(scenario, (concession.ruling(accepted=True) for concession in concessions))


def forbid(scenario: Scenario, concessions: Iterable[Concession]) -> Scenario:
    return _ruled(scenario, (concession.ruling(accepted=False) for concession in concessions))


def withdraw(scenario: Scenario, rulings: Iterable[Ruling]) -> Scenario:
    topics = {ruling.topic for ruling in rulings}
    return _with_rulings(scenario, (ruling for ruling in scenario.timetable.rulings if ruling.topic not in topics))


def refusals(scenario: Scenario) -> list[Ruling]:
    return [ruling for ruling in scenario.timetable.rulings if not ruling.accepted]


def without_acceptances(scenario: Scenario) -> Scenario:
    refused = refusals(scenario)
    return scenario if len(refused) == len(scenario.timetable.rulings) else _with_rulings(scenario, refused)


def with_acceptances_of(scenario: Scenario, other: Scenario) -> Scenario:
    accepted = [ruling for ruling in other.timetable.rulings if ruling.accepted]
    return _ruled(_with_rulings(scenario, accepted), refusals(scenario))


def units_of_ruling(scenario: Scenario, ruling: Ruling) -> list[str]:
    """Those that the timetable names; a departure's units depend on the plan."""
    if ruling.kind in (ConcessionKind.LATE, ConcessionKind.UNFILLED):
        return []
    if ruling.kind is not ConcessionKind.HELD:
        return [ruling.subject]
    arrival = scenario.timetable.arrival_by_id.get(ruling.subject)
    return [unit.id for unit in arrival.units] if arrival else []


def ruling_words(ruling: Ruling) -> str:
    """Such as "2401 must get its cleaning"."""
    name = ruling.subject
    match ruling.kind:
        case ConcessionKind.HELD:
            may, must = f"arrival {name} may wait {duration(ruling.amount)}", f"arrival {name} must not wait outside"
        case ConcessionKind.LATE:
            may, must = f"departure {name} may be {duration(ruling.amount)} late", f"departure {name} must be on time"
        case ConcessionKind.SKIPPED:
            may, must = f"{name} may go without its {ruling.task}", f"{name} must get its {ruling.task}"
        case ConcessionKind.TURNED_AWAY:
            may, must = f"{name} may be turned away", f"{name} must be taken in"
        case ConcessionKind.UNFILLED:
            may, must = f"departure {name} may be short", f"departure {name} must be complete"
        case ConcessionKind.LEFT_OVER:
            may, must = f"{name} may be left over", f"{name} must not be left over"
    return may if ruling.accepted else must
