"""Takes a project's pins and plans along when its scenario changes."""

from collections.abc import Sequence
from dataclasses import replace

from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.model import Activity, Drawing, InputError, Move, ParkPin, Pin, Plan, Project, Scenario
from tusp_core.model.pins import require_known_names
from tusp_core.model.words import listing


def _known(scenario: Scenario, pins: Sequence[Pin]) -> tuple[Pin, ...]:
    def is_known(pin: Pin) -> bool:
        try:
            require_known_names(scenario, pin)
        except InputError:
            return False
        return True

    return tuple(filter(is_known, pins))


def with_scenario(project: Project, scenario: Scenario, drawing: Drawing | None = None) -> tuple[Project, list[str]]:
    """The plan stays as it is. Pins go only if they name what is gone, or cannot hold; the notes say which."""
    pins = _known(scenario, project.pins)
    if why_pins_cannot_hold(scenario, pins):
        held: list[Pin] = []
        for pin in pins:
            held += [] if why_pins_cannot_hold(scenario, [pin], held) else [pin]
        pins = tuple(held)
    variants = tuple(replace(variant, pins=_known(scenario, variant.pins)) for variant in project.variants)
    gone = [pin.label for pin in project.pins if pin not in pins]
    notes = [f"These pins no longer apply, and are removed: {listing(gone)}."] if gone else []
    return replace(project, scenario=scenario, drawing=drawing or project.drawing, pins=pins, variants=variants), notes


def with_track_renamed(project: Project, old: str, new: str) -> Project:
    def name(track: str) -> str:
        return new if track == old else track

    def activity(each: Activity) -> Activity:
        if isinstance(each, Move):
            return replace(each, path=tuple(replace(step, track=name(step.track)) for step in each.path))
        return replace(each, track=name(each.track))

    def plan(each: Plan) -> Plan:
        return Plan(tuple(map(activity, each.activities)))

    def pins(group: Sequence[Pin]) -> tuple[Pin, ...]:
        return tuple(replace(pin, track=name(pin.track)) if isinstance(pin, ParkPin) else pin for pin in group)

    scenario, lesson = project.scenario, project.lesson
    yard, timetable, track = scenario.yard, scenario.timetable, scenario.yard.tracks[old]
    yard = replace(
        yard,
        parts=tuple(replace(part, name=new) if part is track else part for part in yard.parts),
        facilities=tuple(replace(each, tracks=tuple(map(name, each.tracks))) for each in yard.facilities),
    )
    timetable = replace(
        timetable,
        arrivals=tuple(
            replace(it, gateway=replace(it.gateway, track=name(it.gateway.track))) for it in timetable.arrivals
        ),
        departures=tuple(
            replace(it, gateway=replace(it.gateway, track=name(it.gateway.track))) for it in timetable.departures
        ),
        standing=tuple(replace(train, track=name(train.track)) for train in timetable.standing),
        remaining=tuple(replace(train, track=name(train.track)) for train in timetable.remaining),
    )
    rules = replace(scenario.rules, screens=tuple(map(name, scenario.rules.screens)))
    return replace(
        project,
        scenario=replace(scenario, yard=yard, timetable=timetable, rules=rules),
        pins=pins(project.pins),
        plan=plan(project.plan) if project.plan else None,
        variants=tuple(replace(each, plan=plan(each.plan), pins=pins(each.pins)) for each in project.variants),
        lesson=replace(
            lesson, exercise=plan(lesson.exercise), solution=plan(lesson.solution) if lesson.solution else None
        )
        if lesson
        else None,
    )
