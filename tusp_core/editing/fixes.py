"""Single edits that help against one conflict, found by trying them all."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tusp_core.check import Conflict, Report, Stop
from tusp_core.check.matching import candidates
from tusp_core.editing import edits
from tusp_core.editing.edits import Draft
from tusp_core.editing.happened import stop_has_begun, why_stops_are_over
from tusp_core.model import Move, Pin, TrackEnd
from tusp_core.model.words import clock, train_name
from tusp_core.solver.start.adoption import known_matching

if TYPE_CHECKING:
    from tusp_core.editing.editor import Editor

MOST_FIXES = 3
_MOST_CHECKED = 15
_NEARBY_MOVES = 6


@dataclass(frozen=True)
class Fix:
    description: str
    report: Report


@dataclass(frozen=True)
class _Idea:
    description: str
    family: str  # only the best idea of a family is offered, so that the fixes differ
    draft: Draft


def _stops_involved(report: Report, conflict: Conflict) -> list[list[Stop]]:
    """For each unit in the conflict its stops just before and after it, grouped by the move that began them."""
    groups: dict[object, list[Stop]] = {}
    for unit in conflict.units + conflict.others:
        stops = report.stops_of[unit]
        present = sum(stop.start <= conflict.time for stop in stops)
        for stop in stops[max(0, present - 2) : present + 1]:
            alike = [other for other in report.stops if (other.came_by, other.track) == (stop.came_by, stop.track)]
            together = [other for other in alike if other.left_by == stop.left_by]
            if stop.came_by is not None:
                groups[stop.came_by] = alike
            if stop.came_by is None or len(together) < len(alike):
                groups[stop.came_by, stop.left_by] = together
    return list(groups.values())


def _parking_ideas(editor: "Editor", draft: Draft, conflict: Conflict) -> Iterator[_Idea]:
    scenario = editor.scenario
    for stops in _stops_involved(draft.report, conflict):
        if why_stops_are_over(stops, draft.now):
            continue
        first = stops[0]
        units = [stop.unit for stop in stops]
        train = train_name(units)
        tasks = scenario.yard.tasks_on(first.track)
        has_begun = stop_has_begun(draft.report.plan, first, draft.now)
        earliest = max(first.start, draft.now or 0)
        berths = [
            *editor.berths.for_parking(),
            *(berth for task in sorted(tasks) for berth in editor.berths.for_task(task)),
        ]
        for berth in dict.fromkeys(berths):
            if berth == TrackEnd(first.track, first.entry or berth.end) or not scenario.fits(units, berth.track):
                continue
            words = f"Send {train} to track {berth.track} instead of {first.track} at {clock(first.start)}"
            if berth.track == first.track:
                words = f"Let {train} enter track {first.track} by the {berth.end} end at {clock(first.start)}"
            if not has_begun:
                yield _Idea(words, f"send {train} {first.start}", edits.send_to(draft, stops, berth))
            if earliest < conflict.time and berth.track != first.track:
                for lead in (600, 1800, 5400):
                    time = max(earliest, min(first.end, conflict.time) - lead)
                    words = (
                        f"Move {train} on from track {first.track} to {berth.track} at about {clock(time // 60 * 60)}"
                    )
                    yield _Idea(words, f"insert {train}", edits.insert_stop(draft, units, time, berth))
        if (leg := draft.leg_to(first)) and leg.is_shunt:
            words = f"Skip the stop of {train} on track {first.track} at {clock(first.start)}"
            yield _Idea(words, f"send {train} {first.start}", edits.delete_stop(draft, stops))


def _timing_ideas(draft: Draft, conflict: Conflict) -> Iterator[_Idea]:
    activities = enumerate(draft.report.plan.activities)
    moves = [(index, move) for index, move in activities if isinstance(move, Move) and index in draft.legs]
    at = sum(move.start < conflict.time for _, move in moves)
    for number, (index, move) in enumerate(moves):
        involved = bool(set(move.units) & set(conflict.units + conflict.others))
        if not draft.legs[index].is_shunt or not (involved or abs(number - at) <= 3):
            continue
        nearby = moves[max(0, number - _NEARBY_MOVES) : number + _NEARBY_MOVES + 1] + moves[max(0, at - 1) : at + 1]
        for other_index, other in dict.fromkeys(nearby):
            if other_index != index and not set(other.units) & set(move.units):
                side, start = ("before", other.start) if other_index < index else ("after", other.end)
                words = (
                    f"Move {train_name(move.units)} to track {move.destination} {side} {train_name(other.units)} moves"
                )
                retimed = edits.retime_move(draft, index, start)
                yield _Idea(
                    f"{words} at {clock(other.start)}", f"shift {index}", edits.as_soon_as_possible(retimed, index)
                )


def _matching_ideas(draft: Draft, conflict: Conflict, pins: Sequence[Pin]) -> Iterator[_Idea]:
    matching, options = known_matching(draft.report), candidates(draft.report.scenario, pins)
    to_leave = {leg.departure for leg in draft.legs.values()}
    slot_of = {unit: slot for slot, unit in matching.items() if slot.departure in to_leave}
    for unit in conflict.units + conflict.others:
        for other in options[slot_of[unit]] if unit in slot_of else ():
            slot, other_slot = slot_of[unit], slot_of.get(other)
            if other_slot and other_slot.departure != slot.departure and unit in options[other_slot]:
                words = f"Exchange {unit} ({slot.departure}) and {other} ({other_slot.departure})"
                yield _Idea(words, "match", edits.rematch(draft, matching | {slot: other, other_slot: unit}))


def _trouble(report: Report) -> tuple[int, float]:
    return len(report.faults), sum(concession.weight for concession in report.concessions)


def _is_better(outcome: Report, report: Report) -> bool:
    return len(outcome.conflicts) < len(report.conflicts) and _trouble(outcome) < _trouble(report)


def find_fixes(
    editor: "Editor", report: Report, conflict: Conflict, pins: Sequence[Pin], should_stop: Callable[[], bool] = bool
) -> list[Fix]:
    """Up to three edits that keep every pin, end this conflict and leave fewer conflicts, the best first."""
    report = editor.editable(report, pins)
    draft = editor.draft(report)
    scored = []
    for ideas in (
        _parking_ideas(editor, draft, conflict),
        _timing_ideas(draft, conflict),
        _matching_ideas(draft, conflict, pins),
    ):
        for idea in ideas:
            if should_stop():
                return []
            if score := editor.score(idea.draft, pins):
                scored.append((score.cost, idea))

    def same_trouble(other: Conflict) -> bool:
        return other.kind is conflict.kind and other.units == conflict.units and abs(other.time - conflict.time) < 3600

    fixes: dict[str, Fix] = {}
    checked = 0
    for _, idea in sorted(scored, key=lambda pair: pair[0]):
        if len(fixes) == MOST_FIXES or checked == _MOST_CHECKED:
            break
        if idea.family not in fixes:
            outcome, checked = editor.apply(idea.draft, pins), checked + 1
            if _is_better(outcome, report) and not any(map(same_trouble, outcome.conflicts)):
                fixes[idea.family] = Fix(idea.description, outcome)
    return sorted(fixes.values(), key=lambda fix: _trouble(fix.report))
