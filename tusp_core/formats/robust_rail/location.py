"""Builds a yard from a Robust-Rail location."""

from collections.abc import Collection, Iterator, Mapping
from itertools import count
from statistics import median

from tusp_core.formats.robust_rail import schema
from tusp_core.model import Facility, Part, PartKind, Period, SiteRules, Walk, Yard
from tusp_core.model.errors import require
from tusp_core.model.topology import Port
from tusp_core.model.words import DAY, listing, metres

KINDS = {
    "RailRoad": PartKind.CONNECTOR,
    "Switch": PartKind.SWITCH,
    "EnglishSwitch": PartKind.ENGLISH_SWITCH,
    "HalfEnglishSwitch": PartKind.HALF_ENGLISH_SWITCH,
    "Intersection": PartKind.CROSSING,
    "Bumper": PartKind.BUFFER_STOP,
}
CREW_TYPE = "Unknown"  # by which their solver knows a crew
CREW_NAME = "Crews"
_MOST_TRACKS_OF_A_BUILDING = 2
_LONGEST_LIKELY_TRACK = 5000.0


def looks_like_a_crew(name: str, tracks: Collection[str]) -> bool:
    """Most files do not mark crews. A platform or a wash has a track on each side at most."""
    return name == CREW_TYPE or len(tracks) > _MOST_TRACKS_OF_A_BUILDING


def _walks(location: schema.Location, track_names: Mapping[str, str]) -> tuple[Walk, ...]:
    """Drivers walk only between tracks."""
    walks = []
    for entry in location.distance_entries:
        origin = track_names.get(entry.from_track_part_id)
        target = track_names.get(entry.to_track_part_id)
        if origin and target and origin != target and 0 <= entry.distance_in_seconds <= DAY:
            walks.append(Walk(origin, target, round(entry.distance_in_seconds)))
    return tuple(walks)


def build_yard(location: schema.Location, gateways: Collection[str], main_lines: Collection[str]) -> Yard:
    """The location does not mark gateways: these are the ids of their tracks and of the bumpers beyond them."""
    marks_wires = any(record.is_electrified is not None for record in location.track_parts)

    def part(record: schema.TrackPart) -> Part | None:
        kind = KINDS.get(record.type)
        if kind is None:
            return None
        if kind is PartKind.CONNECTOR and (record.length or record.id in gateways):
            return Part(
                id=record.id,
                kind=PartKind.TRACK,
                name=record.name or record.id,
                a_side=record.a_side,
                b_side=record.b_side,
                length=record.length,
                parking=record.parking_allowed,
                reversing=record.saw_movement_allowed,
                electrified=bool(record.is_electrified) or not marks_wires,
            )
        if kind is PartKind.BUFFER_STOP and record.id in main_lines:
            kind = PartKind.MAIN_LINE
        return Part(record.id, kind, record.name, record.a_side, record.b_side)

    parts = tuple(filter(None, schema.each("trackParts", location.track_parts, part)))
    track_names = {part.id: part.name for part in parts if part.kind is PartKind.TRACK}
    known = {record.id for record in location.track_parts}
    taken_ids = {record.id for record in location.facilities}
    free_ids = (str(number) for number in count() if str(number) not in taken_ids)

    def facility(record: schema.Facility) -> Facility:
        for part_id in record.parts:
            require(part_id in known, f"lies on part {part_id}, which does not exist")
        tracks = tuple(dict.fromkeys(track_names[part_id] for part_id in record.parts if part_id in track_names))
        facility_id = record.id or next(free_ids)
        name = CREW_NAME if record.type == CREW_TYPE else record.type
        window = record.time_window
        return Facility(
            id=facility_id,
            name=name or f"Facility {facility_id}",
            tracks=tracks,
            tasks=tuple(task.name for task in record.task_types),
            capacity=record.simultaneous_usage_count,
            crew=looks_like_a_crew(record.type, tracks),
            hours=(Period(window.start, window.end),) if window else (),
        )

    return Yard(parts, schema.each("facilities", location.facilities, facility), walks=_walks(location, track_names))


def _gives_times(location: schema.Location) -> bool:
    """In the protobuf dialects a zero is what an unset number looks like."""
    times = (location.movement_track_coefficient, location.movement_switch_coefficient)
    return any(times) or (location.schema_version > 0 and times != (None, None))


def build_rules(location: schema.Location) -> SiteRules:
    if _gives_times(location):
        return SiteRules(location.movement_track_coefficient or 0, location.movement_switch_coefficient or 0)
    return SiteRules()


def _far_side(yard: Yard, port: Port) -> Port:
    """Where a line ends, beyond any connectors."""
    far = yard.joints[port]
    while yard.part_by_id[far.part].kind is PartKind.CONNECTOR and Port(far.part, far.end.other, 0) in yard.joints:
        far = yard.joints[Port(far.part, far.end.other, 0)]
    return far


def _duplicates_direct_links(yard: Yard, crossing: Part) -> bool:
    def is_joined(first: Port, second: Port) -> bool:
        legs = (port for port in yard.joints if (port.part, port.end) == (first.part, first.end))
        reached = (_far_side(yard, leg) for leg in legs)
        return any((port.part, port.end) == (second.part, second.end) for port in reached)

    ends = [_far_side(yard, port) for port in sorted(yard.joints) if port.part == crossing.id]
    if len(ends) < 4:
        return False
    a0, a1, b0, b1 = ends
    return is_joined(a0, b1) and is_joined(a1, b0)


def location_notes(location: schema.Location, yard: Yard) -> Iterator[str]:
    crossings = [
        part.name for part in yard.parts if part.kind is PartKind.CROSSING and _duplicates_direct_links(yard, part)
    ]
    if crossings:
        yield (
            f"The lines through crossing {listing(crossings)} only duplicate direct links, so the legs are probably "
            "listed in the wrong order. The file is followed as it is."
        )
    if (usual := median(track.length for track in yard.tracks.values())) > _LONGEST_LIKELY_TRACK:
        yield f"A usual track is {metres(usual)} long: the track lengths look like centimetres."
    if not _gives_times(location):
        yield "The location gives no movement times; 60 s per track and 30 s per switch are used."
    if idle := [facility.name for facility in yard.facilities if not (facility.capacity and facility.tasks)]:
        yield f"Without tasks or without capacity, and so not used: {listing(idle)}."
    if yard.walks:
        yield "The location's walking times are kept. They count once walking is switched on."
    if any(record.type == "Building" for record in location.track_parts):
        yield "Buildings are left out."
    if any(record.length and record.type != "RailRoad" for record in location.track_parts):
        yield "The lengths of switches and bumpers are not used."
    if any(part.kind is PartKind.HALF_ENGLISH_SWITCH for part in yard.parts):
        yield "Half English switches are read as documented: a0–b0, a0–b1 and a1–b1."
