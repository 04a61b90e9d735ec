"""Where along its track each train stands, in metres from the A end, and when it has to be moved up."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby

from tusp_core.analysis.placement import Piece, Row, place
from tusp_core.check import Report
from tusp_core.check.report import Train
from tusp_core.model import Combine, End, Move, TrackEnd
from tusp_core.model.words import metres, train_name

_MOVING_UP = 45  # seconds; it is shown while the train that needs the room sets off
_place_or_recall = lru_cache(maxsize=1024)(place)  # an edit leaves the order on most tracks as it was


@dataclass(frozen=True)
class Stand:
    """A train, unchanged and unmoved, on one stretch of track."""

    units: Train
    track: str
    start: int
    end: int
    offset: float
    length: float  # less than the train's own where the track is over-full


@dataclass(frozen=True)
class Glide:
    """A train rolls along its own track: to make room, or to be combined."""

    units: Train
    track: str
    start: int
    end: int
    origin: float
    destination: float
    room_for: Train = ()

    @property
    def instruction(self) -> str:
        distance, side = (
            metres(round(abs(self.destination - self.origin))),
            "B" if self.destination > self.origin else "A",
        )
        return f"{distance} towards {side}, to make room for {train_name(self.room_for)}"


@dataclass
class _Change:
    """The trains on a track from a moment on. One that only reverses there counts as standing briefly."""

    time: int
    trains: tuple[Train, ...]
    move: Move | None = None  # that brings a train
    reversing: Train = ()
    spots: dict[Train, tuple[float, float]] = field(default_factory=dict)


class Positions:
    def __init__(self, report: Report) -> None:
        self._report, self._scenario = report, report.scenario
        self.stands: dict[str, list[Stand]] = {}
        self.glides: list[Glide] = []
        self._moves: dict[str, list[tuple[Move, End | None]]] = defaultdict(list)  # with the end, if it reverses there
        for move in report.driven.values():
            for step in move.path[1:-1]:
                self._moves[step.track] += [(move, step.enter)] if step.reverses else []
            self._moves[move.destination] += [] if move.departure else [(move, None)]
        self._combines = {(each.track, each.end): each for each in report.plan.activities if isinstance(each, Combine)}
        for track in report.occupations:
            changes = list(self._changes(track))
            for occupied, spell in groupby(changes, key=lambda change: bool(change.trains)):
                if occupied:
                    self._place(track, list(spell))
            self.stands[track] = self._stands(track, changes)
        self.repositionings = sorted((glide for glide in self.glides if glide.room_for), key=lambda glide: glide.start)

    def at(self, track: str, time: float) -> list[Stand]:
        """The day's last second still shows the trains that remain."""
        time = min(time, self._report.end - 0.001)
        return [stand for stand in self.stands[track] if stand.start <= time < stand.end]

    def _changes(self, track: str) -> Iterator[_Change]:
        coming = {move.end: move for move, end in self._moves[track] if end is None}
        changes = [_Change(at.time, at.trains, coming.get(at.time)) for at in self._report.occupations[track]]
        for move, end in self._moves[track]:
            there = self._report.trains_on(track, move.start)
            if (
                end
                and there
                and self._scenario.fits([*move.units, *(unit for train in there for unit in train)], track)
            ):
                changes.append(
                    _Change(
                        move.start, (move.units, *there) if end is End.A else (*there, move.units), move, move.units
                    )
                )
        yield from sorted(changes, key=lambda change: change.time)

    def _place(self, track: str, changes: list[_Change]) -> None:
        scenario, links = self._scenario, self._scenario.yard.links
        # On a dead-end track trains go up to the buffer stop; measure from there.
        way = -1 if links[TrackEnd(track, End.A)] and not links[TrackEnd(track, End.B)] else 1
        body_of: dict[str, tuple[Hashable, float]] = {}
        rows = []
        for number, change in enumerate(changes):
            pieces, newcomer = [], None
            for train in change.trains[::way]:
                units, is_new = train[::way], change.move is not None and set(train) <= set(change.move.units)
                bodies = {body_of[unit][0] if unit in body_of else None for unit in units}
                if is_new or None in bodies or len(bodies) > 1:
                    body_of.update(
                        (unit, ((number, train), scenario.length(units[:at]))) for at, unit in enumerate(units)
                    )
                newcomer = body_of[units[0]][0] if is_new else newcomer
                pieces.append(Piece(body_of[units[0]][0], scenario.length(train), body_of[units[0]][1]))
            rows.append(Row(tuple(pieces), newcomer))
        room = scenario.yard.tracks[track].length
        for change, spots in zip(changes, _place_or_recall(tuple(rows), room), strict=True):
            for train, (offset, length) in zip(change.trains[::way], spots, strict=True):
                change.spots[train] = round(offset if way > 0 else room - offset - length, 3), length

    def _stands(self, track: str, changes: list[_Change]) -> list[Stand]:
        stands: list[Stand] = []
        present: dict[Train, int] = {}
        for change in changes:
            before, present = present, {}
            for train, (offset, length) in change.spots.items():
                old, start = stands[before[train]] if train in before else None, change.time
                if train == change.reversing:
                    continue
                if old and (old.offset, old.length) == (offset, length):
                    present[train] = before.pop(train)
                    continue
                if old and change.move and old.length == length and not set(train) & set(change.move.units):
                    start = max(old.start, change.move.start)
                    stands[before.pop(train)] = replace(old, end=start)
                    end = min(start + _MOVING_UP, max(start + 1, change.move.end))
                    self.glides.append(Glide(train, track, start, end, old.offset, offset, change.move.units))
                elif combine := self._combines.get((track, change.time)):
                    for part in (part for part in before if set(part) < set(train)):
                        target = offset + self._scenario.length(train[: train.index(part[0])])
                        self.glides.append(
                            Glide(part, track, combine.start, combine.end, stands[before[part]].offset, target)
                        )
                present[train] = len(stands)
                stands.append(Stand(train, track, start, self._report.end, offset, length))
            for index in before.values():
                stands[index] = replace(stands[index], end=change.time)
        return stands
