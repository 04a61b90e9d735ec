from dataclasses import replace

import pytest

from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core.check.matching import why_no_matching
from tusp_core.model import MatchPin, ParkPin

NEEDS = "Not every train can be formed: departure first at 01:30 needs a S-3, and "


def night(first_comes=3600, work=3660, second_comes=9000):
    trains = arrival("a", first_comes, unit("1", cleaning=work)), arrival("b", second_comes, unit("2"))
    return day(ladder(200, 200), *trains, departure("first", 5400, "S-3"), departure("last", 20_000, "S-3"))


@pytest.mark.parametrize(
    ("scenario", "pins", "cause"),
    [
        (night(), [], "arrives at 01:00 and has 30 min for 1 h 1 min of work"),
        (night(6000, 600), [], "only arrives at 01:40, with 10 min of work to be done"),
        (night(work=600), [ParkPin("1", "1", 4000, 7200)], "is pinned until 02:00"),
    ],
)
def test_the_nearest_free_unit_is_named_with_what_holds_it(scenario, pins, cause):
    assert why_no_matching(scenario, pins) == f"{NEEDS}no free one is ready by then. The nearest, 1, {cause}."


@pytest.mark.parametrize("second_comes", [1000, 9000])
def test_a_fixed_unit_is_named_even_if_another_could_take_its_place(second_comes):
    scenario = night(second_comes=second_comes)
    first, last = scenario.timetable.departures
    first = replace(first, positions=(replace(first.positions[0], unit="1"),))
    fixed = replace(scenario, timetable=replace(scenario.timetable, departures=(first, last)))
    cause = f"{NEEDS}1, which is fixed to it, arrives at 01:00 and has 30 min for 1 h 1 min of work."
    assert why_no_matching(fixed) == why_no_matching(scenario, [MatchPin("1", "first")]) == cause
