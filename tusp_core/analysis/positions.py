"""Where along its track each train stands, in metres from the A end, and when it has to be moved up."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, groupby
from typing import NamedTuple

from tusp_core.analysis.placement import Piece, Row, Spot, place
from tusp_core.check import Report
from tusp_core.check.report import Train
from tusp_core.model import Combine, End, Move, Scenario, Step, TrackEnd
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
    length: float  # its share of the track, which on an over-full one is less than its own length

    def until(self, end: int) -> "Stand":
        return Stand(self.units, self.track, self.start, end, self.offset, self.length)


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
        distance = metres(round(abs(self.destination - self.origin)))
        side = End.B if self.destination > self.origin else End.A
        return f"{distance} towards {side}, to make room for {train_name(self.room_for)}"


@dataclass
class _Change:
    """The trains on a track from a moment on. One that reverses there or leaves at once counts as standing briefly."""

    time: int
    trains: tuple[Train, ...]
    move: Move | None = None  # that brings a train
    passing: Train = ()
    spots: dict[Train, Spot] = field(default_factory=dict, compare=False)  # measured from the A end

    def brings(self, train: Train) -> bool:
        return self.move is not None and train[0] in self.move.units and set(train) <= set(self.move.units)


def _changes_by_track(report: Report) -> dict[str, list[_Change]]:
    coming = {(move.destination, move.end): move for move in report.driven.values() if not move.departure}
    going = {(move.origin, move.start): move for move in report.driven.values() if not move.arrival}
    changes: dict[str, list[_Change]] = {track: [] for track in report.occupations}
    for track, history in report.occupations.items():
        for occupation in history:
            comer = coming.get((track, occupation.time))
            leaver = going.get((track, occupation.time))
            if comer and leaver and comer.path[-1].enter:
                changes[track].append(_before_leaving(report, comer, leaver))
                comer = None
            changes[track].append(_Change(occupation.time, occupation.trains, comer))
    for move in report.driven.values():
        for step in move.path[1:-1]:
            if step.reverses and step.track in changes and (change := _reversal(report, move, step)):
                changes[step.track].append(change)
    for on_one_track in changes.values():
        on_one_track.sort(key=lambda change: change.time)
    return changes


def _before_leaving(report: Report, comer: Move, leaver: Move) -> _Change:
    """One train stops in the second in which another sets off. The report has only what is left after both."""
    track = comer.destination
    units = set(comer.units)
    standing = [train for train in report.trains_on(track, comer.end - 1) if units.isdisjoint(train)]
    after = (*report.trains_on(track, comer.end), leaver.units)
    train = next((each for each in after if set(each) == units), comer.units)  # a move may turn the order round
    trains = (train, *standing) if comer.path[-1].enter is End.A else (*standing, train)
    return _Change(comer.end, trains, comer, passing=train if train == leaver.units else ())


def _reversal(report: Report, move: Move, step: Step) -> _Change | None:
    """None if the train finds the track empty, or does not fit on it: then nobody makes room for it."""
    standing = report.trains_on(step.track, move.start)
    units = [*move.units, *chain.from_iterable(standing)]
    if not standing or not report.scenario.fits(units, step.track):
        return None
    trains = (move.units, *standing) if step.enter is End.A else (*standing, move.units)
    return _Change(move.start, trains, move, passing=move.units)


def _rows(scenario: Scenario, changes: list[_Change], *, from_b: bool) -> tuple[Row, ...]:
    """A train becomes a new body when it comes in or is combined. The parts of a split train stay in their body."""
    order = -1 if from_b else 1
    body_of: dict[str, Hashable] = {}
    distance_in_body: dict[str, float] = {}
    rows = []
    for number, change in enumerate(changes):
        pieces = []
        newcomer = None
        for train in change.trains[::order]:
            units = train[::order]
            bodies = set(map(body_of.get, units))
            is_brought = change.brings(train)
            if is_brought or None in bodies or len(bodies) > 1:
                for index, unit in enumerate(units):
                    body_of[unit] = (number, train)
                    distance_in_body[unit] = scenario.length(units[:index])
            nearest = units[0]
            if is_brought:
                newcomer = body_of[nearest]
            pieces.append(Piece(body_of[nearest], scenario.length(train), distance_in_body[nearest]))
        rows.append(Row(tuple(pieces), newcomer))
    return tuple(rows)


def _fill_in_spots(scenario: Scenario, track: str, changes: list[_Change]) -> None:
    """For the changes between two moments at which the track is empty."""
    links = scenario.yard.links
    # On a dead-end track trains go up to the buffer stop; measure from there.
    from_b = bool(links[TrackEnd(track, End.A)]) and not links[TrackEnd(track, End.B)]
    room = scenario.yard.tracks[track].length
    placed = _place_or_recall(_rows(scenario, changes, from_b=from_b), room)
    for change, spots in zip(changes, placed, strict=True):
        trains = change.trains[::-1] if from_b else change.trains
        for train, spot in zip(trains, spots, strict=True):
            offset = room - spot.offset - spot.length if from_b else spot.offset
            change.spots[train] = Spot(round(offset, 3), spot.length)


class _TrackHistory:
    """Follows the changes of one track, and notes its stands and glides."""

    def __init__(self, report: Report, track: str, combines: list[Combine]) -> None:
        self._report = report
        self._track = track
        self._combine_ending_at = {combine.end: combine for combine in combines}
        self._current: dict[Train, int] = {}  # indexes of the stands that have not ended
        self.stands: list[Stand] = []
        self.glides: list[Glide] = []

    def follow(self, change: _Change) -> None:
        ending = self._current
        self._current = {}
        for train, spot in change.spots.items():
            if train == change.passing:
                continue
            old = self.stands[ending[train]] if train in ending else None
            if old and (old.offset, old.length) == spot:
                self._current[train] = ending.pop(train)
                continue
            start = change.time
            if old and change.move and old.length == spot.length and set(train).isdisjoint(change.move.units):
                start = self._move_up(ending.pop(train), spot, change.move)
            elif change.time in self._combine_ending_at:
                self._close_up(train, spot, self._combine_ending_at[change.time], ending)
            self._current[train] = len(self.stands)
            self.stands.append(Stand(train, self._track, start, self._report.end, spot.offset, spot.length))
        for index in ending.values():
            self.stands[index] = self.stands[index].until(change.time)

    def _move_up(self, index: int, spot: Spot, move: Move) -> int:
        """Ends a stand, to make room for the move's train. Gives the time at which that happens."""
        old = self.stands[index]
        start = max(old.start, move.start)
        end = min(start + _MOVING_UP, max(start + 1, move.end))
        self.stands[index] = old.until(start)
        self.glides.append(Glide(old.units, self._track, start, end, old.offset, spot.offset, move.units))
        return start

    def _close_up(self, train: Train, spot: Spot, combine: Combine, ending: dict[Train, int]) -> None:
        """The parts of a combined train roll to their places in it."""
        for part, index in ending.items():
            if set(part) < set(train):
                units_before = train[: train.index(part[0])]
                origin = self.stands[index].offset
                destination = spot.offset + self._report.scenario.length(units_before)
                self.glides.append(Glide(part, self._track, combine.start, combine.end, origin, destination))


