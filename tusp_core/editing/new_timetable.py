"""What an imported timetable inherits. What was agreed or has happened on one night says nothing about the next."""

from dataclasses import replace

from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.rulings import ruling_words
from tusp_core.model import Arrival, ConcessionKind, Departure, Project, Ruling, Scenario, Timetable
from tusp_core.model.words import clock, some_of

_RETIMING = 3600  # seconds by which a train may move and still be the one that was planned for


def _times(timetable: Timetable) -> dict[str, int]:
    trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
    return {train.label: train.time for train in trains}


def _trains_in_common(old: Timetable, new: Timetable, *, within: int) -> int:
    before = _times(old)
    return sum(label in before and abs(time - before[label]) <= within for label, time in _times(new).items())


def _is_same_night(old: Timetable, new: Timetable) -> bool:
    """A sheet that names no date has the project's."""
    trains = max(len(_times(old)), len(_times(new)))
    return old.first_day == new.first_day and 2 * _trains_in_common(old, new, within=0) > trains


def _is_mostly_new(old: Timetable, new: Timetable) -> bool:
    return 2 * _trains_in_common(old, new, within=_RETIMING) < len(_times(new))


def _grounds(timetable: Timetable, ruling: Ruling) -> object:
    """What the planner had in view when giving the ruling; None if its subject is not there."""
    if ruling.kind is ConcessionKind.HELD:
        return timetable.arrival_by_id.get(ruling.subject)
    if ruling.kind in (ConcessionKind.LATE, ConcessionKind.UNFILLED):
        return timetable.outgoing_by_id.get(ruling.subject)
    source = timetable.source_of.get(ruling.subject)
    return (source, set(timetable.departures)) if source else None


def _still_holds(ruling: Ruling, old: Timetable, new: Timetable) -> bool:
    grounds = _grounds(new, ruling)
    return grounds is not None and grounds == _grounds(old, ruling)


def with_rulings_that_hold(scenario: Scenario, old: Timetable) -> tuple[Scenario, list[str]]:
    """Of the rulings of the timetable that this scenario's replaces. The note says which are dropped."""
    new = scenario.timetable
    is_same_night = _is_same_night(old, new)
    kept = tuple(ruling for ruling in old.rulings if is_same_night and _still_holds(ruling, old, new))
    scenario = replace(scenario, timetable=replace(new, rulings=kept))
    dropped = [ruling_words(ruling) for ruling in old.rulings if ruling not in kept]
    if not dropped:
        return scenario, []
    reason = "Trains have changed" if is_same_night else "This is taken as another night"
    return scenario, [f"{reason}, so what you accepted or forbade is dropped: {some_of(dropped)}."]


def with_imported(project: Project, scenario: Scenario) -> tuple[Project, list[str]]:
    """Like `with_scenario`, for a timetable that may be another night's. The notes say what is left behind."""
    old = project.scenario.timetable
    scenario, notes = with_rulings_that_hold(scenario, old)
    new = scenario.timetable
    if not _is_same_night(old, new):
        if project.case:
            notes.append(f'The what-if "{project.case.name}" was about the night before this import, and is closed.')
            supposed = set(old.closures) - set(project.case.base_timetable.closures)
            closures = tuple(closure for closure in new.closures if closure not in supposed)
            scenario = replace(scenario, timetable=replace(new, closures=closures))
        if project.now is not None:
            notes.append(f"Now is no longer {clock(project.now)}: nothing of this night has happened yet.")
        project = replace(project, now=None, case=None)
    if _is_mostly_new(old, new) and (project.plan or project.pins):
        notes.append("Most trains are new, so the earlier plan and pins are dropped.")
        project = replace(project, plan=None, pins=())
    project, dropped_pins = with_scenario(project, scenario)
    return project, [*notes, *dropped_pins]
