"""How much of a track's length is taken, and when."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from tusp_core.analysis.positions import Stand
from tusp_core.check import Report
from tusp_core.model import End, TrackEnd
from tusp_core.model.scenario import LENGTH_TOLERANCE


class Overflow(NamedTuple):
    """A track holds more than its length, by the same amount from start to end."""

    track: str
    start: int
    end: int
    excess: float  # metres


def _spells(report: Report, track: str) -> Iterator[tuple[int, int, list[str]]]:
    history = report.occupations[track]
    ends = [*(occupation.time for occupation in history[1:]), report.end]
    for occupation, end in zip(history, ends, strict=False):
        yield occupation.time, end, list(chain.from_iterable(occupation.trains))


def free_metres(report: Report, track: str, start: int, end: int, without: Collection[str] = ()) -> float:
    """The least room that the track has from start to end, if the units given are not on it."""
    scenario = report.scenario
    taken = (
        scenario.length(unit for unit in units if unit not in without)
        for since, until, units in _spells(report, track)
        if since < max(end, start + 1) and start < until
    )
    return max(0.0, scenario.yard.tracks[track].length - max(taken, default=0.0))


def overflows(report: Report) -> Iterator[Overflow]:
    scenario = report.scenario
    for name, track in scenario.yard.tracks.items():
        for start, end, units in _spells(report, name):
            excess = scenario.length(units) - track.length
            if excess > LENGTH_TOLERANCE and start < end:
                yield Overflow(name, start, end, excess)


def _way_in(report: Report, track: str, time: int) -> End:
    """Of the last train to have come."""
    units = chain.from_iterable(report.trains_on(track, time))
    stops = [stop for unit in units for stop in report.stops_of[unit] if stop.track == track and stop.start <= time]
    last = max(stops, key=lambda stop: stop.start, default=None)
    if last and last.entry:
        return last.entry
    return End.A if report.scenario.yard.links[TrackEnd(track, End.A)] else End.B


def at_true_length(report: Report, stand: Stand) -> Stand:
    """A stand on an over-full track has only its share of it. In truth the trains stick out by the way in."""
    length = report.scenario.length(stand.units)
    if stand.length >= length - LENGTH_TOLERANCE:
        return stand
    if stand.length == 0:
        return replace(stand, length=length)
    stretch = length / stand.length
    offset = stand.offset * stretch
    if _way_in(report, stand.track, stand.start) is End.A:
        offset -= report.scenario.yard.tracks[stand.track].length * (stretch - 1)
    return replace(stand, offset=offset, length=length)