class _Track(NamedTuple):
    """What happens on one track, and the stands and glides that follow from it."""

    changes: list[_Change]
    combines: list[Combine]
    stands: list[Stand]
    glides: list[Glide]


def _worked_out(report: Report, track: str, changes: list[_Change], combines: list[Combine]) -> _Track:
    for is_occupied, spell in groupby(changes, key=lambda change: bool(change.trains)):
        if is_occupied:
            _fill_in_spots(report.scenario, track, list(spell))
    history = _TrackHistory(report, track, combines)
    for change in changes:
        history.follow(change)
    return _Track(changes, combines, history.stands, history.glides)


class Positions:
    def __init__(self, report: Report, like: "Positions | None" = None) -> None:
        """`like` is of an earlier plan. A track on which all happens as it did there is not worked out again."""
        self._scenario = report.scenario
        self._day_end = report.end
        is_same_day = like is not None and like._scenario is report.scenario and like._day_end == report.end
        known = like._tracks if like and is_same_day else {}
        all_combines = [activity for activity in report.plan.activities if isinstance(activity, Combine)]
        self._tracks: dict[str, _Track] = {}
        for name, changes in _changes_by_track(report).items():
            combines = [combine for combine in all_combines if combine.track == name]
            track = known.get(name)
            if track is None or track.changes != changes or track.combines != combines:
                track = _worked_out(report, name, changes, combines)
            self._tracks[name] = track
        self.stands = {name: track.stands for name, track in self._tracks.items()}
        self.glides = [glide for track in self._tracks.values() for glide in track.glides]
        self.repositionings = sorted((glide for glide in self.glides if glide.room_for), key=lambda glide: glide.start)

    def as_it_stops(self, move: Move) -> dict[Train, Spot]:
        """The trains on the move's last track as it ends, with those that leave in that very second."""
        track = self._tracks.get(move.destination)
        changes = reversed(track.changes) if track else ()
        return next((change.spots for change in changes if change.time == move.end and change.move == move), {})

    def at(self, track: str, time: float) -> list[Stand]:
        """The day's last second still shows the trains that remain."""
        time = min(time, self._day_end - 0.001)
        return [stand for stand in self.stands[track] if stand.start <= time < stand.end]
