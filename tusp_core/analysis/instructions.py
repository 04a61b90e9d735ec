"""What a driver is told about each job: which way out, where to stop, and whom to wait for."""

from collections.abc import Iterator
from functools import cached_property

from tusp_core.analysis.move_ups import MoveUp, first_track, last_track
from tusp_core.analysis.placement import Spot
from tusp_core.analysis.positions import Positions
from tusp_core.analysis.track_ends import end_names
from tusp_core.check import Report
from tusp_core.check.report import Train
from tusp_core.model import Activity, Combine, End, Move, PartKind, Service, Split, TrackEnd
from tusp_core.model.words import clock, listing, metres, train_name

_CLOSE_UP = 3.0  # metres
_SHORT_WAIT = 120  # seconds; what ends longer before a job starts is not worth a word
_MOST_UNDER_WAY = 60  # activities to look back over for what has just ended


def move_up_order(move_up: MoveUp, ends: dict[TrackEnd, str]) -> str:
    end = ends[TrackEnd(move_up.track, move_up.towards)]
    return f"{metres(round(move_up.metres))} towards the {end} end, to make room for {train_name(move_up.room_for)}"


def move_up_warning(move_up: MoveUp) -> str:
    return (
        f"{train_name(move_up.units)} has to be moved up on track {move_up.track} before "
        f"{clock(move_up.needed_at, seconds=False)}, to make room for {train_name(move_up.room_for)}, "
        "but the plan leaves no time for it."
    )


class Instructions:
    def __init__(self, report: Report, positions: Positions) -> None:
        self._report = report
        self._positions = positions
        self._index_of = {activity: index for index, activity in enumerate(report.plan.activities)}

    @cached_property
    def ends(self) -> dict[TrackEnd, str]:
        return end_names(self._report.scenario.yard)

    def end(self, track: str, end: End) -> str:
        """A faulty plan may name a track that is not there."""
        return f"the {self.ends.get(TrackEnd(track, end), end.value)} end"

    def of(self, activity: Move | Split | Combine) -> str:
        if isinstance(activity, Move):
            sentences = self._driving(activity)
        else:
            verb = "Couple" if isinstance(activity, Combine) else "Uncouple into"
            sentences = iter([f"{verb} {listing(map(train_name, activity.parts))}"])
        return " ".join(f"{sentence}." for sentence in (*self._waits(activity), *sentences))

    def _waits(self, job: Activity) -> Iterator[str]:
        """For work by others that ends just before, since the sheet gives its times in minutes."""
        report = self._report
        index = self._index_of[job]
        way = set(report.reservations.get(index, ()))
        driver = report.driver_of.get(index)
        for other_index in range(max(0, index - _MOST_UNDER_WAY), index):
            other = report.plan.activities[other_index]
            is_own = driver is not None and report.driver_of.get(other_index) == driver
            if is_own or not 0 <= job.start - other.end < _SHORT_WAIT:
                continue
            shares_units = not set(other.units).isdisjoint(job.units)
            if isinstance(other, Move) and not way.isdisjoint(report.reservations.get(other_index, ())):
                comes_here = other.destination in (first_track(job), last_track(job)) and not other.departure
                yield f"Wait for {train_name(other.units)} to {'come in' if comes_here else 'clear the way'}"
            elif isinstance(other, Service) and shares_units:
                yield f"Wait for the end of the {other.task}"
            elif isinstance(other, Split | Combine) and shares_units:
                colleague = report.scenario.rules.driver_name(report.driver_of.get(other_index, 0) + 1)
                yield f"Wait for {colleague} to finish {'coupling' if isinstance(other, Combine) else 'uncoupling'}"

    def _driving(self, move: Move) -> Iterator[str]:
        way_out = move.path[0].leave
        entry = move.path[-1].enter
        if move.arrival:
            yield f"Arrival {move.arrival}"
        elif way_out:
            turn = "Change ends, then out" if self._index_of[move] in self._report.turns else "Out"
            leader = move.units[0] if way_out is End.A else move.units[-1]
            leading = f", {leader} leading" if len(move.units) > 1 else ""
            yield f"{turn} by {self.end(move.origin, way_out)}{leading}"
        if reversals := [step.track for step in move.path[1:-1] if step.reverses]:
            yield f"Reverse on {', then on '.join(reversals)}"
        if move.departure:
            yield f"Leaves as {move.departure}"
        elif entry:
            yield self._stopping(move, entry)
        else:
            yield f"It stays on {move.destination}"

    def _stopping(self, move: Move, entry: End) -> str:
        """The place matters: it is what leaves room for the trains that come later."""
        track = move.destination
        spots = self._positions.as_it_stops(move)
        own = next((spot for train, spot in spots.items() if set(train) == set(move.units)), None)
        if own is None:
            return f"Into {track} by {self.end(track, entry)}"
        gap, mark = self._ahead(track, own, spots, entry.other)
        if gap < _CLOSE_UP:
            return f"On {track}, draw right up to {mark}"
        return f"On {track}, stop {metres(round(gap))} short of {mark}"

    def _ahead(self, track: str, own: Spot, spots: dict[Train, Spot], towards: End) -> tuple[float, str]:
        """The distance to the next unit or the end of the track, and its name."""
        if towards is End.A:
            ahead = {train: spot for train, spot in spots.items() if spot.offset < own.offset}
            marks = [(own.offset - spot.offset - spot.length, train[-1]) for train, spot in ahead.items()]
            to_the_end = own.offset
        else:
            front = own.offset + own.length
            marks = [(spot.offset - front, train[0]) for train, spot in spots.items() if spot.offset > own.offset]
            to_the_end = self._report.scenario.yard.tracks[track].length - front
        yard = self._report.scenario.yard
        beyond = [yard.part_by_id[part].kind for part in yard.tracks[track].side(towards)]
        return min(marks, default=(to_the_end, "the buffer stop" if PartKind.BUFFER_STOP in beyond else "the far end"))
