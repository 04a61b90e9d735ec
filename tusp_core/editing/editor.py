"""Works out the routes, times and conflicts that follow from an edit, without searching."""

import math
import random
from collections import Counter
from collections.abc import Iterable, Sequence

from tusp_core.check import ConflictKind, Report, check
from tusp_core.check.concessions import DELAYS
from tusp_core.check.matching import why_no_matching
from tusp_core.editing.edits import Draft
from tusp_core.model import ConcessionKind, InputError, Pin, Plan, Scenario
from tusp_core.solver.encoding.packing import PackedProblem
from tusp_core.solver.outline import Outline
from tusp_core.solver.past import Past
from tusp_core.solver.progress import COST_KINDS, Score
from tusp_core.solver.running.annealer import Annealer, BrokenOutlineError
from tusp_core.solver.settings import Weights
from tusp_core.solver.start.adoption import adopt, adopt_with_concessions, known_matching
from tusp_core.solver.start.berths import Berths
from tusp_core.solver.start.pinned_stops import with_pinned_stops

# With these a plan's moves are not yet an outline of today's timetable.
_MISFITS = (ConflictKind.MISSING, ConflictKind.UNKNOWN_NAME, ConflictKind.COMPOSITION, ConflictKind.MISPLACED)
_ABSENCES = (ConcessionKind.TURNED_AWAY, ConcessionKind.LEFT_OVER)


def _omits_something(report: Report) -> bool:
    return any(concession.kind not in DELAYS for concession in report.concessions)


def _has_full_matching(scenario: Scenario, pins: Sequence[Pin]) -> bool:
    positions = sum(len(train.positions) for train in scenario.timetable.outgoing)
    return positions == len(scenario.timetable.units) and why_no_matching(scenario, pins) is None


class _Scribe:
    """Evaluates outlines, either with concessions or without."""

    def __init__(self, scenario: Scenario, berths: Berths, past: Past | None, conceding: bool) -> None:
        self.problem = PackedProblem(scenario, berths, (), Weights(), past=past, conceding=conceding)
        self.annealer = Annealer(self.problem)
        self.annealer.prepare_routes()
        self._pins: tuple[Pin, ...] = ()

    def load(self, outline: Outline, pins: Sequence[Pin], known: Report) -> Annealer:
        if tuple(pins) != self._pins:
            self._pins = tuple(pins)
            self.problem.set_pins(pins)
        self.problem.record["gateway_stops"] = any(len(move.path) == 1 for move in known.plan.moves)
        self.annealer.load(outline)
        return self.annealer


