"""How far a candidate is from the plan under repair (thesis 7.1). A move is known by its units and destination."""

import numpy as np

from tusp_core.solver.kernel.chance import scramble
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.problem import NEVER, Problem
from tusp_core.solver.kernel.search import Move, Search


@compiled
def _key_of(problem: Problem, move: Move) -> np.uint64:
    key = problem.tracks[move.target >> 1].key + np.uint64(move.event + 1)
    for place in range(move.size):
        key += problem.units[move.units[place]].key
    return scramble(key) | np.uint64(1)


@compiled
def _slot_of(problem: Problem, key: np.uint64) -> int:
    slot = int(key >> np.uint64(40)) & problem.reference_mask
    while problem.reference_uses[slot] and problem.reference_keys[slot] != key:
        slot = (slot + 1) & problem.reference_mask
    return slot


@compiled
def add_reference(problem: Problem, move: Move) -> None:
    key = _key_of(problem, move)
    slot = _slot_of(problem, key)
    problem.reference_keys[slot] = key
    problem.reference_starts[slot] = NEVER if problem.reference_uses[slot] else move.wished_start
    problem.reference_uses[slot] += 1
    problem.reference_count += 1


@compiled
def straying(problem: Problem, search: Search) -> float:
    """Half the weight for each move that is new, and half for each that is gone."""
    plan, kept = search.candidate, 0
    for slot in range(problem.reference_mask + 1):
        search.reference_seen[slot] = 0
    for index in range(plan.count):
        slot = _slot_of(problem, _key_of(problem, plan.moves[index]))
        if search.reference_seen[slot] < problem.reference_uses[slot]:
            search.reference_seen[slot] += 1
            plan.moves[index].known_start = problem.reference_starts[slot]
            kept += 1
    return problem.weights.straying * (plan.count + problem.reference_count - 2 * kept) / 2
