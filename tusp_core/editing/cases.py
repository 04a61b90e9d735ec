"""A project's days: the base day, a what-if case on top of it, and the days that its variants were made for."""

from dataclasses import replace

from tusp_core.analysis.day_differences import day_differences
from tusp_core.model import Case, Project, Timetable, Variant


def _is_same_day(project: Project, one: Timetable, other: Timetable) -> bool:
    return not day_differences(one, other, project.scenario.yard)


def timetable_of(project: Project, variant: Variant) -> Timetable:
    return variant.timetable or project.scenario.timetable


def variants_beside(project: Project, timetable: Timetable) -> tuple[Variant, ...]:
    """The variants when the project gets this timetable: those made for another day carry that day themselves."""

    def remembering(variant: Variant) -> Variant:
        own = timetable_of(project, variant)
        return replace(variant, timetable=None if _is_same_day(project, own, timetable) else own)

    return tuple(map(remembering, project.variants))


def with_case(project: Project, name: str) -> Project:
    """The present day becomes the base day, unless there is a case already, which then gets this name."""
    if project.case:
        return replace(project, case=replace(project.case, name=name))
    return replace(project, case=Case(name, project.scenario.timetable, project.plan, project.pins, project.now))


def base_day(project: Project) -> Project:
    """As it was before the case was begun."""
    case = project.case
    if case is None:
        return project
    return replace(
        project,
        scenario=replace(project.scenario, timetable=case.base_timetable),
        plan=case.base_plan,
        pins=case.base_pins,
        now=case.base_now,
        variants=variants_beside(project, case.base_timetable),
        case=None,
    )


def is_for_base_day(project: Project, variant: Variant) -> bool:
    base = project.case.base_timetable if project.case else project.scenario.timetable
    return _is_same_day(project, timetable_of(project, variant), base)


def day_name(project: Project, variant: Variant) -> str:
    if is_for_base_day(project, variant):
        return "Base day"
    return f"What if: {variant.case}" if variant.case else "Another timetable"


def with_variant(project: Project, variant: Variant) -> Project:
    """Its plan and pins, on its own day. Any day but the base day is a case, so the base day is never lost."""
    if variant.timetable is None:
        return replace(project, plan=variant.plan, pins=variant.pins)
    if is_for_base_day(project, variant):
        return replace(base_day(project), plan=variant.plan, pins=variant.pins)
    return replace(
        with_case(project, variant.case or variant.name),
        scenario=replace(project.scenario, timetable=variant.timetable),
        plan=variant.plan,
        pins=variant.pins,
        variants=variants_beside(project, variant.timetable),
    )
