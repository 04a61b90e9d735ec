"""Names for the two ends of each track, which mean more on the ground than A and B."""

from collections.abc import Iterator
from itertools import zip_longest

from tusp_core.model import End, PartKind, TrackEnd, Yard

_TERMINI = (PartKind.BUFFER_STOP, PartKind.MAIN_LINE)
_OPEN_END = "points"


def _tracks_beyond(yard: Yard, way_out: TrackEnd) -> list[str]:
    """Those that a train reaches from this end without reversing, the nearest first."""
    ways_out = [way_out]
    seen = {way_out}
    for end in ways_out:
        for entry in yard.links[end]:
            onward = TrackEnd(entry.track, entry.end.other)
            if onward not in seen:
                seen.add(onward)
                ways_out.append(onward)
    return [end.track for end in ways_out if end.track != way_out.track]


def front_end(yard: Yard, track: str) -> End:
    """The end that leads to a gateway without reversing, or else the open end. Where both do, it is the A end."""
    gateways = {gateway.track for gateway in yard.gateways}

    def openness(end: End) -> tuple[bool, bool]:
        beyond = _tracks_beyond(yard, TrackEnd(track, end))
        return not gateways.isdisjoint(beyond), bool(beyond)

    return max(End, key=openness)


def _landmarks(yard: Yard, way_out: TrackEnd, gateways: set[str]) -> Iterator[str]:
    """What this end could be called after, the best known first."""
    beyond = _tracks_beyond(yard, way_out)
    for track in [*(track for track in beyond if track in gateways), *beyond]:
        yield f"track {track}" if track.isdigit() else track


def _terminus(yard: Yard, end: TrackEnd) -> str | None:
    kinds = (yard.part_by_id[part].kind for part in yard.tracks[end.track].side(end.end))
    return next((kind.label for kind in kinds if kind in _TERMINI), None)


def _derived_names(yard: Yard, track: str, gateways: set[str]) -> tuple[str, str]:
    a_end = TrackEnd(track, End.A)
    b_end = TrackEnd(track, End.B)
    a_name = _terminus(yard, a_end)
    b_name = _terminus(yard, b_end)
    if a_name != b_name:
        return a_name or _OPEN_END, b_name or _OPEN_END
    landmarks = zip_longest(_landmarks(yard, a_end, gateways), _landmarks(yard, b_end, gateways))
    return next(((a, b) for a, b in landmarks if a and b and a != b), (End.A.value, End.B.value))


def end_names(yard: Yard) -> dict[TrackEnd, str]:
    """Each reads well in "the … end". The site's own name comes first; then what is there, or where it leads."""
    gateways = {gateway.track for gateway in yard.gateways}
    names = {}
    for track, part in yard.tracks.items():
        a_name, b_name = _derived_names(yard, track, gateways)
        names[TrackEnd(track, End.A)] = part.a_name or a_name
        names[TrackEnd(track, End.B)] = part.b_name or b_name
    return names
