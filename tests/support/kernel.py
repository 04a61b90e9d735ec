"""Drives the kernel directly: with outlines written by hand, and on random walks that the checker judges."""

import random

import pytest

from tests.support.sites import GATE
from tusp_core import ConflictKind, check_plan
from tusp_core.model import End, TrackEnd
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.outline import Leg
from tusp_core.solver.running.annealer import Annealer
from tusp_core.solver.settings import OperatorShares, Weights
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.construction import construct
from tusp_core.solver.start.first_matching import few_splits_matching
from tusp_core.solver.start.partial_day import construct_partly, partial_matching

# Whatever else is wrong with a plan from the kernel, it is never wrong in these ways.
NEVER = {ConflictKind.UNKNOWN_NAME, ConflictKind.OVERLAP, ConflictKind.SERVICE}


def come(train, time, units, track):
    return Leg(time, tuple(units), TrackEnd(track, End.A), arrival=train)


def shunt(time, units, track):
    return Leg(time, tuple(units), TrackEnd(track, End.A))


def go(train, time, *units):
    return Leg(time, units, GATE.inner, departure=train)


def scribe(scenario, outline, pins=(), *, seed=0, shares=None, conceding=False, against=None):
    problem = PackedProblem(scenario, Berths(scenario), pins, Weights(), conceding=conceding, against=against)
    annealer = Annealer(problem, seed, shares)
    annealer.prepare_routes()
    annealer.load(outline)
    return annealer


def start_annealer(scenario, seed, shares=None, conceding=False):
    rng = random.Random(seed)
    berths = Berths(scenario)
    if conceding:
        outline = construct_partly(
            scenario, berths, (), partial_matching(scenario, (), {}, scenario.timetable.units), rng
        )
    else:
        outline = construct(scenario, berths, few_splits_matching(scenario, (), rng), rng)
    return scribe(scenario, outline, seed=seed, shares=shares or OperatorShares(), conceding=conceding)


def walk(scenario, seed, stops=40, conceding=False):
    """Yields whether each plan is valid, or with concessions drivable."""
    annealer = start_annealer(scenario, seed, conceding=conceding)
    annealer.problem.record["gateway_stops"] = True
    for stop in range(stops):
        annealer.set_heat((0.5, 2, 5, 30)[stop % 4], thrift=(0.02, 0.2, 1)[stop % 3])
        annealer.anneal(0)
        annealer.anneal(300)
        score = annealer.score
        annealer.anneal(0)
        assert annealer.score.cost == pytest.approx(score.cost), "resuming from a checkpoint changed the cost"
        report = check_plan(scenario, annealer.plan())
        is_sound = report.drivable if conceding else report.valid
        if conceding and scenario.timetable.remaining:  # the checker may find a better reading of what remains
            assert is_sound or score.conflicts, (score, report.faults)
            assert score.conflicts or report.price <= score.price + 1e-6
        else:
            assert is_sound == (score.conflicts == 0), (score, report.conflicts)
            if conceding and is_sound:
                assert report.price == pytest.approx(score.price)
        if ConflictKind.MISPLACED not in (kinds := {conflict.kind for conflict in report.conflicts}):
            if ConflictKind.ROUTE in kinds and scenario.rules.drivers > 1:
                kinds.discard(ConflictKind.OVERLAP)  # a move without a way has no path to reserve
            assert not kinds & NEVER, report.conflicts
        yield is_sound
