"""Moving a train up its track takes time and a driver. This books each move-up into a pause that the plan leaves."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from tusp_core.analysis.positions import Glide, Positions, Stand
from tusp_core.check import Report
from tusp_core.check.report import Train
from tusp_core.model import Activity, End, Move
from tusp_core.model.timetable import MAX_TIME

_LEAST_SECONDS = 30
_LOOK_BACKS = (900, 3600, 4 * 3600, MAX_TIME)  # a pause shortly before the room is needed is taken first
_TOUCHING = 0.01  # metres


@dataclass(frozen=True)
class MoveUp:
    """Without a driver it is not booked: no pause fits, and its times are those at which it would have to be done."""

    units: Train
    track: str
    metres: float
    towards: End
    room_for: Train
    needed_at: int
    start: int
    end: int
    driver: int | None = None  # from 1

    @property
    def is_booked(self) -> bool:
        return self.driver is not None


Job = Activity | MoveUp


def first_track(job: Job) -> str:
    return job.origin if isinstance(job, Move) else job.track


def last_track(job: Job) -> str:
    return job.destination if isinstance(job, Move) else job.track


def jobs_by_driver(report: Report) -> dict[int, list[Job]]:
    """By the driver's number, from 1, and in order of time."""
    jobs: dict[int, list[Job]] = {number: [] for number in range(1, report.scenario.rules.drivers + 1)}
    for index, driver in sorted(report.driver_of.items()):
        jobs[driver + 1].append(report.plan.activities[index])
    return jobs


def _direction(glide: Glide) -> End:
    return End.B if glide.destination > glide.origin else End.A


def _foremost_first(glide: Glide) -> float:
    return -glide.origin if _direction(glide) is End.B else glide.origin


class _Traffic:
    """The plan's activities by track and by unit, so that a move-up in a long plan meets only those near it."""

    def __init__(self, report: Report) -> None:
        self.over_track: dict[str, list[Activity]] = defaultdict(list)
        self.of_unit: dict[str, list[Activity]] = defaultdict(list)
        for activity in report.plan.activities:
            for unit in activity.units:
                self.of_unit[unit].append(activity)
            for step in activity.path if isinstance(activity, Move) else ():
                self.over_track[step.track].append(activity)
        self._entries: dict[str, list[Move]] = defaultdict(list)
        for move in sorted(report.driven.values(), key=lambda move: move.start):
            for track in (move.destination, *(step.track for step in move.path if step.reverses)):
                self._entries[track].append(move)
        self._latest_ends = {
            track: list(accumulate((move.end for move in moves), max)) for track, moves in self._entries.items()
        }

    def last_entry(self, track: str, before: int) -> int:
        """When the moves that set off before this time, to stop or reverse on the track, have all ended."""
        count = bisect_left(self._entries[track], before, key=lambda move: move.start)
        return self._latest_ends[track][count - 1] if count else 0


