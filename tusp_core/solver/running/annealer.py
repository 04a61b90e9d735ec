"""One search through the plans: Python's handle on the kernel's `Search` record."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tusp_core.model import Plan
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.encoding.packing_moves import pack_moves
from tusp_core.solver.encoding.unpacking import read_log
from tusp_core.solver.kernel import annealing
from tusp_core.solver.kernel.runtime import compiler
from tusp_core.solver.kernel.runtime.records import Memory
from tusp_core.solver.kernel.state.cost_kinds import CONFLICT_KIND_COUNT
from tusp_core.solver.kernel.state.limits import LONG_AGO
from tusp_core.solver.kernel.state.plan import ARRIVAL
from tusp_core.solver.kernel.state.search import Search
from tusp_core.solver.outline import Outline
from tusp_core.solver.progress import Score
from tusp_core.solver.settings import OperatorShares

_FEWEST_MOVES_PER_CHECKPOINT = 3
_MOST_CHECKPOINTS = 64
_CACHED_ROUTES = 2**15
_CACHED_PATHS = 2**12
_CACHED_FOR_ONE_PASS = 2**8


class BrokenOutlineError(Exception):
    """A unit moves before it arrives or after it leaves, or lacks a pinned stop or departure."""


@dataclass(frozen=True)
class Snapshot:
    """A list of moves, apart from any annealer."""

    moves: np.ndarray
    starts: np.ndarray  # they tell which of a unit's stops on one track a pin is about

    @property
    def units_coming(self) -> int:
        return int(self.moves["size"][self.moves["kind"] == ARRIVAL].sum())


def _score(tally: Any) -> Score:
    return Score(int(tally["conflicts"]), tuple(tally["costs"].tolist()), float(tally["price"]))


class Annealer:
    """Without shares for the operators it is a scribe, which only evaluates plans and takes little memory."""

    def __init__(self, problem: PackedProblem, seed: int = 0, shares: OperatorShares | None = None) -> None:
        compiler.load()
        self.problem = problem
        self.memory = Memory(Search)
        self._search = self.memory.record
        self._current = self._search["proposal"]["current"]
        self._search["proposal"]["dice"]["state"] = seed % 2**64
        self._search["run"]["emphasis"]["urgency"] = 1.0
        self._allocate_tables(is_scribe=shares is None)
        self.set_heat(1.0)
        self.set_priorities()
        self.set_shares(shares or OperatorShares())
        self.forget_best()

    def _allocate_tables(self, is_scribe: bool) -> None:
        rules = self.problem.record["rules"]
        checkpoints = self._search["checkpoints"]
        cache = self._search["run"]["cache"]
        if is_scribe:
            self._checkpoints = 1
            routes = paths = _CACHED_FOR_ONE_PASS
        else:
            self._checkpoints = min(_MOST_CHECKPOINTS, 4 + 3 * len(self.problem.numbers.units) // 2)
            routes = _CACHED_ROUTES
            paths = _CACHED_PATHS
        self.memory.table(checkpoints["moments"], self._checkpoints)
        self.memory.table(checkpoints["extras"], self._checkpoints if rules["extended"] else 0)
        self.memory.table(cache["routes"], routes)
        self.memory.table(cache["paths"], paths if rules["follows_paths"] else 0)
        self.memory.table(self._search["survey"]["reference_seen"], self.problem.record["reference"]["slots"]["length"])
        self._allocate_log(0, 0)

    def _allocate_log(self, entries: int, steps: int) -> None:
        log = self._search["run"]["log"]
        self._entries = self.memory.table(log["entries"], 2 * entries + 1)
        self._steps = self.memory.table(log["steps"], 2 * steps + 1)

    def set_heat(self, temperature: float, tidiness: float = 1.0, thrift: float = 1.0, haste: float = 1.0) -> None:
        self._search["temperature"] = temperature
        self._search["run"]["emphasis"]["tidiness"] = tidiness
        self._search["run"]["emphasis"]["thrift"] = thrift
        self._search["run"]["emphasis"]["haste"] = haste

    def set_priorities(self, diligence: float = 0.0, gravity: Mapping[int, float] | None = None) -> None:
        """The weight of an hour of backlog, and factors for the kinds of conflict that are to weigh more or less."""
        emphasis = self._search["run"]["emphasis"]
        emphasis["diligence"] = diligence
        emphasis["gravity"] = [(gravity or {}).get(kind, 1.0) for kind in range(CONFLICT_KIND_COUNT)]

    def set_shares(self, shares: OperatorShares) -> None:
        cumulative = np.cumsum(shares.in_use(self.problem.conceding))
        self._search["operators"]["share"] = cumulative / cumulative[-1]

    def prepare_routes(self) -> None:
        """Once per problem, before any annealer is loaded."""
        annealing.prepare_routes(self.problem.memory.array, self.memory.array)

    def stay_close_to(self, outline: Outline) -> None:
        """Make straying from these legs cost something, here and for every annealer that is made afterwards."""
        moves = pack_moves(self.problem.numbers, outline)
        notes = self._search["survey"]["notes"][: len(moves)]
        notes["known_start"] = [int(leg.time) for leg in outline]
        notes["known_seconds"] = [leg.seconds for leg in outline]
        candidate = self._search["proposal"]["candidate"]
        candidate["count"] = len(moves)
        candidate["moves"][: len(moves)] = moves
        slots = 2 ** (2 * len(moves)).bit_length()
        self.problem.memory.table(self.problem.record["reference"]["slots"], slots)
        self.memory.table(self._search["survey"]["reference_seen"], slots)
        annealing.remember_plan(self.problem.memory.array, self.memory.array)

    def load(self, outline: Outline) -> None:
        self.restore(Snapshot(pack_moves(self.problem.numbers, outline), np.array([int(leg.time) for leg in outline])))

    def restore(self, snapshot: Snapshot) -> None:
        count = len(snapshot.moves)
        self._current["plan"]["count"] = count
        self._current["plan"]["moves"][:count] = snapshot.moves
        self._current["outcomes"]["start"][:count] = snapshot.starts
        room_to_grow = 1.5 * max(count, 2 * len(self.problem.numbers.units))
        self._search["checkpoints"]["step"] = max(
            _FEWEST_MOVES_PER_CHECKPOINT, math.ceil(room_to_grow / self._checkpoints)
        )
        self.anneal(0)

    def anneal(self, evaluations: int, *, until_valid: bool = False) -> None:
        if not annealing.anneal(self.problem.memory.array, self.memory.array, evaluations, until_valid):
            raise BrokenOutlineError

    def forget_wishes(self) -> None:
        """Every move and service that is not pinned starts as soon as it can."""
        moves = self._moves()
        moves["wished_start"] = moves["wished_service"] = LONG_AGO

    def drop_detours(self) -> None:
        """Drops every move, and every way round to a track's other end, that the plan is better without."""
        self.urgency[:] = 1
        self.set_heat(0, thrift=self.problem.record["concessions"]["worth"])
        self._search["drops_detours"] = True
        self.anneal(0)
        self._search["drops_detours"] = False

    def forget_best(self) -> None:
        tally = self._search["best"]["tally"]
        tally["conflicts"] = 1
        tally["costs"][0] = math.inf

    @property
    def evaluations(self) -> int:
        return int(self._search["evaluations"])

    @property
    def operator_counts(self) -> np.ndarray:
        """By operator: how many of its plans were evaluated, accepted, and better."""
        operators = self._search["operators"]
        return np.column_stack([operators["evaluated"], operators["accepted"], operators["improved"]])

    @property
    def score(self) -> Score:
        return _score(self._current["tally"])

    @property
    def best_score(self) -> Score:
        return _score(self._search["best"]["tally"])

    def _moves(self) -> np.ndarray:
        moves: np.ndarray = self._current["plan"]["moves"][: self._current["plan"]["count"]]
        return moves

    def current(self) -> Snapshot:
        moves = self._moves()
        return Snapshot(moves.copy(), self._current["outcomes"]["start"][: len(moves)].copy())

    def best(self) -> Snapshot:
        best = self._search["best"]
        count = best["plan"]["count"]
        return Snapshot(best["plan"]["moves"][:count].copy(), best["starts"][:count].copy())

    @property
    def urgency(self) -> np.ndarray:
        """By subject and kind of conflict."""
        by_subject = np.reshape(self._search["run"]["emphasis"]["urgency"], (-1, CONFLICT_KIND_COUNT))
        return by_subject[: self._search["subject_count"]]

    def troubles(self) -> np.ndarray:
        """By subject and kind: whether the current plan has such a conflict, or the risk of one."""
        self.anneal(0)
        bits = self._search["troubles"][: self._search["subject_count"]]
        return np.asarray(bits[:, None] >> np.arange(CONFLICT_KIND_COUNT) & 1, bool)

    def _log_one_pass(self) -> tuple[int, int]:
        log = self._search["run"]["log"]
        log["count"] = log["step_count"] = 0
        log["enabled"] = True
        self.anneal(0)
        log["enabled"] = False
        return int(log["count"]), int(log["step_count"])

    def plan(self) -> Plan:
        """The current plan in full, with its delays as they would really add up."""
        entries, steps = self._log_one_pass()
        while entries > len(self._entries) or steps > len(self._steps):
            self._allocate_log(entries, steps)
            entries, steps = self._log_one_pass()
        return read_log(self.problem.numbers, self._moves(), self._entries[:entries], self._steps[:steps])
