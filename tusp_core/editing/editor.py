"""Works out the routes, times and conflicts that follow from an edit, without searching."""

import math
import random
from collections.abc import Iterable, Sequence

from tusp_core.check import ConflictKind, Report, check
from tusp_core.editing.edits import Draft
from tusp_core.model import Pin, Scenario
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.outline import Outline
from tusp_core.solver.progress import COST_KINDS, Score
from tusp_core.solver.running.annealer import Annealer, BrokenOutlineError
from tusp_core.solver.settings import Weights
from tusp_core.solver.start.adoption import adopt
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.pinned_stops import with_pinned_stops

# With these a plan's moves are not yet an outline of today's timetable.
_MISFITS = (ConflictKind.MISSING, ConflictKind.UNKNOWN_NAME, ConflictKind.COMPOSITION, ConflictKind.MISPLACED)


class Editor:
    """For one scenario, and for one thread at a time."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.berths = Berths(scenario)
        self._problem = PackedProblem(scenario, self.berths, (), Weights())
        self._annealer = Annealer(self._problem)
        self._annealer.prepare_routes()
        self._pins: tuple[Pin, ...] = ()

    def _load(self, outline: Outline, pins: Sequence[Pin]) -> None:
        if tuple(pins) != self._pins:
            self._pins = tuple(pins)
            self._problem.set_pins(pins)
        self._annealer.load(outline)

    def _finish(self, known: Report, outline: Outline, pins: Sequence[Pin]) -> Report:
        self._annealer.search["gateway_stops"] = any(len(move.path) == 1 for move in known.plan.moves)
        self._load(with_pinned_stops(self.scenario, self.berths, outline, pins), pins)
        return check(self.scenario, self._annealer.plan(), pins)

    def adopt(self, report: Report, pins: Sequence[Pin]) -> Report:
        """As much of the plan as fits this scenario and these pins, completed where it falls short."""
        return self._finish(report, adopt(report, self.berths, pins, random.Random(0)), pins)

    def editable(self, report: Report, pins: Sequence[Pin], *, strictly: bool = False) -> Report:
        """The plan itself, unless it lacks trains or breaks a pinned match; `strictly`, only if it is valid."""
        if strictly and not report.valid:
            return self.adopt(report, pins)
        if any(conflict.kind in (*_MISFITS, ConflictKind.PIN) for conflict in report.conflicts):
            if not is_whole(report):
                return self.adopt(report, pins)
            try:
                self._load(with_pinned_stops(self.scenario, self.berths, Draft.of(report).outline(), pins), pins)
            except BrokenOutlineError:
                return self.adopt(report, pins)
        return report

    def apply(self, draft: Draft, pins: Sequence[Pin]) -> Report:
        return self._finish(draft.report, draft.outline(), pins)

    def apply_best(self, drafts: Iterable[Draft], pins: Sequence[Pin]) -> Report:
        """Of drafts with the same cost in conflicts, the first."""

        def trouble(draft: Draft) -> float:
            score = self.score(draft, pins)
            return round(score.cost - score.costs[COST_KINDS.index("moves")], 3) if score else math.inf

        return self.apply(min(drafts, key=trouble), pins)

    def score(self, draft: Draft, pins: Sequence[Pin]) -> Score | None:
        """Quicker than `apply`; None if the draft gives up a pin."""
        try:
            self._load(draft.outline(), pins)
        except BrokenOutlineError:
            return None
        return self._annealer.score


def is_whole(report: Report) -> bool:
    """Every train of the timetable has its one move, with units of the right subtypes."""
    timetable, moves = report.scenario.timetable, report.plan.moves
    arriving = sorted((move.arrival, move.units) for move in moves if move.arrival is not None)
    leaving = [(move.departure, move.units) for move in moves if move.departure is not None]
    if any(conflict.kind is ConflictKind.UNKNOWN_NAME for conflict in report.conflicts):
        return False
    gone = [unit for _, units in leaving for unit in units]
    return (
        arriving == sorted((train.id, tuple(unit.id for unit in train.units)) for train in timetable.arrivals)
        and len(set(gone)) == len(gone)
        and not any(move.arrival and move.departure for move in moves)
        and sorted((train, sorted(timetable.units[unit].subtype for unit in units)) for train, units in leaving)
        == sorted((train.id, sorted(place.subtype for place in train.positions)) for train in timetable.departures)
    )
