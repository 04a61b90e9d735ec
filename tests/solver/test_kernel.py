"""Random walks of the kernel, judged at every stop by the checker."""

from collections import Counter
from dataclasses import fields, replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.days import generated
from tests.support.kernel import come, go, scribe, start_annealer, walk
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, random_site
from tests.support.sites import arrival, balloon, day, departure, ladder, unit
from tusp_core import diagnose
from tusp_core.model import Closure, Facility, ParkPin, Position, RemainingTrain, StandingTrain
from tusp_core.solver.kernel.shares import OPERATOR_NAMES
from tusp_core.solver.kernel_cache import KERNEL_SOURCES
from tusp_core.solver.progress import COST_KINDS
from tusp_core.solver.settings import OperatorShares


def test_python_and_the_kernel_number_alike():
    """A fault of each kind is charged under the name that the window shows for it."""
    wash = Facility("w", "Wash", ("2",), ("washing",))
    trains = [arrival("a", 1000, unit("1")), arrival("b", 2000, unit("2", "S-4"))]
    leaving = [departure("c", 5000, "S-4"), departure("d", 6000, "S-3")]
    legs = [come("a", 1000, "1", "1"), come("b", 2000, "2", "1"), go("c", 5000, "2"), go("d", 6000, "1")]

    def charged(scenario, outline=legs, pins=()):
        score = scribe(scenario, outline, pins).score
        return {kind for kind, cost in zip(COST_KINDS, score.costs, strict=True) if cost} - {"moves"}

    calm = day(ladder(200, 200), *trains, *leaving)
    assert charged(calm) == set()
    assert charged(day(ladder(100, 200), *trains, *leaving)) == {"track length"}
    assert charged(day(calm.yard, trains[0], replace(trains[1], time=1010), *leaving)) == {"late arrivals"}
    assert charged(day(calm.yard, *trains, leaving[0], replace(leaving[1], time=5010))) == {"late departures"}
    dirty = arrival("a", 1000, unit("1", washing=60))
    assert charged(day(ladder(200, 200, facilities=[wash]), dirty, trains[1], *leaving)) == {"undone tasks"}
    assert charged(calm, pins=[ParkPin("1", "1", 1001, 1500)]) == {"late for a pin"}
    closed = replace(calm.timetable, closures=(Closure("1", 3000, 3100),))
    assert charged(replace(calm, timetable=closed)) == {"closures"}
    swapped = day(calm.yard, *trains, departure("c", 5000, "S-3"), departure("d", 6000, "S-4"))
    assert charged(swapped, [*legs[:2], go("c", 5000, "1"), go("d", 6000, "2")]) == {"crossings"}
    joined = day(calm.yard, *trains, departure("c", 5000, "S-3", "S-4"))
    assert charged(joined, [*legs[:2], go("c", 5000, "1", "2")]) == {"composition"}


def test_every_file_with_an_operator_is_among_the_shares():
    files = (KERNEL_SOURCES / "operators").glob("*.py")
    assert {file.stem for file in files if f"def {file.stem}(" in file.read_text()} == set(OPERATOR_NAMES)


def test_kernel_and_checker_agree_on_random_yards(tmp_path):
    verdicts = Counter()

    @examples(40)
    @given(SEEDS, st.integers(3, 8), st.integers(2, 6))
    def agree(seed, tracks, units):
        scenario = random_site(tmp_path, seed, tracks, units)[2]
        assume(not diagnose(scenario))
        verdicts.update(walk(scenario, seed))

    agree()
    assert set(verdicts) == {True, False}


def test_memory_follows_the_size_of_the_problem():
    small = start_annealer(generated(8, 1), 0)
    large = start_annealer(generated(32, 1), 0)
    assert small.memory.size < large.memory.size < 10 * 2**20
    assert large.problem.memory.size < 2 * 2**20


def test_kernel_and_checker_agree_on_a_loop_that_mirrors_trains():
    trains = [arrival("a", 1000, unit("1"), unit("2", "S-4")), arrival("b", 3000, unit("3"))]
    scenario = day(balloon(), *trains, departure("c", 7000, "S-4", "S-3"), departure("d", 9000, "S-3"))
    assert set(walk(scenario, 0, 80)) == {True, False}


def test_kernel_and_checker_agree_on_standing_trains_and_gateway_stops():
    crew = Facility("c", "Crew", ("1", "2", "3"), ("check",), crew=True)
    standing = [
        StandingTrain("s", "1", (unit("1", check=600), unit("2", "S-4"))),
        StandingTrain("t", "1", (unit("4"),)),
    ]
    remaining = [
        RemainingTrain("r", "3", (Position("S-3"), Position("S-4")), 1),
        RemainingTrain("q", "3", (Position("V-4"),), 0),
    ]
    trains = [arrival("a", 3000, unit("3", "V-4", check=900)), departure("c", 9000, ("S-3", "4"))]
    yard = ladder(200, 200, 250, facilities=[crew], gateway_parking=True)
    assert set(walk(day(yard, *trains, standing=standing, remaining=remaining, end=12_000), 0, 200)) == {True, False}


def test_kernel_and_checker_agree_on_a_whole_day():
    assert False in set(walk(generated(20, 5), 0, 60))


@pytest.mark.parametrize("operator", [each.name for each in fields(OperatorShares) if not each.metadata])
def test_every_operator_keeps_each_unit_between_its_arrival_and_its_departure(operator):
    scenario = generated(16, 3)
    mixed = start_annealer(scenario, 1)
    mixed.set_heat(4)
    mixed.anneal(3000)
    annealer = start_annealer(scenario, 1, OperatorShares(**dict.fromkeys(OPERATOR_NAMES, 0) | {operator: 1}))
    annealer.restore(mixed.current())
    annealer.set_heat(1e6)
    for _ in range(10):
        annealer.anneal(15)
        moves = annealer.plan().moves
        for name in scenario.timetable.units:
            own = [move for move in moves if name in move.units]
            assert [bool(move.arrival) for move in own] == [True] + [False] * (len(own) - 1)
            assert [bool(move.departure) for move in own] == [False] * (len(own) - 1) + [True]
        for move in (move for move in moves if move.departure):
            wanted = scenario.timetable.outgoing_by_id[move.departure].positions
            assert Counter(scenario.subtype_of[name].name for name in move.units) == Counter(
                at.subtype for at in wanted
            )
    assert annealer.operator_counts[OPERATOR_NAMES.index(operator), 1] > 0
