"""A scenario, a plan or a search in a sentence or two."""

from collections.abc import Sequence

from tusp_core.analysis.changes import kept_moves
from tusp_core.check import Report
from tusp_core.model import MatchPin, Pin, Plan, Scenario
from tusp_core.model.words import counted, duration, listing
from tusp_core.solver.progress import Result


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


def headline(report: Report) -> str:
    verdict = "No conflicts" if report.valid else counted(len(report.conflicts), "conflict")
    return f"{verdict} · {counted(len(report.plan.moves), 'move')}"


def involved_pins(report: Report, pins: Sequence[Pin]) -> list[Pin]:
    """The pins on the units of the conflicts, and those that occupy a conflict's track at its time."""

    def involved(pin: Pin) -> bool:
        return any(
            pin.unit in conflict.units + conflict.others
            or (not isinstance(pin, MatchPin) and pin.track == conflict.track and pin.start <= conflict.time <= pin.end)
            for conflict in report.conflicts
        )

    return [pin for pin in pins if involved(pin)]


def search_summary(result: Result, pins: Sequence[Pin], start_from: Plan | None) -> list[str]:
    if result.everything_pinned:
        lines = ["Everything is pinned, so there is nothing to search."]
    elif result.feasible and result.plan == start_from and not result.evaluations:
        lines = ["The plan is valid as it is, so there is nothing to repair."]
    elif result.seconds_to_feasible is None:
        lines = [f"No valid plan found in {result.seconds:.1f} s. More time or another seed may find one."]
    else:
        lines = [
            f"Valid after {result.seconds_to_feasible:.1f} s; "
            f"{result.evaluations:,} plans tried in {result.seconds:.1f} s."
        ]
    if start_from and result.plan != start_from:
        lines.append(f"{kept_moves(start_from, result.plan)} of {counted(len(start_from.moves), 'move')} kept.")
    if involved := involved_pins(result.report, pins):
        noun = "pin" if len(involved) == 1 else "pins"
        lines.append(f"The conflicts involve the {noun} of {listing(pin.label for pin in involved)}.")
    return lines
