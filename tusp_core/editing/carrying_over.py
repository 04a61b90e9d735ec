"""Takes a project's pins and plans along when its scenario changes."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.check.rules.closures import closures_met
from tusp_core.editing.cases import variants_beside
from tusp_core.editing.shortening_pins import shortened_pins, shortening_notes
from tusp_core.model import (
    Activity,
    Case,
    Drawing,
    DriverPin,
    Gateway,
    InputError,
    Lesson,
    MatchPin,
    Move,
    Pin,
    Plan,
    Project,
    Purpose,
    Scenario,
    Timetable,
    Variant,
    Yard,
)
from tusp_core.model.pins import require_known_names
from tusp_core.model.words import some_of


def known_pins(scenario: Scenario, pins: Sequence[Pin]) -> tuple[Pin, ...]:
    """Those that name nothing that is gone."""

    def is_known(pin: Pin) -> bool:
        try:
            require_known_names(scenario, pin)
        except InputError:
            return False
        return True

    return tuple(filter(is_known, pins))


def _by_train(pins: Sequence[Pin]) -> list[list[Pin]]:
    """Coupled units get pins that differ in the unit alone. Those stand or fall together."""
    trains: dict[Pin, list[Pin]] = {}
    for pin in pins:
        trains.setdefault(pin if isinstance(pin, MatchPin) else replace(pin, unit=""), []).append(pin)
    return list(trains.values())


def _drives_onto_a_closed_track(scenario: Scenario, pin: Pin) -> bool:
    if not isinstance(pin, DriverPin) or pin.purpose is not Purpose.SHUNT:
        return False
    return any(closures_met(scenario, [scenario.yard.tracks[pin.track].id], pin.start, pin.end))


def _pins_that_hold(scenario: Scenario, pins: Sequence[Pin]) -> tuple[tuple[Pin, ...], list[str]]:
    """With the reasons why the others do not."""
    known = [pin for pin in known_pins(scenario, pins) if not _drives_onto_a_closed_track(scenario, pin)]
    if not why_pins_cannot_hold(scenario, known, concede=True):
        return tuple(known), []
    held: list[Pin] = []
    reasons = []
    for train in _by_train(known):
        if reason := why_pins_cannot_hold(scenario, train, held, concede=True):
            reasons.append(reason)
        else:
            held += train
    return tuple(pin for pin in pins if pin in held), reasons


def _on_this_site(scenario: Scenario, timetable: Timetable) -> Scenario:
    """Another day in the scenario's yard. Raises if that lacks a track or a subtype that the day's trains need."""
    closures = tuple(closure for closure in timetable.closures if closure.part in scenario.yard.part_by_id)
    return replace(scenario, timetable=replace(timetable, closures=closures))


def _carried_case(case: Case, scenario: Scenario) -> Case:
    try:
        base = _on_this_site(scenario, case.base_timetable)
    except InputError as error:
        raise InputError(
            f"That change would lose the base day, in which {error}. "
            "First discard the what-if, or make it the base day (Plan › What-if case)."
        ) from None
    return replace(case, base_timetable=base.timetable, base_pins=known_pins(base, case.base_pins))


def _carried_variant(variant: Variant, scenario: Scenario) -> Variant:
    """One whose own day no longer suits the site goes with the project's."""
    if variant.timetable is not None:
        with suppress(InputError):
            own = _on_this_site(scenario, variant.timetable)
            return replace(variant, timetable=own.timetable, pins=known_pins(own, variant.pins))
    return replace(variant, timetable=None, pins=known_pins(scenario, variant.pins))


def with_scenario(project: Project, scenario: Scenario, drawing: Drawing | None = None) -> tuple[Project, list[str]]:
    """The plan stays as it is. Pins go only if they name what is gone, or cannot hold; the notes say which."""
    shortened = shortened_pins(project, scenario)
    pins, reasons = _pins_that_hold(scenario, shortened)
    gone = [old.label for old, new in zip(project.pins, shortened, strict=True) if new not in pins]
    notes = shortening_notes(project.pins, pins)
    if gone:
        subject = (
            "One pin no longer applies, and is" if len(gone) == 1 else f"{len(gone)} pins no longer apply, and are"
        )
        notes.append(" ".join([f"{subject} removed: {some_of(gone)}.", *reasons[:1]]))
    variants = variants_beside(project, scenario.timetable)
    carried = replace(
        project,
        scenario=scenario,
        drawing=drawing or project.drawing,
        pins=pins,
        variants=tuple(_carried_variant(variant, scenario) for variant in variants),
        now=project.now if project.plan else None,
        case=_carried_case(project.case, scenario) if project.case else None,
    )
    return carried, notes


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
        timetable = self.timetable(variant.timetable) if variant.timetable else None
        return replace(variant, plan=self.plan(variant.plan), pins=self.pins(variant.pins), timetable=timetable)

    def case(self, case: Case) -> Case:
        return replace(
            case,
            base_timetable=self.timetable(case.base_timetable),
            base_plan=self.plan(case.base_plan) if case.base_plan else None,
            base_pins=self.pins(case.base_pins),
        )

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
        case=renamed.case(project.case) if project.case else None,
    )
