"""Writes a plan as Robust-Rail actions. There a train's head is listed first, and only a Reverse swaps it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, pairwise

from tusp_core.check import Report
from tusp_core.formats.files import Json
from tusp_core.formats.robust_rail.ids import Ids
from tusp_core.formats.robust_rail.schema import NEWEST_SCHEMA
from tusp_core.model import Combine, Departure, End, Move, Service, Split, TrackEnd
from tusp_core.model.words import counted


@dataclass
class _Train:
    id: int
    track: str
    units: tuple[str, ...]  # from A to B
    head: End  # the end of its track that it faces
    free_from: int
    came_at: int | None = None  # when its last move ended
    parents: list[int] = field(default_factory=list)
    children: list[int] = field(default_factory=list)  # its actions all hold this one list

    @property
    def head_first(self) -> tuple[str, ...]:
        return self.units if self.head is End.A else self.units[::-1]

    def enter(self, track: str, end: End) -> None:
        order = self.head_first
        self.track = track
        self.head = end.other
        self.units = order if self.head is End.A else order[::-1]


class PlanWriter:
    def __init__(self, report: Report, ids: Ids) -> None:
        self._report = report
        self._scenario = report.scenario
        self._timetable = report.scenario.timetable
        self._ids = ids
        self._serial = count()
        self._trains: dict[frozenset[str], _Train] = {}
        self._actions: list[Json] = []
        self._hurried_reversals = 0

    def _train(self, units: tuple[str, ...], track: str) -> _Train:
        """A plan with conflicts may name a train that is not there. It then appears, facing A like a standing one."""
        key = frozenset(units)
        if key not in self._trains:
            self._trains[key] = _Train(next(self._serial), track, units, End.A, self._timetable.start)
        train = self._trains[key]
        train.track = track
        train.units = units
        return train

    def _add(self, kind: str, train: _Train, start: int, end: int, parts: Iterable[int | None] = ()) -> Json:
        action = {
            "startTime": start,
            "endTime": end,
            "taskType": {"predefined": kind},
            "shuntingUnit": {
                "id": train.id,
                "memberIDs": [self._ids.units[unit] for unit in train.head_first],
                "parentIDs": train.parents,
                "childIDs": train.children,
            },
            "location": self._ids.track(train.track),
            "resources": [{"kind": "trackPart", "id": part} for part in parts],
        }
        self._actions.append(action)
        train.free_from = max(train.free_from, end)
        return action

    def _face(self, train: _Train, end: End, by: int) -> None:
        """Our trains may change ends while they are serviced, which leaves less time for an action of its own."""
        if train.head is end:
            return
        seconds = self._scenario.reversal_time(train.units)
        start = min(by, max(train.free_from, by - seconds))
        if start > by - seconds:
            self._hurried_reversals += 1
        if start == train.came_at:  # or it would be taken for a reversal within one move
            self._add("Wait", train, start, start)
        self._add("Reverse", train, start, by)
        train.head = end

    def _drive(self, train: _Train, move: Move) -> None:
        """The schema has no reversals inside a move, so a saw move is cut at each."""
        rules = self._scenario.rules
        self._face(train, move.path[0].leave or train.head, move.start)
        time = move.start
        seconds = rules.track_time
        parts: list[int] = []
        for number, (here, there) in enumerate(pairwise(move.path), 2):
            entry = TrackEnd(there.track, there.enter or End.A)
            link = self._scenario.yard.links[TrackEnd(here.track, here.leave or End.A)].get(entry)
            parts += [self._ids.parts[port.part] for port in link.entered] if link else [self._ids.track(there.track)]
            seconds += rules.track_time + rules.switch_time * (link.switches if link else 0)
            is_last = number == len(move.path)
            if not is_last and not there.reverses:
                continue
            end = move.end if is_last else min(move.end, time + seconds)
            self._add("Move", train, time, end, parts)
            train.enter(*entry)
            if not is_last:
                time = min(move.end, end + self._scenario.reversal_time(move.units))
                self._add("Reverse", train, end, time)
                train.head = train.head.other
            seconds = rules.track_time
            parts = []
        train.came_at = move.end

    def _move(self, move: Move) -> None:
        train = self._train(move.units, move.origin)
        if arrival := self._timetable.arrival_by_id.get(move.arrival or ""):
            train.head = arrival.gateway.yard_end
            train.came_at = arrival.time
            action = self._add("Arrive", train, arrival.time, arrival.time, [self._ids.track(arrival.gateway.track)])
            action["location"] = self._ids.main_line(arrival.gateway)
        if len(move.path) > 1:
            self._drive(train, move)
        departure = self._timetable.outgoing_by_id.get(move.departure or "")
        if isinstance(departure, Departure):
            self._face(train, departure.gateway.yard_end.other, move.end)
            self._add("Exit", train, move.end, move.end, [self._ids.main_line(departure.gateway)])
            del self._trains[frozenset(move.units)]

    def _service(self, service: Service) -> None:
        """Their evaluator looks the task up on the first member, so here one that has it goes before the head."""
        train = self._train(service.units, service.track)
        action = self._add("", train, service.start, service.end)
        action["taskType"] = {"other": service.task}
        action["resources"] = [{"kind": "facility", "id": self._ids.facilities[service.facility]}]
        units = list(train.head_first)
        in_need = (
            unit for unit in units if any(task.name == service.task for task in self._timetable.units[unit].tasks)
        )
        first = next(in_need, units[0])
        action["shuntingUnit"]["memberIDs"] = [self._ids.units[unit] for unit in dict.fromkeys([first, *units])]

    def _regroup(self, parents: Sequence[_Train], groups: Iterable[tuple[str, ...]], time: int) -> None:
        for parent in parents:
            self._trains.pop(frozenset(parent.units), None)
        for units in filter(None, groups):
            child = _Train(next(self._serial), parents[0].track, units, parents[0].head, time)
            child.came_at = max((parent.came_at for parent in parents if parent.came_at is not None), default=None)
            self._trains[frozenset(units)] = child
            for parent in parents:
                parent.children.append(child.id)
                child.parents.append(parent.id)

    def _split(self, split: Split) -> None:
        train = self._train(split.units, split.track)
        self._add("Split", train, split.start, split.end)
        self._regroup([train], split.parts if train.head is End.A else reversed(split.parts), split.end)

    def _combine(self, combine: Combine) -> None:
        """The parts first turn the way of the last to come, so that the head of the whole is beyond doubt."""
        parts = [self._train(units, combine.track) for units in filter(None, combine.parts)]
        if not parts:
            return
        head = max(parts, key=lambda part: -1 if part.came_at is None else part.came_at).head
        for part in parts:
            self._face(part, head, combine.start)
        for part in parts if head is End.A else reversed(parts):
            self._add("Combine", part, combine.start, combine.end)
        self._regroup(parts, [combine.units], combine.end)

    def plan(self) -> Json:
        timetable = self._timetable
        for standing in timetable.standing:
            train = self._train(tuple(unit.id for unit in standing.units), standing.track)
            self._add("StandIn", train, timetable.start, timetable.start, [self._ids.track(train.track)])
        for activity in self._report.plan.activities:
            match activity:
                case Move():
                    self._move(activity)
                case Service():
                    self._service(activity)
                case Split():
                    self._split(activity)
                case Combine():
                    self._combine(activity)
        for train in self._trains.values():
            time = max(timetable.end, train.free_from)
            self._add("StandOut", train, time, time, [self._ids.track(train.track)])
        return {
            "schemaVersion": NEWEST_SCHEMA,
            "feasibility": "Feasible" if self._report.valid else "Infeasible",
            "actions": self._actions,
        }

    def notes(self) -> Iterator[str]:
        if self._hurried_reversals:
            actions = counted(self._hurried_reversals, "Reverse action")
            yield f"Our trains may change ends during other work, which leaves less than the usual time for {actions}."
