"""The planner's edits to the plan. Each is one undo step, and each may leave conflicts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from tusp_core.analysis.concessions import open_price, topic_of
from tusp_core.analysis.summary import concession_counts
from tusp_core.check import Report, Stop, check, diagnose
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.check.matching import Matching, Slot, conceding_candidates
from tusp_core.editing import edits
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.edits import Draft
from tusp_core.editing.holding_pins import pin_for, pins_on, without_match_of
from tusp_core.model import (
    Activity,
    Drawing,
    End,
    InputError,
    MatchPin,
    Move,
    ParkPin,
    Pin,
    Project,
    Scenario,
    Service,
    TrackEnd,
)
from tusp_core.model.errors import require
from tusp_core.model.words import clock, counted, listing, train_name
from tusp_core.solver.start.adoption import known_matching
from tusp_core.solver.start.first_matching import nearest_matching
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.kernel_loader import KernelLoader
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.selection import Selector
from tusp_gui.workspace.snapshot import Snapshot
from tusp_gui.workspace.solving import Goal, Solving

if TYPE_CHECKING:
    from tusp_core.editing.editor import Editor


def _refitted(project: Project, earlier: Report | None) -> Report | None:
    """The project's plan, brought in line with its timetable; None if it is about other units altogether.

    What the earlier report gave up stays given up.
    """
    from tusp_core.editing.editor import Editor

    if project.plan is None:
        return None
    planned_units = {unit for move in project.plan.moves for unit in move.units}
    if planned_units.isdisjoint(project.scenario.timetable.units):
        return None
    report = check(project.scenario, project.plan, project.pins)
    if not earlier or not earlier.concessions:
        return Editor(project.scenario).editable(report, project.pins, strictly=True)
    if report.drivable and set(map(topic_of, report.concessions)) <= set(map(topic_of, earlier.concessions)):
        return report
    return Editor(project.scenario).adopt(report, project.pins, earlier)


def _with_trade(scenario: Scenario, pins: Sequence[Pin], known: Matching, unit: str, slot: Slot) -> Matching | None:
    """The unit changes places with the one in this slot, and what is left out stays out. None if they may not."""
    own_slot = next((place for place, holder in known.items() if holder == unit), None)
    if own_slot is None or slot not in known or known[slot] not in conceding_candidates(scenario, pins)[own_slot]:
        return None
    return known | {own_slot: known[slot], slot: unit}


class PlanEditing(QObject):
    made_impossible = Signal(str)  # an edit has left a day without a valid plan; with what else there is to say

    def __init__(
        self, document: Document, selector: Selector, solving: Solving, kernel: KernelLoader, messages: Messages
    ) -> None:
        super().__init__(document)
        self._document = document
        self._selector = selector
        self._solving = solving
        self._kernel = kernel
        self._messages = messages
        self._editor: Editor | None = None

    @property
    def editor(self) -> "Editor":
        require(self._kernel.ready, "Editing needs the solver, which is being prepared. Try again in half a minute.")
        from tusp_core.editing.editor import Editor

        if self._editor is None or self._editor.scenario is not self._document.project.scenario:
            self._editor = Editor(self._document.project.scenario)
        return self._editor

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """An edit that is refused changes nothing, and says why."""
        with self._solving.paused():
            try:
                yield
            except InputError as refusal:
                self._messages.warn(str(refusal))

    def commit(
        self, verb: str, report: Report, pins: Sequence[Pin], remark: str = "", *, checked: bool = False
    ) -> None:
        """`checked` says that the report holds for these pins, which saves checking the plan again."""
        checked = checked or tuple(pins) == self._document.project.pins
        project = replace(self._document.project, plan=report.plan, pins=tuple(pins))
        before = self._document.committed_snapshot
        self._document.edit(verb, project, report if checked else None, compare=True)
        trouble = self._trouble_since(before)
        if self._document.is_exercise and not (trouble and remark):
            self._messages.clear()  # the lesson itself says how the trainee is doing
        elif trouble and not self._solving.repairs_automatically:
            self._offer_repair(f"{remark} The plan has {trouble}.".strip())
        elif remark:
            self._messages.inform(remark)
        else:
            self._messages.clear()

    def _trouble_since(self, before: Snapshot) -> str:
        """The conflicts; or else the open concessions, if more is given up than before."""
        snapshot = self._document.snapshot
        if snapshot.conflicts:
            return counted(len(snapshot.conflicts), "conflict")
        if snapshot.has_plan and open_price(snapshot.report) > open_price(before.report):
            return listing(concession_counts(snapshot.open_concessions))
        return ""

    def _offer_repair(self, words: str) -> None:
        repair = Offer("Repair", lambda: self._solving.start(Goal.REPAIR))
        self._messages.inform(words, None if self._document.is_exercise else repair)

    def change_scenario(
        self,
        verb: str,
        scenario: Scenario,
        drawing: Drawing | None = None,
        *,
        refit: bool = False,
        making_good: bool = False,
    ) -> str:
        """Returns what became of pins that no longer apply.

        With `refit`, the plan is brought in line with the new timetable, keeping all that still applies.
        What it gave up stays given up, unless the change is one that is `making_good`.
        """
        self._solving.finish()
        remark = ""
        with self.attempt():
            before = self._document.committed_snapshot
            project, notes = with_scenario(before.project, scenario, drawing)
            remark = " ".join(notes)
            is_impossible = refit and bool(diagnose(scenario, project.pins))
            report = None
            # A valid plan is not cut down for what may be a slip of the pen.
            if refit and self._kernel.ready and (before.concessions or not is_impossible):
                report = _refitted(project, None if making_good else before.report)
                project = replace(project, plan=report.plan if report else None)
            self._document.edit(verb, project, report, compare=True)
            snapshot = self._document.snapshot
            if is_impossible and snapshot.findings and snapshot.findings != before.findings:
                self.made_impossible.emit(remark)
            elif remark:
                self._messages.warn(remark)
            elif refit and (trouble := self._trouble_since(before)):
                self._offer_repair(f"The plan is kept, and now has {trouble}.")
            elif refit and snapshot.has_plan:
                self._messages.inform("The plan is kept, and has no conflicts.")
        return remark

    def _draft(self) -> Draft:
        snapshot = self._document.snapshot
        require(snapshot.has_plan, "There is no plan to edit yet. Solve first.")
        require(
            self.editor.editable(snapshot.report, snapshot.pins) is snapshot.report,
            "This plan does not fit the timetable and the pins. Repair it first.",
        )
        return Draft.of(snapshot.report)

    def _pins_without(self, stops: Sequence[Stop]) -> list[Pin]:
        pins = self._document.project.pins
        released = pins_on(stops, pins)
        return [pin for pin in pins if pin not in released]

    def targets(self, units: Sequence[str]) -> list[str]:
        """The tracks that these units may stand on."""
        scenario = self._document.snapshot.scenario
        tasks = {task.name for unit in units for task in scenario.timetable.units[unit].tasks}
        return [
            name
            for name, track in scenario.yard.tracks.items()
            if (track.parking or tasks & scenario.yard.tasks_on(name))
            and scenario.fits(units, name)
            and any(scenario.yard.links[TrackEnd(name, end)] for end in End)
        ]

    def _require_target(self, units: Sequence[str], track: str, time: int) -> None:
        if track not in self.targets(units):
            scenario = self._document.snapshot.scenario
            reason = why_pins_cannot_hold(scenario, [ParkPin(unit, track, time, time) for unit in units], concede=True)
            raise InputError(reason or f"{train_name(units)} cannot stand on track {track}.")

    def _best_entry(self, origin: str, track: str, pins: Sequence[Pin], edit: Callable[[TrackEnd], Draft]) -> Report:
        berths = self.editor.berths
        nearest_first = sorted(berths.on([track]), key=lambda berth: berth != berths.nearest(origin, track))
        return self.editor.apply_best(map(edit, nearest_first), pins)

    def _commit_and_pin(self, verb: str, report: Report, held: list[Pin], near: Sequence[Stop], track: str) -> None:
        """Pin the stops on this track that took the place of the ones given."""
        new: list[ParkPin] = []
        for old in near:
            there = [stop for stop in report.stops_of[old.unit] if stop.track == track]
            if there:
                overlapping_most = max(there, key=lambda stop: min(stop.end, old.end) - max(stop.start, old.start))
                new.append(pin_for(overlapping_most))
        if reason := why_pins_cannot_hold(report.scenario, new, held, concede=True):
            raise InputError(reason)
        self.commit(verb, report, [*held, *new], checked=True)  # the new pins are taken from its own stops
        if new:
            self._selector.pick_units([pin.unit for pin in new], (new[0].start + new[0].end) / 2)

    def send_to(self, stops: Sequence[Stop], track: str) -> None:
        with self.attempt():
            units = list(dict.fromkeys(stop.unit for stop in stops))
            draft = self._draft()
            held = self._pins_without(stops)
            self._require_target(units, track, stops[0].start)
            came_by = stops[0].came_by
            origin = stops[0].track if came_by is None else draft.report.driven[came_by].origin
            report = self._best_entry(origin, track, held, lambda berth: edits.send_to(draft, stops, berth))
            self._commit_and_pin(f"Move {train_name(units)} to track {track}", report, held, stops, track)

    def insert_stop(self, stops: Sequence[Stop], time: int, track: str) -> None:
        with self.attempt():
            units = list(dict.fromkeys(stop.unit for stop in stops))
            draft = self._draft()
            require(
                all(stop.start <= time < stop.end for stop in stops),
                f"Put the playhead inside the stop of {train_name(units)}, at the time it should move on.",
            )
            self._require_target(units, track, time)
            cut = pins_on(stops, self._document.project.pins)
            held = [
                *self._pins_without(stops),
                *(replace(pin, end=min(pin.end, time)) for pin in cut if pin.start < time),
            ]
            report = self._best_entry(
                stops[0].track, track, held, lambda berth: edits.insert_stop(draft, units, time, berth)
            )
            rest = [replace(stop, start=time) for stop in stops]
            self._commit_and_pin(f"Insert a stop of {train_name(units)}", report, held, rest, track)

    def delete_stop(self, stops: Sequence[Stop]) -> None:
        with self.attempt():
            held = self._pins_without(stops)
            report = self.editor.apply(edits.delete_stop(self._draft(), stops), held)
            remark = "Its pin went with the stop." if len(held) < len(self._document.project.pins) else ""
            self.commit(f"Delete a stop of {train_name(stop.unit for stop in stops)}", report, held, remark)

    def change_entry(self, stops: Sequence[Stop]) -> None:
        with self.attempt():
            draft = self._draft()
            first = stops[0]
            pins = self._document.project.pins
            require(first.entry, f"{first.unit} stands on track {first.track} when the day begins.")
            berth = TrackEnd(first.track, (first.entry or End.A).other)
            require(draft.report.scenario.yard.links[berth], f"Track {first.track} can only be entered by one end.")
            came_along = [stop for stop in draft.report.stops if stop.came_by == first.came_by]
            report = self.editor.apply(edits.send_to(draft, came_along, berth), pins)
            self.commit(f"Enter track {first.track} by the {berth.end} end", report, pins)

    def retime(self, activity: Activity, start: int) -> None:
        with self.attempt():
            draft = self._draft()
            pins = self._document.project.pins
            train = train_name(activity.units)
            require(isinstance(activity, Move | Service), "Splits and combines follow from the moves around them.")
            if isinstance(activity, Service):
                draft = edits.retime_service(draft, activity, start)
            else:
                draft = edits.retime_move(draft, draft.report.plan.activities.index(activity), start)
            report = self.editor.apply(draft, pins)
            starts = [other.start for other in report.plan.activities if other.units == activity.units]
            remark = "" if start in starts else f"{train} cannot start at {clock(start)}; the inspector shows why."
            self.commit(f"Shift {train} {'earlier' if start < activity.start else 'later'}", report, pins, remark)

    def rematch(self, unit: str, slot: Slot) -> None:
        with self.attempt():
            draft = self._draft()
            scenario = self._document.project.scenario
            pin = MatchPin(unit, *slot)
            held = without_match_of(unit, self._document.project.pins)
            if reason := why_pins_cannot_hold(scenario, [pin], held, concede=True):
                raise InputError(reason)
            verb = f"Match {unit} to {slot.departure}"
            pins = (*held, pin)
            known = known_matching(draft.report)
            needs_concessions = draft.report.concessions or why_pins_cannot_hold(scenario, [pin], held)
            if needs_concessions:
                matching = _with_trade(scenario, pins, known, unit, slot)
            else:
                matching = nearest_matching(scenario, pins, known)
            ways = list(edits.ways_to_rematch(draft, matching)) if matching is not None else []
            if not needs_concessions or any(self.editor.score(way, pins) for way in ways):
                self.commit(verb, self.editor.apply_best(ways, pins), pins)
            else:
                self._document.edit(verb, replace(self._document.project, pins=pins))
                self._offer_repair("The match is pinned. It takes more than an exchange of two units to make it.")
