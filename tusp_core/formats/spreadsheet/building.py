"""Makes a scenario of settled drafts. What a sheet does not hold is taken over from the timetable before it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeVar

from tusp_core.formats.spreadsheet.columns import Direction
from tusp_core.formats.spreadsheet.drafts import Draft
from tusp_core.formats.spreadsheet.formations import Member
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.problems import Log
from tusp_core.model import (
    Arrival,
    Departure,
    Gateway,
    Position,
    RemainingTrain,
    Scenario,
    StandingTrain,
    Task,
    Timetable,
    Unit,
)
from tusp_core.model.formation import leading_first

_HOUR = 3600
_Train = TypeVar("_Train", Arrival, Departure)


def _joined(notes: Sequence[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, notes)))


def _with_terms(trains: Sequence[_Train], before: Sequence[_Train]) -> tuple[_Train, ...]:
    """A train keeps its terms by its name, or if it has been renamed, by its time."""
    names = {train.id for train in trains}
    by_name = {train.id: train for train in before}
    renamed = {(train.time, train.gateway): train for train in before if train.id not in names}
    kept = []
    for train in trains:
        old = by_name.get(train.id) or renamed.get((train.time, train.gateway))
        kept.append(replace(train, terms=old.terms) if old else train)
    return tuple(kept)


def _horizon(drafts: Sequence[Draft], old: Timetable) -> tuple[int, int]:
    def times(*directions: Direction) -> list[int]:
        return [draft.time for draft in drafts if draft.direction in directions and draft.time is not None]

    passing = times(Direction.ARRIVAL, Direction.DEPARTURE)
    covers = all(old.start <= time <= old.end for time in passing)
    start = old.start if covers else max(0, min(passing) - _HOUR // 2) // _HOUR * _HOUR
    end = old.end if covers else (max(passing) + 3 * _HOUR // 2) // _HOUR * _HOUR
    start = min(times(Direction.STANDING), default=start)
    end = max(times(Direction.REMAINING), default=end)
    return start, max(start, end)


def _with_time_for_spares(timetable: Timetable) -> Timetable:
    """A spare has to be serviced by the end of the day, and may be the last to arrive."""
    ready = max((train.time + sum(unit.work for unit in train.units) for train in timetable.arrivals), default=0)
    return replace(timetable, end=max(timetable.end, (ready + 2 * _HOUR) // _HOUR * _HOUR))


class Builder:
    def __init__(
        self, places: Mapping[Draft, Gateway | str], lexicon: Lexicon, log: Log, *, rows_lead_first: bool
    ) -> None:
        self._places = places
        self._lexicon = lexicon
        self._old = lexicon.before
        self._log = log
        self._rows_lead_first = rows_lead_first

    def _is_leading_first(self, draft: Draft) -> bool:
        if draft.is_a_to_b or len(draft.members) < 2:
            return False
        if not draft.has_row_per_unit:
            self._log.note("Formations are read with the leading unit first.")
            return True
        if draft.table.is_own:
            return False
        order = "with the leading unit first" if self._rows_lead_first else "from the A end to the B end"
        self._log.note(f"The rows of a train's units are read {order}.")
        return self._rows_lead_first

    def _a_to_b(self, draft: Draft) -> Sequence[Member]:
        """A departure that shares its formation's cell with an arrival leaves as that one came."""
        written_for = draft.came_as or draft
        place = self._places[written_for]
        if isinstance(place, Gateway) and self._is_leading_first(draft):
            return leading_first(draft.members, place, arriving=written_for.direction.is_incoming)
        return draft.members

    def _unit(self, member: Member) -> Unit:
        old = self._old.units.get(member.unit or "")
        old_tasks = {task.name: task for task in old.tasks} if old else {}
        tasks = []
        for name, written in member.tasks.items():
            seconds = written or self._lexicon.usual_duration(name, member.subtype)
            tasks.append(replace(old_tasks[name], duration=seconds) if name in old_tasks else Task(name, seconds))
        if old_tasks.keys() == member.tasks.keys():
            tasks.sort(key=lambda task: list(old_tasks).index(task.name))
        return Unit(member.unit or "", member.subtype, tuple(tasks), note=member.note)

    def _share_out_notes(self, draft: Draft) -> str:
        """Returns the train's note. Where the rows of its units have different notes, those are the units' own."""
        are_alike = len({_joined(portion.notes) for portion in draft.portions}) == 1
        notes = list(draft.notes)
        for portion in draft.portions:
            if draft.direction.is_incoming and draft.has_row_per_unit and not are_alike:
                for member in portion.members:
                    member.note = _joined([member.note, *portion.notes])
            else:
                notes += portion.notes
        if not draft.direction.is_incoming:
            notes += [member.note for member in draft.members]
        return _joined(notes)

    def scenario(self, first_day: date | None, *, is_edit: bool) -> Scenario:
        """An edit keeps the planner's own end of the day, and the rule about spares of a timetable that has trains."""
        arrivals: list[Arrival] = []
        departures: list[Departure] = []
        standing: list[tuple[int, StandingTrain]] = []
        remaining: list[RemainingTrain] = []
        for draft, place in self._places.items():
            note = self._share_out_notes(draft)
            members = self._a_to_b(draft)
            if draft.direction.is_incoming:
                units = tuple(map(self._unit, members))
                if isinstance(place, Gateway):
                    arrivals.append(Arrival(draft.name, draft.time or 0, place, units, note=note))
                else:
                    standing.append((draft.rank or 0, StandingTrain(draft.name, place, units, note=note)))
                continue
            positions = tuple(Position(member.subtype, member.unit) for member in members)
            if isinstance(place, Gateway):
                departures.append(Departure(draft.name, draft.time or 0, place, positions, note=note))
            else:
                remaining.append(RemainingTrain(draft.name, place, positions, draft.rank, note=note))
        site = self._lexicon.site
        start, end = _horizon(list(self._places), site.timetable)
        timetable = replace(
            site.timetable,
            start=start,
            end=end,
            arrivals=_with_terms(arrivals, self._old.arrivals),
            departures=_with_terms(departures, self._old.departures),
            standing=tuple(train for _, train in sorted(standing, key=lambda pair: pair[0])),
            remaining=tuple(remaining),
            keeps_spares=site.timetable.keeps_spares or not (is_edit and self._old.units),
            first_day=first_day,
        )
        if timetable.spares and not is_edit:
            timetable = _with_time_for_spares(timetable)
        yard = site.yard.with_gateways(place for place in self._places.values() if isinstance(place, Gateway))
        return replace(site, yard=yard, fleet=tuple(self._lexicon.fleet.values()), timetable=timetable)
