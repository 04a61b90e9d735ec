"""One search through the plans: Python's handle on the kernel's `Search` record."""

import math
from dataclasses import astuple
from typing import Any

import numpy as np

from tusp_core.model import Departure, Plan
from tusp_core.model.errors import require
from tusp_core.solver.encoding.opening import write_opening
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.encoding.unpacking import read_log
from tusp_core.solver.kernel import compiler, entry
from tusp_core.solver.kernel.problem import LONG_AGO, MAX_MOVES, MAX_TRAIN, NONE, REFERENCE_SLOTS
from tusp_core.solver.kernel.records import allocate, dtype_of
from tusp_core.solver.kernel.search import ARRIVAL, CHECKPOINTS, CONFLICT_KINDS, DEPARTURE, REMAIN, SHUNT, Move, Search
from tusp_core.solver.outline import Leg, Outline
from tusp_core.solver.past import Past
from tusp_core.solver.progress import Score
from tusp_core.solver.settings import OperatorShares

_FEWEST_MOVES_PER_CHECKPOINT = 4


class BrokenOutlineError(Exception):
    """A unit moves before it arrives or after it leaves, or lacks a pinned stop or departure."""


def _score(tally: Any) -> Score:
    return Score(int(tally["conflicts"]), tuple(tally["costs"].tolist()))


class Annealer:
    def __init__(
        self, problem: PackedProblem, seed: int = 0, shares: OperatorShares | None = None, past: Past | None = None
    ) -> None:
        compiler.load()
        self.problem = problem
        search = self.search = allocate(Search)
        search["random_state"] = seed % 2**64
        search["temperature"] = search["tidiness"] = search["urgency"] = 1.0
        cumulative = np.cumsum(astuple(shares or OperatorShares()))
        search["operators"]["share"] = cumulative / cumulative[-1]
        write_opening(problem, search["checkpoints"][0], past)
        self.forget_best()

    def _kind_and_event(self, leg: Leg) -> tuple[int, int]:
        if leg.arrival is not None:
            return ARRIVAL, self.problem.arrivals.get(leg.arrival, NONE)
        if leg.departure is None:
            return SHUNT, NONE
        train = self.problem.scenario.timetable.outgoing_by_id.get(leg.departure)
        return DEPARTURE if isinstance(train, Departure) else REMAIN, self.problem.departures.get(leg.departure, NONE)

    def _encode(self, outline: Outline) -> np.ndarray:
        require(len(outline) <= MAX_MOVES, f"the solver takes plans of at most {MAX_MOVES} moves")
        rows = []
        for leg in outline:
            kind, event = self._kind_and_event(leg)
            units = [self.problem.units[unit] for unit in leg.units[:MAX_TRAIN]]
            wishes = [LONG_AGO if wish is None else wish for wish in (leg.wished_start, leg.wished_service)]
            target, padding = self.problem.end_number(leg.target), [0] * (MAX_TRAIN - len(units))
            rows.append((kind, len(units), event, target, units + padding, *wishes, 0, 0, 0, 0))
        return np.array(rows, dtype_of(Move))

    def prepare_routes(self) -> None:
        """Once per problem, before any annealer is loaded."""
        entry.prepare_routes(self.problem.record.base, self.search.base)

    def stay_close_to(self, outline: Outline) -> None:
        """Make straying from these legs cost something, for every annealer of the problem."""
        moves, candidate = self._encode(outline), self.search["candidate"]
        moves["wished_start"] = [int(leg.time) for leg in outline]
        candidate["count"], candidate["moves"][: len(moves)] = len(moves), moves
        self.problem.record["reference_mask"] = min(2 ** (2 * len(moves)).bit_length(), REFERENCE_SLOTS) - 1
        entry.remember_plan(self.problem.record.base, self.search.base)

    def load(self, outline: Outline) -> None:
        self.load_moves(self._encode(outline), np.array([int(leg.time) for leg in outline]))

    def load_moves(self, moves: np.ndarray, starts: np.ndarray) -> None:
        """The starts tell which of a unit's stops on one track a pin is about."""
        search = self.search
        search["current"]["count"], search["current"]["moves"][: len(moves)] = len(moves), moves
        search["outcomes"]["start"][: len(moves)] = starts
        search["checkpoint_step"] = max(_FEWEST_MOVES_PER_CHECKPOINT, math.ceil(1.5 * len(moves) / CHECKPOINTS))
        self.anneal(0)

    def anneal(self, evaluations: int, *, until_valid: bool = False) -> None:
        if not entry.anneal(self.problem.record.base, self.search.base, evaluations, until_valid):
            raise BrokenOutlineError

    def forget_best(self) -> None:
        self.search["best_tally"]["conflicts"], self.search["best_tally"]["costs"][0] = 1, math.inf

    @property
    def evaluations(self) -> int:
        return int(self.search["evaluations"])

    @property
    def score(self) -> Score:
        return _score(self.search["tally"])

    @property
    def best_score(self) -> Score:
        return _score(self.search["best_tally"])

    def best_moves(self) -> tuple[np.ndarray, np.ndarray]:
        count = self.search["best"]["count"]
        return self.search["best"]["moves"][:count].copy(), self.search["best_starts"][:count].copy()

    @property
    def urgency(self) -> np.ndarray:
        """By unit and kind of conflict."""
        return np.reshape(self.search["urgency"], (-1, CONFLICT_KINDS))[: len(self.problem.units)]

    def troubles(self) -> np.ndarray:
        """By unit and kind: whether the current plan has such a conflict."""
        search, bits = self.search, np.zeros(len(self.problem.units), np.int8)
        for index in search["troubled"][: search["troubled_count"]]:
            move = search["current"]["moves"][index]
            bits[move["units"][: move["size"]]] |= search["outcomes"][index]["troubles"]
        return np.unpackbits(bits.view(np.uint8)[:, None], axis=1, count=CONFLICT_KINDS, bitorder="little").view(bool)

    def plan(self) -> Plan:
        """The current plan in full, with its delays as they would really add up."""
        log = self.search["log"]
        log["enabled"], log["count"], log["step_count"] = True, 0, 0
        self.anneal(0)
        log["enabled"] = False
        return read_log(self.problem, self.search)