class _Diary:
    """What the drivers and the tracks are taken up with, the move-ups booked so far included."""

    def __init__(self, report: Report, positions: Positions, now: int | None) -> None:
        self._now = now
        self._report = report
        self._scenario = report.scenario
        self._positions = positions
        self._jobs = jobs_by_driver(report)
        self._traffic = _Traffic(report)
        self._booked: dict[str, dict[tuple[Train, int], MoveUp]] = defaultdict(dict)  # by track, train and deadline

    def book_together(self, glides: list[Glide]) -> list[MoveUp]:
        """The trains that make room on one track for one move."""
        glides = sorted(glides, key=_foremost_first)
        for look_back in _LOOK_BACKS:
            for glide in glides:
                self._cancel(glide)
            move_ups = [self._book(glide, look_back) for glide in glides]
            if all(move_up.is_booked for move_up in move_ups):
                break
        return move_ups

    def _cancel(self, glide: Glide) -> None:
        move_up = self._booked[glide.track].pop((glide.units, glide.start), None)
        if move_up and move_up.driver:
            self._jobs[move_up.driver].remove(move_up)

    def _book(self, glide: Glide, look_back: int) -> MoveUp:
        wanted = self._unbooked(glide)
        earliest = max(self._way_is_clear_from(glide), glide.start - look_back)
        if self._now is not None and self._now <= glide.start:
            earliest = max(earliest, self._now)
        obstacles = [job for job in self._obstacles(glide) if earliest < job.end and job.start < glide.start]
        offers = filter(None, (self._first_offer(wanted, driver, earliest, obstacles) for driver in self._jobs))
        move_up = min(offers, key=lambda offer: (offer.start, self._walk_to(offer)), default=wanted)
        self._booked[glide.track][glide.units, glide.start] = move_up
        if move_up.driver:
            insort(self._jobs[move_up.driver], move_up, key=lambda job: job.start)
        return move_up

    def _unbooked(self, glide: Glide) -> MoveUp:
        """It takes the time of one track, and that of changing ends if the train goes back the way it came."""
        seconds = max(_LEAST_SECONDS, self._scenario.rules.track_time)
        towards = _direction(glide)
        stops = (self._report.stop_at(unit, glide.start) for unit in glide.units)
        if any(stop and stop.entry is towards for stop in stops):
            seconds += self._scenario.reversal_time(glide.units)
        metres = abs(glide.destination - glide.origin)
        start = max(0, glide.start - seconds)
        return MoveUp(glide.units, glide.track, metres, towards, glide.room_for, glide.start, start, start + seconds)

    def _left_at(self, stand: Stand) -> int:
        move_up = self._booked[stand.track].get((stand.units, stand.end))
        return move_up.end if move_up and move_up.is_booked else stand.end

    def _way_is_clear_from(self, glide: Glide) -> int:
        """When the last other train has left the stretch that it rolls over.

        Nor may a train come in afterwards, since its driver is told where to stop by where this one stood.
        """
        near = min(glide.origin, glide.destination) + _TOUCHING
        far = max(glide.origin, glide.destination) + self._scenario.length(glide.units) - _TOUCHING
        times = [self._report.start, self._traffic.last_entry(glide.track, glide.start)]
        for stand in self._positions.stands[glide.track]:
            if stand.start >= glide.start:
                continue
            if stand.units == glide.units and stand.end == glide.start:
                times.append(stand.start)
            elif stand.offset < far and near < stand.offset + stand.length:
                times.append(self._left_at(stand))
        return max(times)

    def _obstacles(self, glide: Glide) -> Iterator[Job]:
        """Whatever needs the train to stand still, or the track to itself."""
        yield from self._traffic.over_track[glide.track]
        for unit in glide.units:
            yield from self._traffic.of_unit[unit]
        yield from (other for other in self._booked[glide.track].values() if other.is_booked)

    def _jobs_around(self, driver: int, start: int, end: int) -> list[Job]:
        """Those that begin in this time, and the one before them."""
        jobs = self._jobs[driver]
        first = bisect_right(jobs, start, key=lambda job: job.start)
        last = bisect_right(jobs, end, key=lambda job: job.start)
        return jobs[max(0, first - 1) : last]

    def _first_offer(self, wanted: MoveUp, driver: int, earliest: int, obstacles: list[Job]) -> MoveUp | None:
        """A move-up can best start the moment that something stops being in its way, so only those are tried."""
        person = self._scenario.rules.driver(driver)
        seconds = wanted.end - wanted.start
        starts = {earliest, *(obstacle.end for obstacle in obstacles)}
        jobs = self._jobs_around(driver, earliest, wanted.needed_at)
        arrivals = [job.end + self._scenario.walk_time(last_track(job), wanted.track) for job in jobs]
        starts.update(arrivals)
        for hours in filter(None, (person.shift, person.rest)):
            for period in hours.periods(earliest, wanted.needed_at):
                starts.update((period.start, period.end))
        if person.rest:
            starts.update(arrival + person.rest.length for arrival in arrivals)
        for start in sorted(starts):
            if earliest <= start <= wanted.needed_at - seconds:
                offer = replace(wanted, start=start, end=start + seconds, driver=driver)
                is_obstructed = any(job.start < offer.end and offer.start < job.end for job in obstacles)
                if not is_obstructed and self._has_time_for(driver, offer):
                    return offer
        return None

    def _neighbours(self, driver: int, offer: MoveUp) -> tuple[Job | None, Job | None]:
        jobs = self._jobs[driver]
        place = bisect_right(jobs, offer.start, key=lambda job: job.start)
        return jobs[place - 1] if place else None, jobs[place] if place < len(jobs) else None

    def _walk_to(self, offer: MoveUp) -> int:
        assert offer.driver
        before, _ = self._neighbours(offer.driver, offer)
        return self._scenario.walk_time(last_track(before), offer.track) if before else MAX_TIME

    def _has_time_for(self, driver: int, offer: MoveUp) -> bool:
        person = self._scenario.rules.driver(driver)

        def can_get_there(one: Job | None, other: Job | None) -> bool:
            if one is None or other is None:
                return True
            time = other.start - one.end - person.rest_between(one.end, other.start)
            return time >= self._scenario.walk_time(last_track(one), first_track(other))

        before, after = self._neighbours(driver, offer)
        is_at_work = person.is_on_shift(offer.start, offer.end) and not person.rest_between(offer.start, offer.end)
        return is_at_work and can_get_there(before, offer) and can_get_there(offer, after)


def book_move_ups(report: Report, positions: Positions | None = None, now: int | None = None) -> list[MoveUp]:
    """Every move-up that the plan needs, in order of time. The plan itself stays as it is.

    One that is needed after `now` is not booked before it.
    """
    positions = positions or Positions(report)
    together: dict[tuple[int, str], list[Glide]] = defaultdict(list)
    for glide in positions.repositionings:
        together[glide.start, glide.track].append(glide)
    diary = _Diary(report, positions, now)
    move_ups = [move_up for glides in together.values() for move_up in diary.book_together(glides)]
    return sorted(move_ups, key=lambda move_up: move_up.start)
