"""What would lower the price of a night that does not fit. Each remedy is judged by really searching with it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from tusp_core.analysis.bottlenecks import full_periods
from tusp_core.analysis.summary import involved_pins
from tusp_core.check import ImpossibleError, Report
from tusp_core.editing import day_changes, rulings
from tusp_core.model import Facility, MatchPin, Pin, Scenario
from tusp_core.model.pins import fixed_matches
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.words import counted, some_of
from tusp_core.solver.search import solve
from tusp_core.solver.settings import Settings

_FASTER = 0.8
_EXTRA_SECONDS = 2 * 3600
_MOST_OF_A_KIND = 3
_EVALUATIONS_PER_UNIT = 25_000  # about two seconds for forty units


@dataclass(frozen=True)
class Remedy:
    description: str
    scenario: Scenario
    pins: tuple[Pin, ...]
    changes_nothing: bool = False  # it shows what the same search gains without any remedy


@dataclass(frozen=True)
class Trial:
    remedy: Remedy
    report: Report  # on the plan that the remedy leads to


def _strained_facilities(report: Report) -> list[Facility]:
    """Those whose tasks are skipped, or that are full for long."""
    skipped = {concession.task for concession in report.concessions}
    facilities = report.scenario.yard.facilities
    return [each for each in facilities if not skipped.isdisjoint(each.tasks) or full_periods(report, each)]


def _at_the_site(report: Report) -> Iterator[tuple[str, Scenario]]:
    scenario = report.scenario
    if scenario.rules.drivers < MAX_DRIVERS:
        yield "Another driver", day_changes.with_another_driver(scenario)
    strained = _strained_facilities(report)
    for facility in scenario.yard.facilities:
        if facility.hours and (facility in strained or not strained):
            longer = day_changes.open_longer(facility, _EXTRA_SECONDS)
            yield (
                f"{facility.name} opens 2 hours earlier and closes 2 hours later",
                day_changes.with_facility(scenario, longer),
            )
    needed = {task.name for unit in scenario.timetable.units.values() for task in unit.tasks}
    for task in list(dict.fromkeys(task for facility in strained for task in facility.tasks if task in needed))[
        :_MOST_OF_A_KIND
    ]:
        yield f"Every {task} takes a fifth less time", day_changes.with_faster_task(scenario, task, _FASTER)
    for facility in strained[:_MOST_OF_A_KIND]:
        if crew := scenario.yard.crew_of(facility.id):
            yield f"Another team for {crew.name}", day_changes.with_another_team(scenario, crew.name)
        elif full_periods(report, facility) and facility.capacity < len(facility.tracks):
            larger = replace(facility, capacity=facility.capacity + 1)
            yield (
                f"{facility.name} takes {counted(larger.capacity, 'train')} at a time",
                day_changes.with_facility(scenario, larger),
            )


def _in_the_timetable(report: Report) -> Iterator[tuple[str, Scenario]]:
    scenario = report.scenario
    fixed = fixed_matches(scenario)
    trains = {concession.train for concession in report.concessions}
    involved = [match for match in fixed if match.departure in trains or match in involved_pins(report, fixed)]
    for match in involved[:_MOST_OF_A_KIND]:
        yield f"Release the fixed match of {match.label}", day_changes.without_fixed_matches(scenario, [match.unit])
    if len(fixed) > len(involved[:1]):
        freed = day_changes.without_fixed_matches(scenario, [match.unit for match in fixed])
        yield f"Release {'the fixed match' if len(fixed) == 1 else f'all {len(fixed)} fixed matches'}", freed
    for ruling in rulings.refusals(scenario)[-_MOST_OF_A_KIND:]:
        yield f"No longer insist that {rulings.ruling_words(ruling)}", rulings.withdraw(scenario, [ruling])


def _among_the_pins(report: Report, pins: Sequence[Pin]) -> Iterator[tuple[str, tuple[Pin, ...]]]:
    units = list(dict.fromkeys(pin.unit for pin in (*involved_pins(report, pins), *pins)))
    for unit in units[:_MOST_OF_A_KIND]:
        own = [pin.label for pin in pins if pin.unit == unit]
        noun = "pin" if len(own) == 1 else "pins"
        yield f"Release the {noun} of {some_of(own, 1)}", tuple(pin for pin in pins if pin.unit != unit)
    if len(units) > 1:
        yield f"Release all {len(pins)} pins", ()


def remedies_for(report: Report, pins: Sequence[Pin]) -> list[Remedy]:
    scenario = report.scenario
    held = tuple(pins)
    remedies = [Remedy("Only search on", scenario, held, changes_nothing=True)]
    remedies += [Remedy(words, changed, held) for words, changed in (*_at_the_site(report), *_in_the_timetable(report))]
    remedies += [Remedy(words, scenario, kept) for words, kept in _among_the_pins(report, pins)]
    return list({remedy.description: remedy for remedy in remedies}.values())


def changes_of_train(before: Report, pins: Sequence[Pin], trial: Trial) -> list[str]:
    """For a remedy that releases a match: each unit that gets another train, such as "9401 from 2210 to 2202"."""
    held = {pin for pin in (*fixed_matches(before.scenario), *pins) if isinstance(pin, MatchPin)}
    if held <= {*fixed_matches(trial.remedy.scenario), *trial.remedy.pins}:
        return []

    def train_of(unit: str, report: Report) -> str:
        return report.matching[unit][0] if unit in report.matching else "no train"

    return [
        f"{unit} from {train_of(unit, before)} to {train_of(unit, trial.report)}"
        for unit in before.scenario.timetable.units
        if train_of(unit, before) != train_of(unit, trial.report)
    ]


def try_remedy(
    report: Report,
    remedy: Remedy,
    *,
    workers: int | None = None,
    fixed_before: int | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Trial | None:
    """Searches on from the plan. None if the pins cannot hold with this remedy."""
    evaluations = _EVALUATIONS_PER_UNIT * min(60, len(report.scenario.timetable.units))
    try:
        result = solve(
            remedy.scenario,
            Settings(iterations=evaluations, workers=workers, until_settled=True),
            pins=remedy.pins,
            start_from=report.plan,
            stay_close=False,
            fixed_before=fixed_before,
            concede=True,
            should_stop=should_stop,
        )
    except ImpossibleError:
        return None
    return Trial(remedy, result.report)
