"""A trainee's attempt at a lesson: how it is judged, and how it is taken back."""

from dataclasses import replace
from enum import Enum, auto

from tusp_core.check import Report
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.model import Project, Scenario, Setting


class Outcome(Enum):
    CONFLICTS = auto()
    UNDECIDED = auto()  # there are concessions that are not yet accepted
    TOO_DEAR = auto()
    TASK_CHANGED = auto()
    MENDED = auto()


def with_setting_kept(before: Project, after: Project) -> Project:
    """When a trainee changes the site or the timetable, the lesson remembers its own."""
    lesson = before.lesson
    if not lesson or not after.lesson or (after.scenario is before.scenario and after.drawing is before.drawing):
        return after
    setting = lesson.setting or Setting(before.scenario, before.drawing)
    is_back = setting == Setting(after.scenario, after.drawing)
    return replace(after, lesson=replace(lesson, setting=None if is_back else setting))


def at_exercise(project: Project) -> Project:
    lesson = project.lesson
    if lesson is None:
        return project
    if setting := lesson.setting:
        project, _ = with_scenario(replace(project, drawing=None, pins=()), setting.scenario, setting.drawing)
    return replace(project, plan=lesson.exercise, pins=(), lesson=replace(lesson, setting=None), now=None, case=None)


def _without_rulings(scenario: Scenario) -> Scenario:
    return replace(scenario, timetable=replace(scenario.timetable, rulings=()))


def outcome_of(project: Project, report: Report) -> Outcome:
    lesson = project.lesson
    assert lesson
    if lesson.setting and _without_rulings(lesson.setting.scenario) != _without_rulings(project.scenario):
        return Outcome.TASK_CHANGED
    if project.plan is None or report.price is None:
        return Outcome.CONFLICTS
    if report.open_concessions:
        return Outcome.UNDECIDED
    return Outcome.TOO_DEAR if report.price > (lesson.price_limit or 0) else Outcome.MENDED
