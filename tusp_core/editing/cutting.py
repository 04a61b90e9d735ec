"""Cutting a track in two and joining two into one, with the plans, pins and trains that use them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.ops import substring

from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.sketch import Side, Sketch
from tusp_core.model import (
    Activity,
    Drawing,
    End,
    InputError,
    MatchPin,
    Move,
    Part,
    PartKind,
    Pin,
    Plan,
    Point,
    Project,
    Scenario,
    Service,
    Step,
)
from tusp_core.model.errors import require

_HALF_GAP = 0.5  # on the drawing, between the pieces of a cut track
_SHORTEST_PIECE = 0.5


def _with_activities(project: Project, change: Callable[[Activity], Activity | None]) -> Project:
    def changed(plan: Plan) -> Plan:
        return Plan(tuple(filter(None, map(change, plan.activities))))

    variants = tuple(replace(variant, plan=changed(variant.plan)) for variant in project.variants)
    return replace(project, plan=changed(project.plan) if project.plan else None, variants=variants)


def _piece(line: shapely.LineString, start: float, end: float) -> tuple[Point, ...]:
    return tuple((round(x, 3), round(y, 3)) for x, y in substring(line, start, end).coords)


def _passing(activity: Activity, track: str, end: End, piece: str) -> Activity:
    """The new piece lies at this end of the track, and moves now run over it."""
    if not isinstance(activity, Move):
        return activity
    path = []
    for step in activity.path:
        if (step.track, step.enter) == (track, end):
            path.append(Step(piece, end, end.other))
        path.append(step)
        if (step.track, step.leave) == (track, end):
            path.append(Step(piece, end.other, end))
    return replace(activity, path=tuple(path))


def with_track_cut(project: Project, drawing: Drawing, name: str, point: Point) -> tuple[Project, list[str]]:
    """The longer piece keeps the name, the trains and the facilities; on a gateway, the piece by the main line."""
    scenario = project.scenario
    track = scenario.yard.tracks[name]
    sketch = Sketch(scenario, drawing)
    line = shapely.LineString(sketch.shapes[track.id])
    margin = _HALF_GAP + _SHORTEST_PIECE
    require(line.length >= 2 * margin, f"Track {name} is drawn too short to cut. Drag one of its ends out first.")
    at = min(max(line.project(shapely.Point(point)), margin), line.length - margin)
    shapes = {End.A: _piece(line, 0, at - _HALF_GAP), End.B: _piece(line, at + _HALF_GAP, line.length)}
    lengths = {End.A: float(round(track.length * at / line.length))}
    lengths[End.B] = max(0.0, round(track.length - lengths[End.A], 3))
    inner_ends = [gateway.yard_end for gateway in scenario.gateways if gateway.track == name]
    end = inner_ends[0] if inner_ends else min(End, key=lengths.__getitem__)

    new_name = sketch.free_name(f"{name}b" if name[-1].isdigit() else f"{name} b")
    piece = sketch.add(PartKind.TRACK, shapes[end], new_name)
    sketch.parts[piece] = replace(track, id=piece, name=new_name, length=lengths[end], a_side=(), b_side=())
    sketch.shapes[track.id] = shapes[end.other]
    sketch.change(track.id, length=lengths[end.other])
    for wire in list(sketch.legs[track.id, end]):
        sketch.move_wire(wire, (track.id, end), (piece, end))
    sketch.add_wire((track.id, end), (piece, end.other))
    closures = scenario.timetable.closures
    closures += tuple(replace(closure, part=piece) for closure in closures if closure.part == track.id)
    cut, redrawn = sketch.build()
    cut = replace(cut, timetable=replace(cut.timetable, closures=closures))
    return with_scenario(_with_activities(project, lambda each: _passing(each, name, end, new_name)), cut, redrawn)


def _track_beyond(sketch: Sketch, side: Side) -> Side | None:
    for wire in sketch.legs[side]:
        other = wire.sides[1] if wire.sides[0] == side else wire.sides[0]
        if sketch.parts[other[0]].kind is PartKind.TRACK:
            return other
    return None


def joinable(sketch: Sketch, track: str) -> dict[End, Side]:
    """By this track's ends: the tracks that follow there without a junction."""
    return {end: other for end in End if (other := _track_beyond(sketch, (track, end)))}


