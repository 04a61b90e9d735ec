"""All that the views draw from, worked out once per plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from tusp_core.analysis.activity_graph import ActivityGraph
from tusp_core.analysis.changes import Change, changes
from tusp_core.analysis.concessions import without_concessions
from tusp_core.analysis.day_differences import Difference, Train, day_differences
from tusp_core.analysis.move_ups import MoveUp, book_move_ups
from tusp_core.analysis.positions import Positions, Stand
from tusp_core.analysis.summary import headline
from tusp_core.check import Concession, Conflict, Report, Stop, check
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.check.diagnosis.pin_faults import first_pin_fault
from tusp_core.check.diagnosis.proofs import examine
from tusp_core.editing.happened import is_made
from tusp_core.geometry.animation import Animation
from tusp_core.geometry.lines import YardLines
from tusp_core.model import (
    Activity,
    Arrival,
    Departure,
    Drawing,
    End,
    Move,
    Note,
    Pin,
    Plan,
    Project,
    Scenario,
    StandingTrain,
    TrackEnd,
)
from tusp_core.model.topology import Port
from tusp_gui.workspace.type_colours import NEUTRAL, colours_of

if TYPE_CHECKING:
    from tusp_core.analysis.robustness import Risk


def _drawing_of(project: Project) -> Drawing:
    if project.drawing:
        return project.drawing
    from tusp_core.geometry.schematic import draw_schematic

    return draw_schematic(project.scenario.yard)


def as_judged(project: Project, report: Report) -> Report:
    """Unless it is about concessions, a lesson concedes nothing: its late train is the fault to mend."""
    return without_concessions(report) if project.lesson and project.lesson.price_limit is None else report


@dataclass(frozen=True)
class Snapshot:
    project: Project
    report: Report
    lines: YardLines
    impossible: tuple[Finding, ...]  # proofs that the scenario has no valid plan
    before: "Snapshot | None" = None  # the plan that the last edit or repair started from

    @classmethod
    def of(cls, project: Project, report: Report | None = None, like: "Snapshot | None" = None) -> "Snapshot":
        """`like` is an earlier snapshot, whose drawing is used again if the yard is the same."""
        yard = project.scenario.yard
        if like and like.scenario.yard is yard and like.project.drawing is project.drawing:
            lines = like.lines
        else:
            lines = YardLines(yard, _drawing_of(project))
        report = as_judged(project, report or check(project.scenario, project.plan or Plan(), project.pins))
        if like and like.scenario is project.scenario:
            return cls(project, report, lines, like.impossible)
        return cls(project, report, lines, () if report.valid else tuple(examine(project.scenario)))

    def compared_with(self, before: "Snapshot | None") -> "Snapshot":
        """A copy that keeps all that has been worked out about the plan itself."""
        twin = replace(self, before=before)
        vars(twin).update({key: kept for key, kept in vars(self).items() if key not in ("before", "changes", "ghosts")})
        return twin

    def work_out(self) -> None:
        """What every view needs. Any thread may do this before the snapshot is shown."""
        _ = self.animation, self.concessions, self.findings

    @property
    def scenario(self) -> Scenario:
        return self.project.scenario

    @property
    def pins(self) -> tuple[Pin, ...]:
        return self.project.pins

    @property
    def now(self) -> int | None:
        return self.project.now

    @property
    def has_plan(self) -> bool:
        return self.project.plan is not None

    @property
    def may_concede(self) -> bool:
        return self.project.lesson is None or self.project.lesson.price_limit is not None

    @property
    def activities(self) -> tuple[Activity, ...]:
        return self.report.plan.activities

    @property
    def conflicts(self) -> tuple[Conflict, ...]:
        """Those that no concession covers."""
        return self.report.faults if self.has_plan else ()

    @cached_property
    def concessions(self) -> list[Concession]:
        return sorted(self.report.concessions, key=lambda concession: concession.time) if self.has_plan else []

    @cached_property
    def made_concessions(self) -> list[Concession]:
        """Those that lie before now."""
        return [concession for concession in self.concessions if is_made(self.report.plan, concession, self.now)]

    @property
    def headline(self) -> str:
        return headline(self.report, self.made_concessions)

    @cached_property
    def open_concessions(self) -> list[Concession]:
        """Those that the planner has still to decide on."""
        return [each for each in self.concessions if not self.is_settled(each)]

    @cached_property
    def _made(self) -> frozenset[Concession]:
        return frozenset(self.made_concessions)

    def is_settled(self, concession: Concession) -> bool:
        """It is accepted, or it lies before now."""
        return concession.accepted or concession in self._made

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Why there is no valid plan with these pins. A pin that no concession saves comes first."""
        if self.report.valid or not self.pins:
            return self.impossible
        if hopeless := first_pin_fault(self.scenario, self.pins, concede=True):
            return (hopeless, *self.impossible)
        costly = first_pin_fault(self.scenario, self.pins)
        return (*self.impossible, costly) if costly else self.impossible

    @cached_property
    def notes(self) -> list[Note]:
        """A lesson's notes, for as long as its exercise is the plan."""
        lesson = self.project.lesson
        return sorted(lesson.notes) if lesson and lesson.exercise == self.project.plan else []

    @cached_property
    def fullest_moment(self) -> int:
        stops = self.report.stops
        moments = dict.fromkeys([self.report.start, *(stop.start for stop in stops)])
        return max(moments, key=lambda time: sum(stop.start <= time < stop.end for stop in stops))

    @cached_property
    def positions(self) -> Positions:
        return Positions(self.report, like=self.before.positions if self.before else None)

    @cached_property
    def move_ups(self) -> list[MoveUp]:
        return book_move_ups(self.report, self.positions, self.now)

    @cached_property
    def animation(self) -> Animation:
        return Animation(self.report, self.positions, self.lines, self.move_ups)

    @cached_property
    def graph(self) -> ActivityGraph:
        return ActivityGraph(self.report, self.pins)

    @cached_property
    def risk(self) -> "Risk":
        from tusp_core.analysis.robustness import simulate

        return simulate(self.report, self.project.disturbances)

    @cached_property
    def changes(self) -> list[Change]:
        return changes(self.before.report, self.report) if self.before else []

    @cached_property
    def ghosts(self) -> list[Stand]:
        """Where trains stood before, and no longer do."""

        def is_gone(stand: Stand) -> bool:
            stops = (stop for unit in stand.units for stop in self.report.stops_of.get(unit, ()))
            return not any(
                stop.track == stand.track and stop.start < stand.end and stand.start < stop.end for stop in stops
            )

        rows = self.before.positions.stands.values() if self.before else ()
        return [stand for row in rows for stand in row if stand.track in self.lines.tracks and is_gone(stand)]

    @cached_property
    def type_colours(self) -> dict[str, str]:
        """Of the types that are in the timetable."""
        present = {subtype.type for subtype in self.scenario.subtype_of.values()}
        colours = colours_of(subtype.type for subtype in self.scenario.fleet)
        return {name: colour for name, colour in colours.items() if name in present}

    def colour_of(self, unit: str) -> str:
        subtype = self.scenario.subtype_of.get(unit)
        return self.type_colours[subtype.type] if subtype else NEUTRAL

    def stop_near(self, unit: str, time: float) -> Stop | None:
        """The stop at this time, or else the next, or else the last."""
        stops = self.report.stops_of.get(unit, [])
        return next((stop for stop in stops if time <= stop.end), stops[-1] if stops else None)

    def switch_legs(self, time: float) -> list[tuple[Port, Port]]:
        """The two legs that each switch was last set to join, if the site remembers that."""
        if not self.scenario.rules.remembers_switches:
            return []
        legs = {}
        begun = [move for move in self.report.driven.values() if move.start <= time]
        for move in begun:
            for here, there in pairwise(move.path):
                way_out = TrackEnd(here.track, here.leave or End.A)
                way_in = TrackEnd(there.track, there.enter or End.A)
                if link := self.scenario.yard.links[way_out].get(way_in):
                    for switch, setting in link.settings:
                        a_leg, b_leg = divmod(setting, 2)
                        legs[switch] = Port(switch, End.A, a_leg), Port(switch, End.B, b_leg)
        return list(legs.values())

    @cached_property
    def _timetabled_moves(self) -> dict[tuple[str | None, str | None], Move]:
        return {(move.arrival, move.departure): move for move in self.report.plan.moves}

    def move_of(self, train: Train) -> Move | None:
        if isinstance(train, Arrival):
            return self._timetabled_moves.get((train.id, None))
        return self._timetabled_moves.get((None, train.id)) if isinstance(train, Departure) else None

    @cached_property
    def _units_leaving(self) -> dict[str, list[str]]:
        matching = self.report.matching
        units: dict[str, list[str]] = {}
        for unit in sorted(matching, key=matching.__getitem__):
            units.setdefault(matching[unit][0], []).append(unit)
        return units

    def units_of(self, train: Train) -> list[str]:
        """From A to B: those that it brings, or those that the plan gives it."""
        if isinstance(train, Arrival | StandingTrain):
            return [unit.id for unit in train.units]
        return list(self._units_leaving.get(train.id, ()))

    def trains_of(self, units: Sequence[str]) -> list[Train]:
        """Those that bring these units, and those that the plan gives them to."""
        timetable = self.scenario.timetable
        matching = self.report.matching
        bringing = [timetable.source_of[unit] for unit in units if unit in timetable.source_of]
        taking = [timetable.outgoing_by_id[matching[unit][0]] for unit in units if unit in matching]
        return [*bringing, *taking]

    def base_time(self, train: Train) -> int | None:
        """Its time on the base day, if a what-if has given it another."""
        case = self.project.case
        if case is None or not isinstance(train, Arrival | Departure):
            return None
        base = case.base_timetable
        original = base.arrival_by_id.get(train.id) if isinstance(train, Arrival) else base.outgoing_by_id.get(train.id)
        time = base.time_of(original) if original else None
        return None if time == train.time else time

    @cached_property
    def disruptions(self) -> list[Difference]:
        """How the what-if differs from the base day."""
        case = self.project.case
        return day_differences(case.base_timetable, self.scenario.timetable, self.scenario.yard) if case else []

    def describe_unit(self, unit: str) -> str:
        return f"{unit} ({self.scenario.timetable.units[unit].subtype})"
