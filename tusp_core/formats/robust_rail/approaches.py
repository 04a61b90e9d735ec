"""Where a scenario's trains come onto the yard and leave it, which the location does not say."""

from collections import deque
from dataclasses import dataclass
from itertools import count

from tusp_core.formats.robust_rail import schema


@dataclass(frozen=True)
class Approach:
    """Each is the id of a part."""

    track: str  # the first or last that the train stands on
    bumper: str  # it stands for the main line
    beside: str  # the track's neighbour on the way there: the bumper itself, unless other parts lie between


def _onward(part: schema.TrackPart, came_from: str) -> tuple[str, ...]:
    near, far = (part.a_side, part.b_side) if came_from in part.a_side else (part.b_side, part.a_side)
    if part.type == "Intersection" and len(near) == len(far) == 2 and came_from in near:
        return (far[1 - near.index(came_from)],)
    return far


def _last_part_before(parts: dict[str, schema.TrackPart], bumper: str, track: str) -> str | None:
    """On the shortest way from the bumper to the track that needs no reversal."""
    waiting = deque((bumper, neighbour) for neighbour in parts[bumper].a_side + parts[bumper].b_side)
    seen = set(waiting)
    while waiting:
        came_from, here = waiting.popleft()
        if here == track:
            return came_from
        for following in _onward(parts[here], came_from) if here in parts else ():
            if (here, following) not in seen:
                seen.add((here, following))
                waiting.append((here, following))
    return None


def approach_of(location: schema.Location, train: schema.Train) -> Approach:
    """The track or the bumper may be left out: it follows from the other, or is part 0."""
    parts = {part.id: part for part in location.track_parts}

    def neighbours(part_id: str) -> tuple[str, ...]:
        return parts[part_id].a_side + parts[part_id].b_side if part_id in parts else ()

    def is_bumper(part_id: str) -> bool:
        return part_id in parts and parts[part_id].type == "Bumper"

    named = train.bumper or "0"
    track = train.track or next(iter(neighbours(named)), "0")
    dead_ends = [other for other in neighbours(track) if is_bumper(other)]
    may_be_astray = train.bumper is None or is_bumper(named)
    # A train that ran into a dead end where it may not stand would be stuck; that dead end is then meant as the way in.
    may_be_far = not dead_ends or (train.bumper and track in parts and parts[track].parking_allowed)
    is_usable = is_bumper(named) and (may_be_far or train.bumper in dead_ends)
    if is_usable and (beside := _last_part_before(parts, named, track)):
        return Approach(track, named, beside)
    bumper = dead_ends[0] if len(dead_ends) == 1 and may_be_astray else named
    return Approach(track, bumper, bumper)


def with_ways_out(location: schema.Location, file: schema.Scenario) -> schema.Location:
    """In the oldest Kleine Binckhorst a gateway simply stops. It gets a bumper there, to stand for the main line."""
    gateways = {train.track for train in file.arrivals + file.departures}
    free_ids = (str(number) for number in count(len(location.track_parts) + 1000))
    parts, added = [], []
    for part in location.track_parts:
        if part.id in gateways and part.type == "RailRoad" and bool(part.a_side) != bool(part.b_side):
            added.append(schema.TrackPart.model_validate({"id": next(free_ids), "type": "Bumper", "aSide": [part.id]}))
            part = part.model_copy(update={"b_side" if part.a_side else "a_side": (added[-1].id,)})
        parts.append(part)
    return location.model_copy(update={"track_parts": (*parts, *added)})