@dataclass(frozen=True)
class _Merger:
    """The track `gone` becomes part of `kept`, at the end `at` of that."""

    kept: Part
    gone: Part
    at: End
    is_mirrored: bool  # their A ends point in opposite directions

    def name(self, track: str) -> str:
        return self.kept.name if track == self.gone.name else track

    def names(self, tracks: Sequence[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(self.name, tracks)))

    def _mirrors(self, track: str) -> bool:
        return self.is_mirrored and track == self.gone.name

    def _direction(self, track: str) -> int:
        """The step of a slice that lists units on this track from A to B again."""
        return -1 if self._mirrors(track) else 1

    def _path(self, old: Sequence[Step]) -> tuple[Step, ...]:
        path: list[Step] = []
        for step in old:
            if self._mirrors(step.track):
                step = Step(step.track, step.enter and step.enter.other, step.leave and step.leave.other)
            if path and path[-1].track == self.name(step.track) == self.kept.name:
                path[-1] = replace(path[-1], leave=step.leave)
            else:
                path.append(replace(step, track=self.name(step.track)))
        return tuple(path)

    def activity(self, activity: Activity) -> Activity | None:
        """None for a move from one of the two tracks to the other."""
        if isinstance(activity, Move):
            units = activity.units[:: self._direction(activity.origin)]
            move = replace(activity, units=units, path=self._path(activity.path))
            return move if len(move.path) > 1 or move.arrival or move.departure else None
        step = self._direction(activity.track)
        moved = replace(activity, units=activity.units[::step], track=self.name(activity.track))
        if isinstance(moved, Service):
            return moved
        return replace(moved, parts=tuple(part[::step] for part in moved.parts[::step]))

    def pins(self, pins: Sequence[Pin]) -> tuple[Pin, ...]:
        return tuple(pin if isinstance(pin, MatchPin) else replace(pin, track=self.name(pin.track)) for pin in pins)

    def scenario(self, scenario: Scenario) -> Scenario:
        """With nothing left that names the track that goes."""
        timetable = scenario.timetable
        step = self._direction(self.gone.name)
        stay = [train for train in timetable.standing if train.track != self.gone.name]
        leave = [train for train in timetable.standing if train.track == self.gone.name]
        moved = [replace(train, track=self.kept.name, units=train.units[::step]) for train in leave[::step]]
        remaining = (
            replace(train, track=self.name(train.track), positions=train.positions[:: self._direction(train.track)])
            for train in timetable.remaining
        )
        closures = (
            replace(each, part=self.kept.id) if each.part == self.gone.id else each for each in timetable.closures
        )
        timetable = replace(
            timetable,
            standing=tuple(moved + stay if self.at is End.A else stay + moved),
            remaining=tuple(remaining),
            closures=tuple(dict.fromkeys(closures)),
        )
        facilities = tuple(replace(each, tracks=self.names(each.tracks)) for each in scenario.yard.facilities)
        rules = replace(scenario.rules, screens=self.names(scenario.rules.screens))
        return replace(scenario, yard=replace(scenario.yard, facilities=facilities), timetable=timetable, rules=rules)


def with_tracks_joined(project: Project, drawing: Drawing, name: str, end: End) -> tuple[Project, list[str]]:
    """With the track that follows at this end. The name stays, unless the other is a gateway."""
    yard = project.scenario.yard
    near: Side = (yard.tracks[name].id, end)
    far = _track_beyond(Sketch(project.scenario, drawing), near)
    if far is None:
        raise InputError(f"No track follows track {name} there without a junction between them.")
    if any(gateway.track == yard.part_by_id[far[0]].name for gateway in project.scenario.gateways):
        near, far = far, near
    kept, gone = (yard.part_by_id[part] for part, _ in (near, far))
    merger = _Merger(kept, gone, near[1], near[1] is far[1])

    sketch = Sketch(merger.scenario(project.scenario), drawing)
    [wire] = sketch.legs[near]
    outer = (gone.id, far[1].other)
    require(kept.id not in [part.id for part in sketch.neighbours(outer)], "A track cannot be joined into a ring.")
    points = [
        *sketch.shapes[kept.id][:: 1 if near[1] is End.B else -1],
        *sketch.line_from(wire, near),
        *sketch.shapes[gone.id][:: 1 if far[1] is End.A else -1],
    ]
    straight = shapely.LineString(points).simplify(1e-6).coords
    sketch.shapes[kept.id] = tuple((x, y) for x, y in straight)[:: 1 if near[1] is End.B else -1]
    sketch.disconnect(wire)
    for onward in list(sketch.legs[outer]):
        sketch.move_wire(onward, outer, near)
    sketch.remove(gone.id)
    sketch.change(
        kept.id,
        length=kept.length + gone.length,
        parking=kept.parking or gone.parking,
        reversing=kept.reversing or gone.reversing,
        electrified=kept.electrified and gone.electrified,
    )
    variants = tuple(replace(variant, pins=merger.pins(variant.pins)) for variant in project.variants)
    carried = _with_activities(replace(project, pins=merger.pins(project.pins), variants=variants), merger.activity)
    return with_scenario(carried, *sketch.build())
