"""A scenario, a plan or a search in a sentence or two."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import Any

from tusp_core.analysis.changes import move_tally
from tusp_core.check import Concession, Conflict, ConflictKind, Report
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.model import ConcessionKind, MatchPin, Pin, Plan, Scenario
from tusp_core.model.words import clock, counted, duration, listing, some_of
from tusp_core.solver.progress import Result

_MOST_TASKS_NAMED = 2
# These arise where a train stands or drives at that moment. Others can go back to any part of a unit's day.
_ON_THE_SPOT = (
    ConflictKind.CROSSING,
    ConflictKind.REVERSAL,
    ConflictKind.TRACK_LENGTH,
    ConflictKind.NO_PARKING,
    ConflictKind.CLOSED,
    ConflictKind.OVERHEAD_LINE,
    ConflictKind.TRACK_USE,
    ConflictKind.ROUTE,
    ConflictKind.UNKNOWN_NAME,
)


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
        (plan.splits, "uncoupling"),
        (plan.combines, "coupling"),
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


def verdict(report: Report, made: Collection[Concession] = ()) -> str:
    """Concessions that are `made` lie before now. Like accepted ones, they are only counted."""
    if report.valid:
        return "No conflicts"
    if not report.drivable:
        return counted(len(report.faults), "conflict")
    to_decide = [concession for concession in report.open_concessions if concession not in made]
    words = ["Can be driven", *concession_counts(to_decide)]
    if past := len(report.open_concessions) - len(to_decide):
        words.append(f"{counted(past, 'concession')} in the past")
    if accepted := len(report.concessions) - len(report.open_concessions):
        words.append(f"{counted(accepted, 'concession')} accepted")
    return " · ".join(words)


def headline(report: Report, made: Collection[Concession] = ()) -> str:
    if report.drivable and not report.valid:
        return verdict(report, made)
    return f"{verdict(report)} · {counted(len(report.plan.moves), 'move')}"


def _waiting_time(report: Report) -> int:
    """That units stand on tracks without parking, in whole minutes."""
    tracks = report.scenario.yard.tracks
    return sum(stop.end - stop.start for stop in report.stops if not tracks[stop.track].parking) // 60 * 60


def improvement(before: Report, after: Report) -> str:
    """What a search has gained, and what that has cost."""
    old = before.plan
    new = after.plan
    if old == new:
        return "Nothing better was found, so the plan stays as it is."
    measures: list[tuple[str, float, float, Callable[[Any], str]]] = [
        ("conflicts", len(before.faults), len(after.faults), str),
        ("moves", len(old.moves), len(new.moves), str),
        ("reversals", old.reversals, new.reversals, str),
        ("couplings and uncouplings", old.splits + old.combines, new.splits + new.combines, str),
        ("driver time", old.driver_time // 60 * 60, new.driver_time // 60 * 60, duration),
        ("time on tracks without parking", _waiting_time(before), _waiting_time(after), duration),
    ]
    if before.price is not None and after.price is not None:
        measures.insert(0, ("price", before.price, after.price, price_words))
    better: list[str] = []
    worse: list[str] = []
    for name, earlier, later, words in measures:
        if words(earlier) != words(later):
            (better if later < earlier else worse).append(f"{name} from {words(earlier)} to {words(later)}")
    gains = listing(better) if better else "the choice of tracks and hours, by the site's rules"
    return f"Better: {gains}." + (f" In exchange: {listing(worse)}." if worse else "")


def _is_about(report: Report, conflict: Conflict, pin: Pin) -> bool:
    is_own = pin.unit in conflict.units + conflict.others
    if conflict.kind is ConflictKind.PIN:
        return pin.label in conflict.message
    if isinstance(pin, MatchPin):
        # Which unit is in the way of which can follow from the order in which they leave.
        return is_own and (conflict.kind not in _ON_THE_SPOT or conflict.kind is ConflictKind.CROSSING)
    if pin.track == conflict.track and pin.start <= conflict.time <= pin.end:
        return True
    if not is_own or conflict.kind not in _ON_THE_SPOT:
        return is_own
    stays = [stop for stop in report.stops_of.get(pin.unit, ()) if stop.track == pin.track and pin.start <= stop.end]
    if not stays:
        return True
    stay = stays[0]
    if conflict.activity is not None and conflict.activity in (stay.came_by, stay.left_by):
        return conflict.track == pin.track or conflict.kind is not ConflictKind.TRACK_LENGTH
    return conflict.track == pin.track and stay.start <= conflict.time <= stay.end


def pins_behind(report: Report, conflicts: Sequence[Conflict], pins: Sequence[Pin]) -> list[Pin]:
    """The pins that may have a part in these conflicts."""
    return [pin for pin in pins if any(_is_about(report, conflict, pin) for conflict in conflicts)]


def involved_pins(report: Report, pins: Sequence[Pin]) -> list[Pin]:
    return pins_behind(report, report.faults or report.conflicts, pins)


def _why_it_cannot_be_driven(report: Report, pins: Sequence[Pin], now: int | None) -> str | None:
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
        if now is not None and fault.activity is not None and report.plan.activities[fault.activity].start < now:
            return f"No search can change what has begun before {clock(now)}: {fault.message}"
    return None


def _outcome(result: Result, pins: Sequence[Pin], start_from: Plan | None, conceded: bool, now: int | None) -> str:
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
        price = price_words(result.price)
        return f"The best plan found can be driven, with concessions at a price of {price}; {effort}."
    failure = f"No {'drivable' if conceded else 'valid'} plan found in {result.seconds:.1f} s."
    if cause := _why_it_cannot_be_driven(result.report, pins, now):
        return f"{failure} {cause}"
    is_held_back = pins or any(not ruling.accepted for ruling in result.report.scenario.timetable.rulings)
    if conceded and is_held_back:
        return f"{failure} Releasing a pin, or allowing a concession that is forbidden, would make room."
    if now is not None:
        return f"{failure} There may be too little time left after {clock(now)}; more search time may still find one."
    return f"{failure} More time may find one."


def search_summary(
    result: Result, pins: Sequence[Pin], start_from: Plan | None, *, conceded: bool = False, now: int | None = None
) -> list[str]:
    """`conceded` says that the search was allowed to make concessions."""
    lines = [_outcome(result, pins, start_from, conceded, now)]
    if start_from and result.plan != start_from:
        lines.append(f"{move_tally(start_from, result.plan)}.")
    if involved := involved_pins(result.report, pins):
        noun = "pin" if len(involved) == 1 else "pins"
        troubles = "concessions" if conceded and result.drivable else "conflicts"
        lines.append(f"The {troubles} involve the {noun} of {some_of([pin.label for pin in involved], 3)}.")
    return lines
