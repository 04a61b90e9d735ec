"""How far a candidate is from the plan under repair (thesis 7.1). A move is known by its units and its target end."""

import numpy as np

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import scramble
from tusp_core.solver.kernel.state.bits import side_of, track_of
from tusp_core.solver.kernel.state.charges import charge_plainly
from tusp_core.solver.kernel.state.cost_kinds import STRAYING
from tusp_core.solver.kernel.state.limits import NEVER
from tusp_core.solver.kernel.state.plan import SHUNT, Move, MoveList, Note
from tusp_core.solver.kernel.state.problem import Problem, Reference
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.search import Survey

HALF_RETIMED = 900  # seconds at which half the weight of retiming is due


@compiled
def _key_of(problem: Problem, move: Move) -> np.uint64:
    key = problem.tracks[track_of(move.target)].key + np.uint64(2 * (move.event + 1) + side_of(move.target))
    for place in range(move.size):
        key += problem.units[move.units[place]].key
    return scramble(key) | np.uint64(1)


@compiled
def _slot_of(reference: Reference, key: np.uint64) -> int:
    mask = reference.slots.length - 1
    slot = int(key >> np.uint64(40)) & mask
    while reference.slots[slot].uses and reference.slots[slot].key != key:
        slot = (slot + 1) & mask
    return slot


@compiled
def add_reference(problem: Problem, move: Move, note: Note) -> None:
    key = _key_of(problem, move)
    known = problem.reference.slots[_slot_of(problem.reference, key)]
    known.key = key
    known.start = NEVER if known.uses else note.known_start
    known.seconds = note.known_seconds
    known.uses += 1
    problem.reference.count += 1


@compiled
def measure_straying(problem: Problem, plan: MoveList, survey: Survey) -> float:
    """Half the weight for each move that is new, and half for each that is gone. Notes when the others started."""
    reference = problem.reference
    for slot in range(reference.slots.length):
        survey.reference_seen[slot].value = 0
    kept = 0
    for index in range(plan.count):
        slot = _slot_of(reference, _key_of(problem, plan.moves[index]))
        if survey.reference_seen[slot].value < reference.slots[slot].uses:
            survey.reference_seen[slot].value += 1
            survey.notes[index].known_start = reference.slots[slot].start
            survey.notes[index].known_seconds = reference.slots[slot].seconds
            kept += 1
    return problem.weights.straying * (plan.count + reference.count - 2 * kept) / 2


@compiled
def charge_changes(problem: Problem, run: Run, move: Move, start: int, seconds: int) -> None:
    """For a move of the plan under repair. One that takes another time goes another way."""
    if seconds != run.note.known_seconds:
        charge_plainly(run, STRAYING, problem.weights.straying / 2)
    if move.kind == SHUNT:
        shift = abs(start - run.note.known_start)
        charge_plainly(run, STRAYING, problem.weights.retiming * shift / (shift + HALF_RETIMED))
