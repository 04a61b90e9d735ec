"""Takes a project's pins and plans along when its scenario changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.model import (
    Activity,
    Drawing,
    Gateway,
    InputError,
    Lesson,
    MatchPin,
    Move,
    Pin,
    Plan,
    Project,
    Scenario,
    Timetable,
    Variant,
    Yard,
)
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
    if why_pins_cannot_hold(scenario, pins, concede=True):
        held: list[Pin] = []
        for pin in pins:
            if not why_pins_cannot_hold(scenario, [pin], held, concede=True):
                held.append(pin)
        pins = tuple(held)
    variants = tuple(replace(variant, pins=_known(scenario, variant.pins)) for variant in project.variants)
    gone = [pin.label for pin in project.pins if pin not in pins]
    notes = [f"These pins no longer apply, and are removed: {listing(gone)}."] if gone else []
    return replace(project, scenario=scenario, drawing=drawing or project.drawing, pins=pins, variants=variants), notes


@dataclass(frozen=True)
class _Renaming:
    """Each method gives a copy in which the track has its new name."""

    old: str
    new: str

    def track(self, name: str) -> str:
        return self.new if name == self.old else name

    def tracks(self, names: Sequence[str]) -> tuple[str, ...]:
        return tuple(map(self.track, names))

    def gateway(self, gateway: Gateway) -> Gateway:
        return replace(gateway, track=self.track(gateway.track))

    def yard(self, yard: Yard) -> Yard:
        track = yard.tracks[self.old]
        parts = tuple(replace(part, name=self.new) if part is track else part for part in yard.parts)
        facilities = tuple(replace(facility, tracks=self.tracks(facility.tracks)) for facility in yard.facilities)
        walks = tuple(
            replace(walk, origin=self.track(walk.origin), target=self.track(walk.target)) for walk in yard.walks
        )
        return replace(yard, parts=parts, facilities=facilities, walks=walks)

    def timetable(self, timetable: Timetable) -> Timetable:
        return replace(
            timetable,
            arrivals=tuple(replace(train, gateway=self.gateway(train.gateway)) for train in timetable.arrivals),
            departures=tuple(replace(train, gateway=self.gateway(train.gateway)) for train in timetable.departures),
            standing=tuple(replace(train, track=self.track(train.track)) for train in timetable.standing),
            remaining=tuple(replace(train, track=self.track(train.track)) for train in timetable.remaining),
        )

    def scenario(self, scenario: Scenario) -> Scenario:
        rules = replace(scenario.rules, screens=self.tracks(scenario.rules.screens))
        return replace(
            scenario, yard=self.yard(scenario.yard), timetable=self.timetable(scenario.timetable), rules=rules
        )

    def activity(self, activity: Activity) -> Activity:
        if isinstance(activity, Move):
            path = tuple(replace(step, track=self.track(step.track)) for step in activity.path)
            return replace(activity, path=path)
        return replace(activity, track=self.track(activity.track))

    def plan(self, plan: Plan) -> Plan:
        return replace(plan, activities=tuple(map(self.activity, plan.activities)))

    def pins(self, pins: Sequence[Pin]) -> tuple[Pin, ...]:
        return tuple(pin if isinstance(pin, MatchPin) else replace(pin, track=self.track(pin.track)) for pin in pins)

    def variant(self, variant: Variant) -> Variant:
        return replace(variant, plan=self.plan(variant.plan), pins=self.pins(variant.pins))

    def lesson(self, lesson: Lesson) -> Lesson:
        solution = self.plan(lesson.solution) if lesson.solution else None
        return replace(lesson, exercise=self.plan(lesson.exercise), solution=solution)


def with_track_renamed(project: Project, old: str, new: str) -> Project:
    renamed = _Renaming(old, new)
    return replace(
        project,
        scenario=renamed.scenario(project.scenario),
        pins=renamed.pins(project.pins),
        plan=renamed.plan(project.plan) if project.plan else None,
        variants=tuple(map(renamed.variant, project.variants)),
        lesson=renamed.lesson(project.lesson) if project.lesson else None,
    )
