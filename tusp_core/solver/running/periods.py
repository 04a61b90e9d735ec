"""Cuts a long timetable where every train that has come has also gone."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from tusp_core.check.matching import why_no_matching
from tusp_core.model import Incoming, MatchPin, Outgoing, Pin, Scenario
from tusp_core.model.pins import fixed_matches

LONG_TIMETABLE = 48  # units; up to here one search over the whole is as quick, and has more freedom
_SHORTEST_PERIOD = 16


def _balanced_cuts(incoming: Sequence[Incoming], outgoing: Sequence[Outgoing]) -> Iterator[tuple[int, int]]:
    """The numbers of first trains in and first trains out that consist of the same subtypes."""
    come, gone, left = Counter[str](), Counter[str](), 0
    for arrived, train in enumerate(incoming, 1):
        come.update(unit.subtype for unit in train.units)
        while left < len(outgoing) and gone.total() < come.total():
            gone.update(place.subtype for place in outgoing[left].positions)
            left += 1
        if come == gone:
            yield arrived, left


def pins_within(period: Scenario, pins: Sequence[Pin]) -> list[Pin]:
    return [pin for pin in pins if pin.unit in period.timetable.units]


def split_into_periods(scenario: Scenario, pins: Sequence[Pin]) -> list[Scenario]:
    """Each period has a matching of its own. Periods may overlap a little in time, so their plans may still clash."""
    timetable = scenario.timetable.with_spares_listed()
    if len(timetable.units) <= LONG_TIMETABLE:
        return [scenario]
    incoming, outgoing = (
        sorted(timetable.incoming, key=timetable.time_of),
        sorted(timetable.outgoing, key=timetable.time_of),
    )
    matches = [pin for pin in (*pins, *fixed_matches(scenario)) if isinstance(pin, MatchPin)]

    def between(first: tuple[int, int], last: tuple[int, int]) -> Scenario | None:
        come, go = incoming[first[0] : last[0]], outgoing[first[1] : last[1]]
        units, leaving = {unit.id for train in come for unit in train.units}, {train.id for train in go}
        if len(units) < _SHORTEST_PERIOD or any((pin.unit in units) != (pin.departure in leaving) for pin in matches):
            return None
        trains = replace(
            timetable,
            standing=tuple(train for train in timetable.standing if train.units[0].id in units),
            arrivals=tuple(train for train in timetable.arrivals if train.units[0].id in units),
            departures=tuple(train for train in timetable.departures if train.id in leaving),
            remaining=tuple(train for train in timetable.remaining if train.id in leaving),
        )
        period = replace(scenario, timetable=trains)
        return None if why_no_matching(period, pins_within(period, pins)) else period

    cuts, end = [(0, 0)], (len(incoming), len(outgoing))
    for cut in _balanced_cuts(incoming, outgoing):
        if between(cuts[-1], cut):
            cuts.append(cut)
    while len(cuts) > 1 and not between(cuts[-1], end):
        cuts.pop()
    return [between(first, last) or scenario for first, last in pairwise([*cuts, end])]
