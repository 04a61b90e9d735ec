"""Where the strips that stand for platforms and sheds lie in the drawing."""

import math
from dataclasses import dataclass
from itertools import takewhile

from tusp_core.geometry.lines import YardLines
from tusp_core.model import Facility

Bounds = tuple[float, float, float, float]  # left, bottom, right, top

# In track distances.
_CLEARANCE = 0.36  # between a track and the building beside it
_WIDTH = 0.75
_NARROWEST = 0.1
_WIDE_ENOUGH = 0.5  # for a name
_WIDEST_SHARED = 1.3


@dataclass(frozen=True)
class Building:
    name: str
    track: str  # the first that it lies beside
    bounds: Bounds

    @property
    def is_cramped(self) -> bool:
        return self.bounds[3] - self.bounds[1] < _WIDE_ENOUGH


def _bounds_of_tracks(lines: YardLines) -> dict[str, Bounds]:
    bounds = {}
    for name, track in lines.yard.tracks.items():
        xs, ys = zip(*lines.drawing.shapes[track.id], strict=True)
        bounds[name] = (min(xs), min(ys), max(xs), max(ys))
    return bounds


def _shared_name(first: Facility, second: Facility) -> str:
    words = list(takewhile(second.name.split().__contains__, first.name.split()))
    return " ".join(words) if words else f"{first.name} / {second.name}"


def _strip_between(one: Bounds, other: Bounds, tracks: dict[str, Bounds]) -> Bounds | None:
    left = max(one[0], other[0])
    right = min(one[2], other[2])
    low = min(one[3], other[3]) + _CLEARANCE
    high = max(one[1], other[1]) - _CLEARANCE
    is_free = not any(
        each[0] < right and left < each[2] and each[1] < high and low < each[3] for each in tracks.values()
    )
    fits = right - left > 1 and _WIDE_ENOUGH <= high - low <= _WIDEST_SHARED
    return (left, low, right, high) if fits and is_free else None


def _width_in(gap: float) -> float:
    return max(_NARROWEST, min(_WIDTH, gap - 2 * _CLEARANCE))


def _strip_beside(track: Bounds, tracks: dict[str, Bounds]) -> Bounds:
    """Below the track, unless only the other side has room. It is never so wide as to cover the next track."""
    left, bottom, right, top = track
    alongside = [each for each in tracks.values() if each[0] < right and left < each[2]]
    below = _width_in(min((bottom - each[3] for each in alongside if each[3] < bottom), default=math.inf))
    above = _width_in(min((each[1] - top for each in alongside if each[1] > top), default=math.inf))
    if below < _WIDE_ENOUGH <= above:
        return left, top + _CLEARANCE, right, top + _CLEARANCE + above
    return left, bottom - _CLEARANCE - below, right, bottom - _CLEARANCE


def buildings(lines: YardLines) -> list[Building]:
    """A strip beside each track of a fixed facility; two neighbours with the same work share the strip between them."""
    tracks = _bounds_of_tracks(lines)
    waiting = [
        (facility, track) for facility in lines.yard.facilities if not facility.crew for track in facility.tracks
    ]
    result: list[Building] = []
    while waiting:
        facility, track = waiting.pop(0)
        for other, other_track in waiting:
            if other.tasks == facility.tasks and (shared := _strip_between(tracks[track], tracks[other_track], tracks)):
                waiting.remove((other, other_track))
                result.append(Building(_shared_name(facility, other), track, shared))
                break
        else:
            bounds = _strip_beside(tracks[track], tracks)
            names = [building.name for building in result if building.bounds == bounds]
            result = [building for building in result if building.bounds != bounds]
            result.append(Building(" / ".join([*names, facility.name]), track, bounds))
    return result
