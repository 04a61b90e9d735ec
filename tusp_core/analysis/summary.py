"""A scenario, a plan or a search in a sentence or two."""

import math
from collections import Counter
from collections.abc import Sequence

from tusp_core.analysis.changes import kept_moves
from tusp_core.check import Concession, ConflictKind, Report
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.model import ConcessionKind, MatchPin, Pin, Plan, Scenario
from tusp_core.model.words import counted, duration, some_of
from tusp_core.solver.progress import Result

_MOST_TASKS_NAMED = 2


def scenario_figures(scenario: Scenario) -> str:
    timetable = scenario.timetable
    counts = (
        (len(timetable.units), "unit"),
        (len(timetable.arrivals), "arrival"),
        (len(timetable.departures), "departure"),
        (sum(len(unit.tasks) for unit in timetable.units.values()), "task"),
        (len(scenario.yard.tracks), "track"),
    )
    return ", ".join(counted(*count) for count in counts)


def figures(plan: Plan) -> str:
    counts = (
        (len(plan.moves), "move"),
        (plan.reversals, "reversal"),
        (plan.splits, "split"),
        (plan.combines, "combine"),
    )
    return f"{', '.join(counted(*count) for count in counts)}, {duration(plan.driver_time // 60 * 60)} of driver time"


def _tasks_skipped(task: str, count: int) -> str:
    is_a_plain_noun = task.isalpha() and task.islower()
    return f"{counted(count, task)} skipped" if is_a_plain_noun else f"{count} × {task} skipped"


def concession_counts(concessions: Sequence[Concession]) -> list[str]:
    """Such as "2 trains late (4 min)" and "3 cleanings skipped"."""

    def of_kind(kind: ConcessionKind) -> list[Concession]:
        return [concession for concession in concessions if concession.kind is kind]

    words = []
    for kind, state in ((ConcessionKind.HELD, "held"), (ConcessionKind.LATE, "late")):
        if delays := of_kind(kind):
            minutes = math.ceil(sum(delay.seconds for delay in delays) / 60)
            words.append(f"{counted(len(delays), 'train')} {state} ({duration(60 * minutes)})")
    skipped = Counter(concession.task or "task" for concession in of_kind(ConcessionKind.SKIPPED))
    if len(skipped) > _MOST_TASKS_NAMED:
        skipped = Counter(task=skipped.total())
    words += [_tasks_skipped(task, count) for task, count in skipped.most_common()]
    for kind, state in ((ConcessionKind.TURNED_AWAY, "turned away"), (ConcessionKind.LEFT_OVER, "left over")):
        if units := of_kind(kind):
            words.append(f"{counted(len(units), 'unit')} {state}")
    if short := [concession for concession in of_kind(ConcessionKind.UNFILLED) if concession.units]:
        words.append(f"{counted(len(short), 'train')} short")
    if cancelled := len(of_kind(ConcessionKind.UNFILLED)) - len(short):
        words.append(f"{counted(cancelled, 'train')} cancelled")
    return words


def price_words(price: float) -> str:
    return f"{round(price, 1):,g}" if price < 1000 else f"{price:,.0f}"


def verdict(report: Report) -> str:
    if report.valid:
        return "No conflicts"
    if not report.drivable:
        return counted(len(report.faults), "conflict")
    words = ["Can be driven", *concession_counts(report.open_concessions)]
    if accepted := len(report.concessions) - len(report.open_concessions):
        words.append(f"{counted(accepted, 'concession')} accepted")
    return " · ".join(words)


def headline(report: Report) -> str:
    if report.drivable and not report.valid:
        return verdict(report)
    return f"{verdict(report)} · {counted(len(report.plan.moves), 'move')}"


def involved_pins(report: Report, pins: Sequence[Pin]) -> list[Pin]:
    """The pins on the units of the conflicts, and those that occupy a conflict's track at its time."""

    def involved(pin: Pin) -> bool:
        return any(
            pin.unit in conflict.units + conflict.others
            or (not isinstance(pin, MatchPin) and pin.track == conflict.track and pin.start <= conflict.time <= pin.end)
            for conflict in report.faults or report.conflicts
        )

    return [pin for pin in pins if involved(pin)]


def _why_it_cannot_be_driven(report: Report, pins: Sequence[Pin]) -> str | None:
    """A cause that no further search removes."""
    if reason := why_pins_cannot_hold(report.scenario, pins, concede=True):
        return reason
    start = report.scenario.timetable.start
    for fault in report.faults:
        if (
            fault.activity is None
            and fault.time <= start
            and fault.kind in (ConflictKind.TRACK_LENGTH, ConflictKind.CLOSED)
        ):
            return f"No plan can change how the day begins: {fault.message}"
    return None


def _outcome(result: Result, pins: Sequence[Pin], start_from: Plan | None, conceded: bool) -> str:
    effort = f"{result.evaluations:,} plans tried in {result.seconds:.1f} s"
    is_untouched = result.plan == start_from and not result.evaluations
    if result.everything_pinned:
        return "Everything is pinned, so there is nothing to search."
    if result.feasible and is_untouched:
        return "The plan is valid as it is, so there is nothing to repair."
    if result.seconds_to_feasible is not None:
        return f"Valid after {result.seconds_to_feasible:.1f} s; {effort}."
    if conceded and result.price is not None:
        if is_untouched and result.report.settled:
            return "The plan can be driven and all its concessions are accepted, so there is nothing to repair."
        return f"No valid plan was found. This one can be driven, at a price of {price_words(result.price)}; {effort}."
    failure = f"No {'drivable' if conceded else 'valid'} plan found in {result.seconds:.1f} s."
    if cause := _why_it_cannot_be_driven(result.report, pins):
        return f"{failure} {cause}"
    if conceded:
        return f"{failure} Releasing a pin, or allowing a concession that is forbidden, would make room."
    return f"{failure} More time may find one."


def search_summary(
    result: Result, pins: Sequence[Pin], start_from: Plan | None, *, conceded: bool = False
) -> list[str]:
    """`conceded` says that the search was allowed to make concessions."""
    lines = [_outcome(result, pins, start_from, conceded)]
    if start_from and result.plan != start_from:
        lines.append(f"{kept_moves(start_from, result.plan)} of {counted(len(start_from.moves), 'move')} kept.")
    if involved := involved_pins(result.report, pins):
        noun = "pin" if len(involved) == 1 else "pins"
        troubles = "concessions" if conceded and result.drivable else "conflicts"
        lines.append(f"The {troubles} involve the {noun} of {some_of([pin.label for pin in involved], 3)}.")
    return lines
