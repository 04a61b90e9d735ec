"""The yard in the middle of a replay. It bends to a faulty plan, so that later faults are found too."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import groupby

from tusp_core.check.conflicts import Conflict, ConflictKind
from tusp_core.check.report import Occupation, Stop, Train
from tusp_core.model import Activity, End, Move, Scenario, Service
from tusp_core.model.words import clock, train_name


@dataclass
class Standing:
    track: str
    since: int
    entry: End | None
    came_by: int | None
    serviced: bool = False


def describe(activity: Activity) -> str:
    """The activity as a noun: the move of 2401."""
    noun = activity.task if isinstance(activity, Service) else type(activity).__name__.lower()
    return f"the {noun} of {train_name(activity.units)}"


class YardState:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        timetable = scenario.timetable
        self.rows: dict[str, list[Train]] = {track: [] for track in scenario.yard.tracks}
        self.standing: dict[str, Standing] = {}
        self.todo = {unit.id: {task.name: task.duration for task in unit.tasks} for unit in timetable.units.values()}
        self.arrived: set[str] = set()
        self.departed: set[str] = set()
        self.services: dict[str, list[Service]] = defaultdict(list)  # running, by facility
        self.drivers: list[Activity] = []  # what each did last
        self.driver_of: dict[int, int] = {}
        self.reserved: dict[str, Move] = {}  # by part id: the last move over it
        self.reservations: dict[int, tuple[str, ...]] = {}
        self.switch_settings: dict[str, int] = {}
        self.doing: dict[str, Activity] = {}
        self.index: int | None = None  # of the activity being replayed

        self.conflicts: list[Conflict] = []
        self.stops: list[Stop] = []
        self.occupations: dict[str, list[Occupation]] = {track: [] for track in scenario.yard.tracks}
        self.matching: dict[str, tuple[str, int]] = {}
        self.driven: dict[int, Move] = {}
        for train in timetable.standing:
            self.put(tuple(unit.id for unit in train.units), train.track, None, timetable.start)

    def fault(
        self,
        kind: ConflictKind,
        time: int,
        track: str | None,
        units: Iterable[str],
        message: str,
        others: Iterable[str] = (),
    ) -> None:
        sentence = message[0].upper() + message[1:] if message.startswith(_ORDINARY_WORDS) else message
        self.conflicts.append(Conflict(kind, time, track, tuple(units), sentence + ".", tuple(others), self.index))

    def units_on(self, track: str) -> list[str]:
        return [unit for train in self.rows[track] for unit in train]

    def record(self, track: str, time: int) -> None:
        history = self.occupations[track]
        # A track can change again before an earlier change has taken effect; both then show at once.
        if history and history[-1].time >= time:
            time = history.pop().time
        history.append(Occupation(time, tuple(self.rows[track])))

    def put(self, train: Train, track: str, entry: End | None, time: int) -> None:
        row = self.rows[track]
        row.insert(0 if entry is End.A else len(row), train)
        for unit in train:
            self.standing[unit] = Standing(track, time, entry, self.index)
        self.record(track, time)

    def take(self, units: Collection[str], time: int) -> None:
        """Lift these units off whatever tracks they are on, and end their stops."""
        tracks = dict.fromkeys(self.standing[unit].track for unit in units if unit in self.standing)
        for track in tracks:
            self.rows[track] = [
                tuple(rest)
                for train in self.rows[track]
                for taken, rest in groupby(train, key=lambda unit: unit in units)
                if not taken
            ]
            self.record(track, time)
        for unit in units:
            if unit in self.standing:
                self.end_stop(unit, time)
                del self.standing[unit]

    def end_stop(self, unit: str, time: int) -> None:
        stood = self.standing[unit]
        self.stops.append(Stop(unit, stood.track, stood.since, time, stood.entry, stood.came_by, self.index))

    def whereabouts(self, unit: str) -> str:
        if unit in self.standing:
            return f"{unit} is on track {self.standing[unit].track}"
        return f"{unit} has already left" if unit in self.matching else f"{unit} has not arrived"

    def why_not_a_train(self, units: Train, track: str) -> str | None:
        """Why these units are not one train on this track, in this order; None if they are."""
        if units in self.rows[track]:
            return None
        for unit in units:
            if unit not in self.standing or self.standing[unit].track != track:
                return self.whereabouts(unit)
        trains = [train for train in self.rows[track] if set(train) & set(units)]
        if len(trains) > 1:
            return f"{' and '.join(map(train_name, trains))} are not coupled"
        return f"the train that stands there is {train_name(trains[0])}"

    def occupy(self, activity: Activity, track: str, *, driver: bool) -> None:
        """A unit does one thing at a time, and so does a driver."""
        when = f"{describe(activity)} starts at {clock(activity.start)}"
        earlier = [self.doing[unit] for unit in activity.units if unit in self.doing]
        if driver:
            earlier += self._take_a_driver(activity)
        running = max(earlier, key=lambda other: other.end, default=None)
        if running and running.end > activity.start:
            message = f"{when}, while {describe(running)} lasts until {clock(running.end)}"
            self.fault(ConflictKind.OVERLAP, activity.start, track, activity.units, message, running.units)
        opening = self.scenario.timetable.start
        stood_there = any(unit in self.standing and self.standing[unit].came_by is None for unit in activity.units)
        if activity.start < (opening if stood_there else 0):
            self.fault(ConflictKind.OVERLAP, activity.start, track, activity.units, f"{when}, before the day begins")
        for unit in activity.units:
            self.doing[unit] = activity

    def _take_a_driver(self, activity: Activity) -> list[Activity]:
        """The first that is free, or else the first to become free; returns what that driver did last."""
        assert self.index is not None
        drivers = self.drivers
        number = next((number for number, last in enumerate(drivers) if last.end <= activity.start), len(drivers))
        if number == self.scenario.rules.drivers:
            number = min(range(number), key=lambda number: drivers[number].end)
        self.driver_of[self.index], last = number, drivers[number : number + 1]
        drivers[number : number + 1] = [max([activity, *last], key=lambda each: each.end)]
        return last


# A sentence that starts with one of these gets a capital; one that starts with a user's id is left alone.
_ORDINARY_WORDS = ("the ", "arrival ", "departure ", "remaining train ", "track ")
