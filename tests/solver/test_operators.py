"""Every plan that each operator can make of a small one, in one step.

A plan is written as its moves: "12>3" takes units 1 and 2 to track 3, and "1>G" is a departure. A star is a service.
"""

from dataclasses import replace

import pytest

from tests.support.kernel import come, go, scribe, shunt
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import Move, Service
from tusp_core.model import Facility
from tusp_core.solver.kernel.shares import OPERATOR_NAMES
from tusp_core.solver.settings import OperatorShares

YARD = ladder(300, 300)
LEAVING = [departure("c", 20_000, "S-3"), departure("d", 21_000, "S-3")]
COMING = [arrival("a", 1000, unit("1")), arrival("b", 3000, unit("2"))]
TWO = day(YARD, *COMING, *LEAVING)
APART = [come("a", 1, "1", "1"), come("b", 2, "2", "2"), go("c", 8, "1"), go("d", 9, "2")]
WITH_A_SHUNT = [APART[0], shunt(1.5, "1", "2"), come("b", 2, "2", "1"), *APART[2:]]
ONE = day(YARD, COMING[0], LEAVING[0])
PAIR = day(YARD, arrival("a", 1000, unit("1"), unit("2")), departure("c", 20_000, "S-3", "S-3"))
TOGETHER = [come("a", 1, "12", "1"), shunt(2, "12", "2"), go("c", 9, "1", "2")]
ONE_STAYS = [TOGETHER[0], shunt(2, "1", "2"), shunt(3, "2", "2"), TOGETHER[2]]
DIRTY = day(
    ladder(300, 300, facilities=[Facility("p", "Platform", ("2",), ("cleaning",))]),
    arrival("a", 1000, unit("1", cleaning=600)),
    arrival("b", 1500, unit("2", cleaning=600)),
    *LEAVING,
)
BOTH_IN = [come("a", 1, "1", "1"), come("b", 2, "2", "1")]
ONE_CLEANED = [*BOTH_IN, shunt(3, "1", "2"), shunt(4, "1", "1"), *APART[2:]]
BOTH_CLEANED = [*ONE_CLEANED[:4], shunt(5, "2", "2"), shunt(6, "2", "1"), *APART[2:]]
ONLY_THE_FIRST = [APART[0], APART[2]]

