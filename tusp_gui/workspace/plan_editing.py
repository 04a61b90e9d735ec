"""The planner's edits to the plan. Each is one undo step, and each may leave conflicts."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from tusp_core.analysis.concessions import open_price
from tusp_core.analysis.summary import concession_counts
from tusp_core.check import Report, Stop, check
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.check.matching import Matching, Slot, conceding_candidates
from tusp_core.editing import edits, happened
from tusp_core.editing.edits import Draft
from tusp_core.editing.holding_pins import (
    making_way_for,
    match_pins,
    pin_for,
    pins_on,
    pins_within,
    time_pins_for,
    without_match_of,
)
from tusp_core.model import (
    Activity,
    End,
    InputError,
    MatchPin,
    Move,
    ParkPin,
    Pin,
    Scenario,
    Service,
    TimePin,
    TrackEnd,
)
from tusp_core.model.errors import refuse, require
from tusp_core.model.words import clock, counted, listing, metres, train_name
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


def _with_trade(scenario: Scenario, pins: Sequence[Pin], known: Matching, unit: str, slot: Slot) -> Matching | None:
    """The unit changes places with the one in this slot, and what is left out stays out. None if they may not."""
    own_slot = next((place for place, holder in known.items() if holder == unit), None)
    if own_slot is None or slot not in known or known[slot] not in conceding_candidates(scenario, pins)[own_slot]:
        return None
    return known | {own_slot: known[slot], slot: unit}


class Foreseen(NamedTuple):
    """What an edit was found to make of a plan."""

    before: Snapshot
    after: Report


class PlanEditing:
    def __init__(
        self, document: Document, selector: Selector, solving: Solving, kernel: KernelLoader, messages: Messages
    ) -> None:
        self._document = document
        self._selector = selector
        self._solving = solving
        self._kernel = kernel
        self._messages = messages
        self._editor: Editor | None = None
        self._editor_is_for: tuple[int | None, list[Activity]] = (None, [])

    @property
    def editor(self) -> "Editor":
        refuse(self._kernel.why_not_ready)
        from tusp_core.editing.editor import Editor

        project = self._document.snapshot.project
        past = project.now, happened.past_of(project.plan, project.now)
        if self._editor is None or self._editor.scenario is not project.scenario or self._editor_is_for != past:
            self._editor = Editor(project.scenario, project.plan, project.now)
            self._editor_is_for = past
        return self._editor

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """An edit that is refused changes nothing, and says why."""
        with self._document.refreshes.gathered(), self._solving.paused():
            try:
                yield
            except InputError as refusal:
                self._messages.warn(str(refusal))

    def commit(
        self, verb: str, report: Report, pins: Sequence[Pin], remark: str = "", *, checked: bool = False
    ) -> None:
        """`checked` says that the report holds for these pins, which saves checking the plan again."""
        refuse(happened.why_past_differs(self._document.project.plan, report.plan, self._document.project.now))
        checked = checked or tuple(pins) == self._document.project.pins
        project = replace(self._document.project, plan=report.plan, pins=tuple(pins))
        before = self._document.committed_snapshot
        self._document.edit(verb, project, report if checked else None, compare=True)
        trouble = self.trouble_since(before)
        if self._document.is_exercise and not (trouble and remark):
            self._messages.clear()  # the lesson itself says how the trainee is doing
        elif trouble and not self._solving.repairs_automatically:
            self.offer_repair(f"{remark} The plan has {trouble}.".strip())
        elif remark:
            self._messages.inform(remark)
        else:
            self._messages.clear()

    def trouble_since(self, before: Snapshot) -> str:
        """The conflicts; or else the open concessions, if more is given up than before."""
        snapshot = self._document.snapshot
        if snapshot.conflicts:
            return counted(len(snapshot.conflicts), "conflict")
        if snapshot.open_concessions and open_price(snapshot.report) > open_price(before.report):
            return listing(concession_counts(snapshot.open_concessions))
        return ""

    def offer_repair(self, words: str) -> None:
        repair = Offer("Repair", lambda: self._solving.start(Goal.REPAIR))
        self._messages.inform(words, None if self._document.is_exercise else repair)

    def draft(self) -> Draft:
        snapshot = self._document.snapshot
        require(snapshot.has_plan, "There is no plan to edit yet. Solve first.")
        require(
            self.editor.editable(snapshot.report, snapshot.pins) is snapshot.report,
            "This plan does not fit the timetable and the pins. Repair it first.",
        )
        return self.editor.draft(snapshot.report)

    def _pins_without(self, stops: Sequence[Stop]) -> list[Pin]:
        """Less those on the stops, and on the moves and services that go with them and are still to come."""
        snapshot = self._document.snapshot
        within = pins_within(snapshot.report, stops, snapshot.pins)
        released = [*pins_on(stops, snapshot.pins), *(pin for pin in within if pin.start >= (snapshot.now or 0))]
        return [pin for pin in snapshot.pins if pin not in released]

    def _pins_when_sent(self, stops: Sequence[Stop], track: str) -> list[Pin]:
        """A time or a driver that was set by hand goes along to the new track, where it can."""
        snapshot = self._document.snapshot
        held = self._pins_without(stops)
        for pin in pins_within(snapshot.report, stops, snapshot.pins):
            carried = replace(pin, track=track)
            if pin not in held and not why_pins_cannot_hold(snapshot.scenario, [carried], held, concede=True):
                held.append(carried)
        return held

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

    def _require_target(self, units: Sequence[str], track: str) -> None:
        if track in self.targets(units):
            return
        scenario = self._document.snapshot.scenario
        train = train_name(units)
        part = scenario.yard.tracks[track]
        lengths = f"it is {metres(scenario.length(units))} long, and the track only {metres(part.length)}"
        require(scenario.fits(units, track), f"{train} does not fit on track {track}: {lengths}.")
        require(
            part.parking, f"{train} cannot stand there: track {track} is closed to parking, and has no work for it."
        )
        raise InputError(f"No train can reach track {track}.")

    def _best_entry(
        self, origin: str, track: str, end: End | None, pins: Sequence[Pin], edit: Callable[[TrackEnd], Draft]
    ) -> Report:
        berths = self.editor.berths
        entries = [berth for berth in berths.on([track]) if end in (None, berth.end)]
        require(entries, f"Track {track} cannot be entered by that end.")
        nearest_first = sorted(entries, key=lambda berth: berth != berths.nearest(origin, track))
        return self.editor.apply_best(map(edit, nearest_first), pins)

    def _pins_for_new_stops(self, report: Report, held: list[Pin], near: Sequence[Stop], track: str) -> list[ParkPin]:
        """For the stops on this track that took the place of the ones given."""
        new: list[ParkPin] = []
        for old in near:
            there = [stop for stop in report.stops_of[old.unit] if stop.track == track]
            if there:
                overlapping_most = max(there, key=lambda stop: min(stop.end, old.end) - max(stop.start, old.start))
                new.append(pin_for(overlapping_most))
        refuse(why_pins_cannot_hold(report.scenario, new, held, concede=True))
        return new

    def _commit_and_pin(self, verb: str, report: Report, held: list[Pin], near: Sequence[Stop], track: str) -> None:
        new = self._pins_for_new_stops(report, held, near, track)
        self.commit(verb, report, [*held, *new], checked=True)  # the new pins are taken from its own stops
        if new:
            self._selector.pick_units([pin.unit for pin in new], (new[0].start + new[0].end) / 2)

    def _from_now_on(self, stops: Sequence[Stop]) -> list[Stop]:
        return [replace(stop, start=max(stop.start, self._document.snapshot.now or 0)) for stop in stops]

    def sent_to(self, stops: Sequence[Stop], track: str, end: End | None = None) -> Report:
        """The plan that `send_to` would leave; a refusal is an `InputError`. A train that is there by now moves on."""
        refuse(happened.why_stops_are_over(stops, self._document.snapshot.now))
        draft = self.draft()
        self._require_target(list(dict.fromkeys(stop.unit for stop in stops)), track)
        held = self._pins_when_sent(stops, track)
        first = stops[0]
        is_to_come = first.came_by is not None and draft.leg_to(first)
        origin = draft.report.driven[first.came_by or 0].origin if is_to_come else first.track
        report = self._best_entry(origin, track, end, held, lambda berth: edits.send_to(draft, stops, berth))
        self._pins_for_new_stops(report, held, self._from_now_on(stops), track)
        return report

    def send_to(self, stops: Sequence[Stop], track: str, end: End | None = None, known: Foreseen | None = None) -> None:
        """`known` saves working the edit out again, unless the plan has changed since."""
        with self.attempt():
            if known and known.before is self._document.snapshot:
                report = known.after
            else:
                report = self.sent_to(stops, track, end)
            verb = f"Move {train_name(dict.fromkeys(stop.unit for stop in stops))} to track {track}"
            self._commit_and_pin(verb, report, self._pins_when_sent(stops, track), self._from_now_on(stops), track)

    def insert_stop(self, stops: Sequence[Stop], time: int, track: str) -> None:
        with self.attempt():
            units = list(dict.fromkeys(stop.unit for stop in stops))
            refuse(happened.why_time_is_past(time, self._document.project.now))
            draft = self.draft()
            require(
                all(stop.start <= time < stop.end for stop in stops),
                f"Put the playhead inside the stop of {train_name(units)}, at the time it should move on.",
            )
            self._require_target(units, track)
            pins = self._document.project.pins
            cut = pins_on(stops, pins)
            held = [
                *(pin for pin in pins if pin not in cut),
                *(replace(pin, end=min(pin.end, time)) for pin in cut if pin.start < time),
            ]
            report = self._best_entry(
                stops[0].track, track, None, held, lambda berth: edits.insert_stop(draft, units, time, berth)
            )
            rest = [replace(stop, start=time) for stop in stops]
            self._commit_and_pin(f"Insert a stop of {train_name(units)}", report, held, rest, track)

    def _require_to_come(self, stops: Sequence[Stop]) -> None:
        snapshot = self._document.snapshot
        refuse(happened.why_stops_have_begun(snapshot.report.plan, stops, snapshot.now))

    def delete_stop(self, stops: Sequence[Stop]) -> None:
        with self.attempt():
            self._require_to_come(stops)
            held = self._pins_without(stops)
            report = self.editor.apply(edits.delete_stop(self.draft(), stops), held)
            remark = "What was pinned there went with the stop." if len(held) < len(self._document.project.pins) else ""
            self.commit(f"Delete a stop of {train_name(stop.unit for stop in stops)}", report, held, remark)

    def change_entry(self, stops: Sequence[Stop]) -> None:
        with self.attempt():
            self._require_to_come(stops)
            draft = self.draft()
            first = stops[0]
            pins = self._document.project.pins
            require(first.entry, f"{first.unit} stands on track {first.track} when the day begins.")
            berth = TrackEnd(first.track, (first.entry or End.A).other)
            require(draft.report.scenario.yard.links[berth], f"Track {first.track} can only be entered by one end.")
            came_along = [stop for stop in draft.report.stops if stop.came_by == first.came_by]
            report = self.editor.apply(edits.send_to(draft, came_along, berth), pins)
            self.commit(f"Enter track {first.track} by the {berth.end} end", report, pins)

    def _time_pins(self, activity: Activity, start: int) -> list[TimePin]:
        """Of units that are serviced together, some may only come along."""
        now = self._document.project.now
        units = self._document.project.scenario.timetable.units
        train = train_name(activity.units)
        require(isinstance(activity, Move | Service), "Uncoupling and coupling follow from the moves around them.")
        pins = time_pins_for(activity, start)
        require(pins, f"The timetable sets the time of {train}. To change it, delay the train (D).")
        refuse(happened.why_activity_is_fixed(activity, now) or happened.why_time_is_past(start, now))
        return [pin for pin in pins if pin.task in (None, *(task.name for task in units[pin.unit].tasks))]

    def retime(self, activity: Activity, start: int) -> None:
        """The move or service is pinned to this time."""
        with self.attempt():
            new = self._time_pins(activity, start)
            draft = self.draft()
            report = draft.report
            held = making_way_for(report, activity, start, self._document.project.pins)
            refuse(why_pins_cannot_hold(report.scenario, new, held, concede=True))
            if isinstance(activity, Service):
                draft = edits.retime_service(draft, activity, start)
            else:
                draft = edits.retime_move(draft, report.plan.activities.index(activity), start)
            pins = [*held, *new]
            report = self.editor.apply(draft, pins)
            train = train_name(activity.units)
            if any(new[0] in time_pins_for(other, other.start) for other in report.plan.activities):
                remark = f"{train} is pinned to {clock(start)}."
            elif self._document.is_exercise:  # with no repair to make way, the nearest time that works is meant
                report = check(report.scenario, report.plan, held)
                self.commit(f"Shift {train}", report, held, f"{train} starts as near to {clock(start)} as it can.")
                return
            else:
                remark = f"{train} is pinned to {clock(start)}, but other work has to make way first."
            self.commit(f"Set the time of {train} to {clock(start)}", report, pins, remark, checked=True)

    def rematch(self, unit: str, slot: Slot) -> None:
        with self.attempt():
            draft = self.draft()
            scenario = self._document.project.scenario
            plan = draft.report.plan
            leaving = [other for other, (train, _) in draft.report.matching.items() if train == slot.departure]
            refuse(happened.why_units_are_gone(plan, [unit, *leaving], draft.now))
            pin = MatchPin(unit, *slot)
            held = without_match_of(unit, self._document.project.pins)
            gone = [other for other in draft.report.matching if happened.why_units_are_gone(plan, [other], draft.now)]
            settled = [*held, *match_pins(draft.report, gone, held)]
            refuse(why_pins_cannot_hold(scenario, [pin], settled, concede=True))
            verb = f"Match {unit} to {slot.departure}"
            pins = (*held, pin)
            known = known_matching(draft.report)
            needs_concessions = draft.report.concessions or why_pins_cannot_hold(scenario, [pin], settled)
            if needs_concessions:
                matching = _with_trade(scenario, pins, known, unit, slot)
            else:
                matching = nearest_matching(scenario, [*settled, pin], known)
            ways = list(edits.ways_to_rematch(draft, matching)) if matching is not None else []
            if ways and (not needs_concessions or any(self.editor.score(way, pins) for way in ways)):
                self.commit(verb, self.editor.apply_best(ways, pins), pins)
            else:
                self._document.edit(verb, replace(self._document.project, pins=pins))
                self.offer_repair("The match is pinned. It takes more than an exchange of two units to make it.")
