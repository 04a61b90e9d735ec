"""What sending a train to each track would do, or giving a move to another driver, known before the planner decides."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from tusp_core.analysis.concessions import open_price
from tusp_core.analysis.room import free_metres
from tusp_core.analysis.summary import price_words
from tusp_core.check import Conflict, Report, Stop, check
from tusp_core.check.rules.closures import closure_words, closures_met
from tusp_core.editing.happened import why_stops_are_over
from tusp_core.model import Activity, End, InputError, TrackEnd
from tusp_core.model.scenario import LENGTH_TOLERANCE
from tusp_core.model.words import counted, listing, metres, train_name
from tusp_gui.workspace.plan_editing import Foreseen
from tusp_gui.workspace.workspace import Workspace

_MOST_CONFLICTS_NAMED = 3
_NOTICEABLE_PRICE = 0.05


class Fit(Enum):
    UNTRIED = auto()  # there is room, and the rest is not known yet
    CLEAR = auto()
    TROUBLE = auto()  # the drop is allowed, and leaves something to repair
    REFUSED = auto()


def _conflict_lines(conflicts: Sequence[Conflict]) -> list[str]:
    lines = [conflict.message for conflict in conflicts[:_MOST_CONFLICTS_NAMED]]
    if len(conflicts) > _MOST_CONFLICTS_NAMED:
        lines.append(f"And {counted(len(conflicts) - _MOST_CONFLICTS_NAMED, 'more conflict')}.")
    return lines


def _mending_lines(mended: int) -> list[str]:
    return [f"It mends {counted(mended, 'conflict')}."] if mended else []


@dataclass(frozen=True)
class Refusal:
    brief: str
    sentence: str


@dataclass(frozen=True)
class DropTarget:
    track: str
    free: float  # metres, at the fullest moment of the stay
    needed: float
    end: End | None = None  # by which the train comes in; None leaves that to the program
    refusal: Refusal | None = None
    conflicts: tuple[Conflict, ...] | None = None  # that the plan does not have now; None until the drop is tried
    extra_price: float = 0.0  # of concessions
    mended: int = 0  # conflicts that the plan has now, and would be rid of

    @property
    def is_short(self) -> bool:
        return self.needed > self.free + LENGTH_TOLERANCE

    @property
    def fit(self) -> Fit:
        if self.refusal:
            return Fit.REFUSED
        if self.is_short or self.conflicts or self.extra_price:
            return Fit.TROUBLE
        return Fit.UNTRIED if self.conflicts is None else Fit.CLEAR

    @property
    def brief(self) -> str:
        if self.refusal:
            return self.refusal.brief
        words = [f"{math.floor(self.free + LENGTH_TOLERANCE)} m free"]
        if self.is_short:
            words[0] += f", {math.ceil(self.needed - self.free)} m short"
        if self.conflicts:
            words.append(counted(len(self.conflicts), "new conflict"))
        elif self.extra_price:
            words.append("needs a concession")
        elif self.fit is Fit.CLEAR:
            words.append(f"mends {counted(self.mended, 'conflict')}" if self.mended else "no new conflict")
        return " · ".join(words)

    @property
    def lines(self) -> list[str]:
        if self.refusal:
            return [self.refusal.sentence]
        way_in = f", in by the {self.end} end" if self.end else ""
        lines = [
            f"Track {self.track}{way_in}: {metres(self.free)} free over the stay, for {metres(self.needed)} of train."
        ]
        lines += _conflict_lines(self.conflicts or ())
        if self.extra_price:
            lines.append(f"The plan would give up more, at a price of {price_words(self.extra_price)}.")
        if self.fit is Fit.CLEAR:
            lines.append("No new conflict.")
        return lines + _mending_lines(self.mended)


def _new_conflicts(before: Report, after: Report) -> tuple[Conflict, ...]:
    """One that only shifts in time is not new."""

    def topic(conflict: Conflict) -> object:
        return conflict.kind, conflict.track, frozenset(conflict.units)

    known = Counter(map(topic, before.faults))
    new = []
    for conflict in after.faults:
        if known[topic(conflict)]:
            known[topic(conflict)] -= 1
        else:
            new.append(conflict)
    return tuple(new)


class DropPreview:
    """For one drag or one dialog, during which the plan stays as it is."""

    def __init__(self, workspace: Workspace, stops: Sequence[Stop]) -> None:
        self._plan_editing = workspace.plan_editing
        self._messages = workspace.messages
        self._snapshot = workspace.snapshot
        self._scenario = workspace.snapshot.scenario
        self._stops = list(stops)
        self._tried: dict[tuple[str, End | None], DropTarget] = {}
        self._foreseen: dict[tuple[str, End | None], Foreseen] = {}
        self.units = list(dict.fromkeys(stop.unit for stop in stops))
        self.end = max(stop.end for stop in stops)
        self.start = min(max(min(stop.start for stop in stops), self._snapshot.now or 0), self.end)
        self._allowed = self._plan_editing.targets(self.units)
        present = {stop.track for stop in stops}
        others = [track for track in self._snapshot.lines.top_to_bottom if {track} != present]
        self.targets = {track: self._at_a_glance(track) for track in others}  # filled in as they are tried

    def _refusal(self, track: str) -> Refusal | None:
        scenario = self._scenario
        part = scenario.yard.tracks[track]

        def because(brief: str, reason: str) -> Refusal:
            return Refusal(brief, f"{train_name(self.units)} cannot stand on track {track}: {reason}.")

        if reason := why_stops_are_over(self._stops, self._snapshot.now):
            return Refusal("too late", reason)
        tasks = {task.name for unit in self.units for task in scenario.timetable.units[unit].tasks}
        if not part.parking and tasks.isdisjoint(scenario.yard.tasks_on(track)):
            return because("no parking", f"track {track} is closed to parking, and has no work for it")
        if not scenario.fits(self.units, track):
            lengths = f"the train is {metres(scenario.length(self.units))} long and the track {metres(part.length)}"
            return because(f"only {math.floor(part.length)} m long", lengths)
        for subtype in (scenario.subtype_of[unit] for unit in self.units):
            if not {subtype.name, subtype.type}.isdisjoint(part.barred_to):
                return because("barred", f"it is barred to {listing(part.barred_to)}")
            if not scenario.admits(track, subtype):
                return because("reserved", f"it is reserved for {listing(part.only_for)}")
        if closure := next(closures_met(scenario, [part.id], self.start, self.end), None):
            return because("closed", closure_words(closure))
        return None if track in self._allowed else because("out of reach", "no train can get there")

    def _at_a_glance(self, track: str) -> DropTarget:
        free = free_metres(self._snapshot.report, track, self.start, self.end, without=self.units)
        return DropTarget(track, free, self._scenario.length(self.units), refusal=self._refusal(track))

    def _try(self, target: DropTarget) -> DropTarget:
        if target.refusal:
            return target
        try:
            after = self._plan_editing.sent_to(self._stops, target.track, target.end)
        except InputError as refusal:
            return replace(target, refusal=Refusal("not possible", str(refusal)))
        self._foreseen[target.track, target.end] = Foreseen(self._snapshot, after)
        before = self._snapshot.report
        extra_price = open_price(after) - open_price(before)
        return replace(
            target,
            conflicts=_new_conflicts(before, after),
            extra_price=extra_price if extra_price >= _NOTICEABLE_PRICE else 0,
            mended=len(_new_conflicts(after, before)),
        )

    def tried(self, track: str, end: End | None = None) -> DropTarget:
        """Works the edit out as the drop will, and changes nothing."""
        if (track, end) not in self._tried:
            self._tried[track, end] = self._try(replace(self._at_a_glance(track), end=end))
            if end is None and track in self.targets:
                self.targets[track] = self._tried[track, end]
        return self._tried[track, end]

    def try_next(self) -> bool:
        """Tries one more target, those with room first. False once there is none left."""
        untried = [target for target in self.targets.values() if target.conflicts is None and not target.refusal]
        if untried:
            self.tried(min(untried, key=lambda target: target.is_short).track)
        return bool(untried)

    def end_at(self, track: str, time: float, metres_from_a: float) -> End | None:
        """The end that puts the train on this side of those that are there when it comes.

        None if there is no such choice, or if the place lies in the midst of them.
        """
        positions = self._snapshot.positions
        there_first = {unit for stand in positions.at(track, self.start) for unit in stand.units} - set(self.units)
        neighbours = [stand for stand in positions.at(track, time) if not there_first.isdisjoint(stand.units)]
        if not neighbours or not all(self._scenario.yard.links[TrackEnd(track, end)] for end in End):
            return None
        near = min(stand.offset for stand in neighbours)
        far = max(stand.offset + stand.length for stand in neighbours)
        side = (far - near) / 3  # trains may stand right at an end, so their outer parts count as beside them
        if metres_from_a < near + side:
            return End.A
        return End.B if metres_from_a > far - side else None

    def drop(self, track: str, end: End | None = None) -> None:
        if track not in self.targets:
            return
        if refusal := self._refusal(track):
            self._messages.warn(refusal.sentence)
        else:
            self._plan_editing.send_to(self._stops, track, end, self._foreseen.get((track, end)))


def handover_preview(workspace: Workspace, job: Activity, driver: int) -> tuple[Fit, list[str]]:
    """What pinning the job to this driver would do, in sentences."""
    try:
        project = workspace.driver_editing.given(job, driver)
    except InputError as refusal:
        return Fit.REFUSED, [str(refusal)]
    assert project.plan
    before = workspace.snapshot.report
    after = check(project.scenario, project.plan, project.pins)
    conflicts = _new_conflicts(before, after)
    mending = _mending_lines(len(_new_conflicts(after, before)))
    heading = f"Pin the move of {train_name(job.units)} to {project.scenario.rules.driver_name(driver)}."
    if conflicts:
        return Fit.TROUBLE, [heading, *_conflict_lines(conflicts), *mending]
    return Fit.CLEAR, [heading, "No new conflict.", *mending]
