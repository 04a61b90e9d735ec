"""The yard in the middle of a replay. It bends to a faulty plan, so that later faults are found too."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from tusp_core.check.concessions import DELAYS, Concession
from tusp_core.check.conflicts import Conflict, ConflictKind
from tusp_core.check.report import Occupation, Stop, Train, Turn
from tusp_core.model import Activity, Combine, End, Move, Pin, Scenario, Service, Split
from tusp_core.model.words import capitalised, train_name

# A sentence that starts with one of these gets a capital; one that starts with a user's id is left alone.
_ORDINARY_WORDS = ("the ", "arrival ", "departure ", "remaining train ", "track ", "driver ", "spare ")
_NOUNS = {Move: "move", Split: "uncoupling", Combine: "coupling"}


@dataclass
class Standing:
    track: str
    since: int
    entry: End | None
    came_by: int | None
    serviced: bool = False
    worked: int = 0  # seconds of service at this stop


def describe(activity: Activity) -> str:
    """The activity as a noun: the move of 2401."""
    noun = activity.task if isinstance(activity, Service) else _NOUNS[type(activity)]
    return f"the {noun} of {train_name(activity.units)}"


def _sentence(words: str) -> str:
    return f"{capitalised(words)}." if words.startswith(_ORDINARY_WORDS) else f"{words}."


def units_of(trains: Iterable[Train]) -> list[str]:
    return [unit for train in trains for unit in train]


def _left_behind(row: Iterable[Train], taken: set[str]) -> list[Train]:
    """The pieces that stay coupled when these units are lifted out."""
    left = []
    for train in row:
        if taken.isdisjoint(train):
            left.append(train)
        elif not taken.issuperset(train):
            left += [tuple(piece) for is_taken, piece in groupby(train, key=taken.__contains__) if not is_taken]
    return left


class YardState:
    def __init__(self, scenario: Scenario, pins: Sequence[Pin] = ()) -> None:
        self.scenario = scenario
        self.pins = pins
        timetable = scenario.timetable
        self.index: int | None = None  # of the activity being replayed

        # How things stand
        self.rows: dict[str, list[Train]] = {track: [] for track in scenario.yard.tracks}
        self.standing: dict[str, Standing] = {}
        self.todo = {unit.id: {task.name: task.duration for task in unit.tasks} for unit in timetable.units.values()}
        self.arrived: dict[str, Move] = {}
        self.departed: set[str] = set()
        self.doing: dict[str, Activity] = {}  # by unit: what it did last
        self.drivers: dict[int, Move | Split | Combine] = {}  # by number, from 0: what each did last
        self.services: dict[str, list[Service]] = defaultdict(list)  # running, by facility
        self.reserved: dict[str, Move] = {}  # by part id: the last move over it
        self.switch_settings: dict[str, int] = {}

        # What goes into the report
        self.conflicts: list[Conflict] = []
        self.concessions: list[Concession] = []
        self.stops: list[Stop] = []
        self.occupations: dict[str, list[Occupation]] = {track: [] for track in scenario.yard.tracks}
        self.matching: dict[str, tuple[str, int]] = {}
        self.driven: dict[int, Move] = {}
        self.driver_of: dict[int, int] = {}
        self.reservations: dict[int, tuple[str, ...]] = {}
        self.turns: dict[int, Turn] = {}

        for train in timetable.standing:
            self.put(tuple(unit.id for unit in train.units), train.track, None, timetable.start)

    @property
    def present_index(self) -> int:
        assert self.index is not None
        return self.index

    def fault(
        self,
        kind: ConflictKind,
        time: int,
        track: str | None,
        units: Iterable[str],
        message: str,
        others: Iterable[str] = (),
        *,
        excused_by: Sequence[Concession] = (),
    ) -> None:
        """The conflict is conceded if concessions would excuse it, and none of them is forbidden."""
        granted = [priced for concession in excused_by if (priced := self._priced(concession))]
        conceded = bool(granted) and len(granted) == len(excused_by)
        if conceded:
            self.concessions += granted
        elif excused_by:
            message += "; that may not be given up"
        self.conflicts.append(
            Conflict(kind, time, track, tuple(units), _sentence(message), tuple(others), self.index, conceded)
        )

    def _priced(self, concession: Concession) -> Concession | None:
        topic = (concession.kind, concession.subject, concession.task)
        price = self.scenario.tariff.price(*topic)
        if price is None:
            return None
        count = concession.seconds / 60 if concession.kind in DELAYS else concession.amount
        return replace(
            concession,
            message=_sentence(concession.message),
            price=price * count,
            accepted_amount=self.scenario.tariff.accepted(*topic),
        )

    def units_on(self, track: str) -> list[str]:
        return units_of(self.rows[track])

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
        present = [unit for unit in units if unit in self.standing]
        taken = set(units)
        for track in dict.fromkeys(self.standing[unit].track for unit in present):
            self.rows[track] = _left_behind(self.rows[track], taken)
            self.record(track, time)
        for unit in present:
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