class Editor:
    """For one scenario, and for one thread at a time. What a plan leaves out stays out when it is edited.

    With `now`, what `plan` has begun by then stays as it is, and only the rest of the day is worked out anew.
    """

    def __init__(self, scenario: Scenario, plan: Plan | None = None, now: int | None = None) -> None:
        self.scenario = scenario
        self.past = Past(scenario, plan, now) if plan and now is not None else None
        self._rest = self.past.rest if self.past else scenario
        self.berths = Berths(self._rest)
        self._scribes: dict[bool, _Scribe] = {}
        self._draft: Draft | None = None

    def draft(self, report: Report) -> Draft:
        """A drag asks for the same one for every track that it tries."""
        if self._draft is None or self._draft.report is not report:
            self._draft = Draft.of(report, self.past)
        return self._draft

    def _open_pins(self, pins: Sequence[Pin]) -> Sequence[Pin]:
        return self.past.open_pins(pins) if self.past else pins

    def _load(self, known: Report, outline: Outline, pins: Sequence[Pin]) -> Annealer:
        timetable = self._rest.timetable
        leaving = sum(len(leg.units) for leg in outline if leg.departure is not None)
        positions = sum(len(train.positions) for train in timetable.outgoing)
        is_complete = leaving == positions == len(timetable.units)
        conceding = not is_complete or _omits_something(known) or (known.drivable and not known.valid)
        if conceding not in self._scribes:
            self._scribes[conceding] = _Scribe(self._rest, self.berths, self.past, conceding)
        return self._scribes[conceding].load(outline, self._open_pins(pins), known)

    def _load_pinned(self, known: Report, outline: Outline, pins: Sequence[Pin]) -> Annealer:
        return self._load(known, with_pinned_stops(self._rest, self.berths, outline, self._open_pins(pins)), pins)

    def _finish(self, known: Report, outline: Outline, pins: Sequence[Pin]) -> Report:
        plan = self._load_pinned(known, outline, pins).plan()
        return check(self.scenario, self.past.followed_by(plan) if self.past else plan, pins)

    def adopt(self, report: Report, pins: Sequence[Pin], earlier: Report | None = None) -> Report:
        """As much of the plan as fits this scenario and these pins, completed where it falls short.

        `earlier` is the report on the plan before the scenario changed: what that gave up is not made good.
        """
        rng = random.Random(0)
        conceded = earlier.concessions if earlier else ()
        open_pins = self._open_pins(pins)
        rest = check(self._rest, self.past.future, open_pins) if self.past else report
        if not conceded and _has_full_matching(self._rest, open_pins):
            return self._finish(report, adopt(rest, self.berths, open_pins, rng), pins)
        kept_out = {each.units[0] for each in conceded if each.kind in _ABSENCES}
        wanted = [unit for unit in self._rest.timetable.units if unit not in kept_out]
        return self._finish(report, adopt_with_concessions(rest, self.berths, open_pins, wanted, rng), pins)

    def _can_be_drafted(self, report: Report, pins: Sequence[Pin]) -> bool:
        if not any(fault.kind in (*_MISFITS, ConflictKind.PIN) for fault in report.faults):
            return not report.conflicts or self._loads(report, pins)
        return is_outline(report) and self._loads(report, pins)

    def _loads(self, report: Report, pins: Sequence[Pin]) -> bool:
        if any(pin.unit not in report.matching and not report.stops_of[pin.unit] for pin in pins):
            return False
        try:
            self._load_pinned(report, self.draft(report).outline(), pins)
        except BrokenOutlineError:
            return False
        return True

    def editable(self, report: Report, pins: Sequence[Pin], *, strictly: bool = False) -> Report:
        """The plan itself, unless it is no plan for this timetable and these pins; `strictly`, only if it is valid."""
        if strictly and not report.valid:
            return self.adopt(report, pins)
        if self._can_be_drafted(report, pins):
            return report
        return self.adopt(report, pins, report if report.drivable or is_outline(report) else None)

    def apply(self, draft: Draft, pins: Sequence[Pin]) -> Report:
        try:
            return self._finish(draft.report, draft.outline(), pins)
        except BrokenOutlineError:
            raise InputError("That takes more than one change to this plan. Pin what you want, and repair.") from None

    def apply_best(self, drafts: Iterable[Draft], pins: Sequence[Pin]) -> Report:
        """Of drafts with the same cost in conflicts, the first."""

        def trouble(draft: Draft) -> float:
            score = self.score(draft, pins)
            return round(score.cost - score.costs[COST_KINDS.index("moves")], 3) if score else math.inf

        return self.apply(min(drafts, key=trouble), pins)

    def score(self, draft: Draft, pins: Sequence[Pin]) -> Score | None:
        """Quicker than `apply`; None if the draft gives up a pin."""
        try:
            return self._load(draft.report, draft.outline(), pins).score
        except BrokenOutlineError:
            return None


def is_outline(report: Report) -> bool:
    """No train has two moves, each has units that suit it, and every unit that arrives also leaves or remains."""
    timetable = report.scenario.timetable
    moves = report.plan.moves
    if any(conflict.kind is ConflictKind.UNKNOWN_NAME for conflict in report.conflicts):
        return False
    for move in moves:
        if move.arrival is not None:
            brought = [unit.id for unit in timetable.arrival_by_id[move.arrival].units]
            if move.departure is not None or list(move.units) != [unit for unit in brought if unit in move.units]:
                return False
        elif move.departure is not None:
            asked = Counter(place.subtype for place in timetable.outgoing_by_id[move.departure].positions)
            if not Counter(timetable.units[unit].subtype for unit in move.units) <= asked:
                return False
    there = {unit.id for train in timetable.standing for unit in train.units}
    came = {unit for move in moves if move.arrival is not None for unit in move.units}
    moved = {unit for move in moves for unit in move.units}
    gone = [unit for move in moves if move.departure is not None for unit in move.units]
    placed = set(known_matching(report).values())
    return moved <= came | there and len(set(gone)) == len(gone) and came <= placed


def is_whole(report: Report) -> bool:
    """Besides, no unit and no position is left out."""
    timetable = report.scenario.timetable
    positions = sum(len(train.positions) for train in timetable.outgoing)
    return is_outline(report) and len(known_matching(report)) == positions == len(timetable.units)