CASES = {
    "movement_shift": (TWO, WITH_A_SHUNT, {"1>1 2>1 1>2 1>G 2>G"}),
    "visit_shift": (DIRTY, ONE_CLEANED, {"1>1 1>2 1* 1>1 2>1 1>G 2>G"}),
    "movement_merge": (TWO, WITH_A_SHUNT, {"1>1 2>1 1>G 2>G", "1>2 2>1 1>G 2>G"}),
    "reassignment": (TWO, APART, {"1>1 2>1 1>G 2>G", "1>2 2>2 1>G 2>G"}),
    "parking_swap": (TWO, APART, {"1>2 2>1 1>G 2>G"}),
    "parking_reposition": (ONE, ONLY_THE_FIRST, {"1>1 1>1 1>G", "1>1 1>2 1>G", "1>2 1>1 1>G"}),
    "resource_order_swap": (DIRTY, BOTH_CLEANED, {"1>1 2>1 2>2 2* 2>1 1>2 1* 1>1 1>G 2>G"}),
    "train_order_swap": (
        replace(DIRTY, timetable=day(YARD, DIRTY.timetable.arrivals[0], LEAVING[0]).timetable),
        ONLY_THE_FIRST,
        {"1>1 1>2 1* 1>1 1>G", "1>1 1>2 1* 1>2 1>G", "1>1 1>2 1* 1>G"},
    ),
    "train_unit_swap": (TWO, APART, {"1>1 2>2 2>G 1>G"}),
    "shunt_train_swap": (TWO, WITH_A_SHUNT, {"1>1 1>2 2>1 2>G 1>G"}),
    "detach_unit": (
        PAIR,
        TOGETHER,
        {
            "12>1 1>1 2>2 12>G",
            "12>1 1>2 12>G",
            "12>1 1>2 2>1 12>G",
            "12>1 1>2 2>2 12>G",
            "12>1 2>1 1>2 12>G",
            "12>1 2>2 12>G",
            "12>1 2>2 1>1 12>G",
            "12>1 2>2 1>2 12>G",
        },
    ),
    "part_ways": (
        PAIR,
        TOGETHER,
        {
            "12>1 1>1 2>2 12>G",
            "12>1 1>2 2>1 12>G",
            "12>1 1>2 2>2 12>G",
            "12>1 2>1 1>2 12>G",
            "12>1 2>2 1>1 12>G",
            "12>1 2>2 1>2 12>G",
        },
    ),
    "attach_unit": (PAIR, ONE_STAYS, {"12>1 12>2 12>G", "12>1 12>2 2>2 12>G"}),
    "travel_together": (PAIR, ONE_STAYS, {"12>1 12>2 12>G"}),
    "track_swap": (TWO, WITH_A_SHUNT, {"1>1 1>1 2>2 1>G 2>G", "1>2 1>2 2>1 1>G 2>G"}),
    "timetable_shift": (TWO, APART, {"1>1 1>G 2>2 2>G", "1>1 2>2 2>G 1>G"}),
    "task_skip": (DIRTY, ONE_CLEANED, {"1>1 2>1 1>1 1>G 2>G", "1>1 2>1 1>2 1>1 1>G 2>G", "1>1 2>1 1>G 2>G"}),
    "visit_handover": (
        DIRTY,
        ONE_CLEANED,
        {
            "1>1 2>1 1>1 2>2 2* 1>G 2>1 2>G",
            "1>1 2>1 1>1 2>2 2* 1>G 2>2 2>G",
            "1>1 2>1 1>1 2>2 2* 1>G 2>G",
            "1>1 2>1 1>G 2>2 2* 2>1 2>G",
            "1>1 2>1 1>G 2>2 2* 2>2 2>G",
            "1>1 2>1 1>G 2>2 2* 2>G",
            "1>1 2>1 2>2 2* 1>1 1>G 2>1 2>G",
            "1>1 2>1 2>2 2* 1>1 1>G 2>2 2>G",
            "1>1 2>1 2>2 2* 1>1 1>G 2>G",
            "1>1 2>1 2>2 2* 1>1 2>1 1>G 2>G",
            "1>1 2>1 2>2 2* 1>1 2>2 1>G 2>G",
            "1>1 2>1 2>2 2* 1>G 2>1 2>G",
            "1>1 2>1 2>2 2* 1>G 2>2 2>G",
            "1>1 2>1 2>2 2* 1>G 2>G",
        },
    ),
    "turn_away": (PAIR, TOGETHER, {"", "1>1 1>2 1>G", "2>1 2>2 2>G"}),
    "take_in": (TWO, ONLY_THE_FIRST, {"1>1 2>1 1>G 2>G", "1>1 2>2 1>G 2>G"}),
    "unit_exchange": (day(ladder(300), *COMING, LEAVING[0]), ONLY_THE_FIRST, {"2>1 2>G"}),
}


def written(plan):
    words = []
    for activity in plan.activities:
        if isinstance(activity, Move):
            words.append(f"{''.join(sorted(activity.units))}>{activity.destination}")
        elif isinstance(activity, Service):
            words.append(f"{''.join(activity.units)}*")
    return " ".join(words)


def neighbours(operator, scenario, outline):
    conceding = OPERATOR_NAMES.index(operator) >= OPERATOR_NAMES.index("timetable_shift")
    shares = dict.fromkeys(OPERATOR_NAMES, 0) | {"movement_shift": 1e-12, operator: 1}
    annealer = scribe(scenario, outline, shares=OperatorShares(**shares), conceding=conceding)
    start = annealer.current()
    unchanged = written(annealer.plan())
    annealer.set_heat(1e12)
    found = set()
    for _ in range(600):
        annealer.restore(start)
        annealer.anneal(1)
        found.add(written(annealer.plan()))
    return found - {unchanged}


@pytest.mark.parametrize("operator", OPERATOR_NAMES)
def test_the_plans_that_an_operator_makes(operator):
    scenario, outline, expected = CASES[operator]
    assert neighbours(operator, scenario, outline) == expected


def test_a_stop_is_mostly_sent_to_a_track_that_has_room_for_all_of_it():
    """Track 2 is empty when unit 1 comes, but unit 2 needs it soon after."""
    scenario = day(ladder(100, 100, 100), *COMING, *LEAVING)
    shares = dict.fromkeys(OPERATOR_NAMES, 0) | {"reassignment": 1}
    annealer = scribe(scenario, APART, shares=OperatorShares(**shares))
    start = annealer.current()
    annealer.set_heat(1e12)
    tracks = []
    for _ in range(600):
        annealer.restore(start)
        annealer.anneal(1)
        tracks.append(annealer.plan().moves[0].destination)
    assert tracks.count("3") > 5 * tracks.count("2") > 0
