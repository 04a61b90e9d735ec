"""Random walks of the kernel, judged at every stop by the checker."""

import random
from collections import Counter
from dataclasses import asdict, fields

import pytest

from benchmarks.days import generated
from tests.support.random_sites import random_site
from tests.support.sites import arrival, balloon, day, departure, ladder, unit
from tusp_core import ConflictKind, check_plan, diagnose
from tusp_core.model import Facility, Position, RemainingTrain, StandingTrain
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.kernel.search import COST_KINDS, OPERATORS
from tusp_core.solver.progress import COST_KINDS as COST_NAMES
from tusp_core.solver.running.annealer import Annealer
from tusp_core.solver.settings import OperatorShares, Weights
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import few_splits_matching

# Whatever else is wrong with a plan from the kernel, it is never wrong in these ways.
NEVER = {ConflictKind.UNKNOWN_NAME, ConflictKind.OVERLAP, ConflictKind.SERVICE}


def start_annealer(scenario, seed, shares=None):
    rng, berths = random.Random(seed), Berths(scenario)
    annealer = Annealer(PackedProblem(scenario, berths, (), Weights()), seed, shares)
    annealer.prepare_routes()
    annealer.load(construct(scenario, berths, few_splits_matching(scenario, (), rng), rng))
    return annealer


def walk(scenario, seed, stops=40):
    annealer = start_annealer(scenario, seed)
    annealer.search["gateway_stops"] = True
    for stop in range(stops):
        annealer.search["temperature"] = (0.5, 2, 5, 30)[stop % 4]
        annealer.anneal(300)
        score = annealer.score
        annealer.anneal(0)
        assert annealer.score.cost == pytest.approx(score.cost), "resuming from a checkpoint changed the cost"
        report = check_plan(scenario, annealer.plan())
        assert report.valid == (score.conflicts == 0), (score, report.conflicts)
        if ConflictKind.MISPLACED not in (kinds := {conflict.kind for conflict in report.conflicts}):
            if ConflictKind.ROUTE in kinds and scenario.rules.drivers > 1:
                kinds.discard(ConflictKind.OVERLAP)  # a move without a way has no path to reserve
            assert not kinds & NEVER, report.conflicts
        yield report.valid


def test_python_and_the_kernel_number_alike():
    assert (len(fields(OperatorShares)), len(COST_NAMES)) == (OPERATORS, COST_KINDS)


def test_kernel_and_checker_agree_on_random_yards(tmp_path):
    verdicts = Counter()
    for seed in range(40):
        scenario = random_site(tmp_path, seed, tracks=3 + seed % 6, units=2 + seed % 5)[2]
        if not diagnose(scenario):
            verdicts.update(walk(scenario, seed))
    assert min(verdicts[True], verdicts[False]) > 100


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


@pytest.mark.parametrize("operator", list(asdict(OperatorShares())))
def test_every_operator_keeps_each_unit_between_its_arrival_and_its_departure(operator):
    scenario = generated(16, 3)
    mixed = start_annealer(scenario, 1)
    mixed.search["temperature"] = 4
    mixed.anneal(3000)
    annealer = start_annealer(scenario, 1, OperatorShares(**dict.fromkeys(asdict(OperatorShares()), 0) | {operator: 1}))
    mixed.forget_best()
    mixed.anneal(0)
    annealer.load_moves(*mixed.best_moves())
    annealer.search["temperature"] = 1e6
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
    assert annealer.search["operators"]["accepted"].sum() > 0
