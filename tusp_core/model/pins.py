"""A planner's choices that the solver treats as fixed."""

from dataclasses import dataclass
from enum import StrEnum

from tusp_core.model.errors import require
from tusp_core.model.plan import Move, Plan
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.scenario import Scenario
from tusp_core.model.timetable import require_time
from tusp_core.model.words import clock


@dataclass(frozen=True)
class MatchPin:
    """The unit leaves in this departure, at this position (from 0 at the A end) if one is given."""

    unit: str
    departure: str
    position: int | None = None

    @property
    def label(self) -> str:
        if self.departure.startswith("spare "):
            return f"{self.unit} as a spare"
        place = "" if self.position is None else f", position {self.position + 1}"
        return f"{self.unit} in departure {self.departure}{place}"


@dataclass(frozen=True)
class ParkPin:
    """The unit stands on this track, unmoved, from `start` until `end`."""

    unit: str
    track: str
    start: int
    end: int

    def __post_init__(self) -> None:
        require_time(self.start, "the start of the pin")
        require_time(self.end, "the end of the pin")
        require(self.start <= self.end, f"the pin of {self.unit} on track {self.track} ends before it starts")

    @property
    def label(self) -> str:
        start = clock(self.start, seconds=False)
        end = clock(self.end, seconds=False)
        period = f"at {start}" if start == end else f"from {start} until {end}"
        return f"{self.unit} on track {self.track} {period}"


@dataclass(frozen=True)
class TimePin:
    """The unit's shunting move to this track starts at this time; with a task, that service there does."""

    unit: str
    track: str
    start: int
    task: str | None = None

    def __post_init__(self) -> None:
        require_time(self.start, "the time of the pin")

    @property
    def end(self) -> int:
        return self.start

    @property
    def label(self) -> str:
        if self.task is None:
            return f"{self.unit} moving to track {self.track} at {clock(self.start)}"
        return f"{self.unit} getting its {self.task} on track {self.track} at {clock(self.start)}"


class Purpose(StrEnum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    SHUNT = "shunt"


@dataclass(frozen=True)
class DriverPin:
    """This driver, from 1, makes the unit's arrival, its departure, or its shunting move to the track.

    Of several moves to that track it is the one nearest to `start`. For an arrival or a departure, track and start
    only say where the pin was set.
    """

    unit: str
    track: str
    start: int
    driver: int
    purpose: Purpose = Purpose.SHUNT

    def __post_init__(self) -> None:
        require_time(self.start, "the time of the pin")
        require(1 <= self.driver <= MAX_DRIVERS, f"drivers are numbered from 1 to {MAX_DRIVERS}")

    @property
    def end(self) -> int:
        return self.start

    @property
    def label(self) -> str:
        job = f"move to track {self.track}" if self.purpose is Purpose.SHUNT else self.purpose
        return f"{self.unit} with driver {self.driver} for its {job}"

    def move_in(self, plan: Plan) -> Move | None:
        own = [move for move in plan.moves if self.unit in move.units and purpose_of(move) is self.purpose]
        if self.purpose is Purpose.SHUNT:
            own = [move for move in own if move.destination == self.track]
        return min(own, key=lambda move: abs(move.start - self.start), default=None)


Pin = MatchPin | ParkPin | TimePin | DriverPin


def purpose_of(move: Move) -> Purpose:
    if move.arrival is not None:
        return Purpose.ARRIVAL
    return Purpose.SHUNT if move.departure is None else Purpose.DEPARTURE


def require_known_names(scenario: Scenario, pin: Pin) -> None:
    require(pin.unit in scenario.timetable.units, f"the timetable has no unit {pin.unit}")
    if isinstance(pin, TimePin) and pin.task is not None:
        tasks = [task.name for task in scenario.timetable.units[pin.unit].tasks]
        require(pin.task in tasks, f"unit {pin.unit} has no task {pin.task}")
    if not isinstance(pin, MatchPin):
        require(pin.track in scenario.yard.tracks, f"the yard has no track {pin.track}")
        return
    require(pin.departure in scenario.timetable.outgoing_by_id, f"the timetable has no departure {pin.departure}")
    size = len(scenario.timetable.outgoing_by_id[pin.departure].positions)
    require(
        pin.position is None or 0 <= pin.position < size,
        f"departure {pin.departure} has no position {pin.position}; its positions run from 0 to {size - 1}",
    )


def fixed_matches(scenario: Scenario) -> list[MatchPin]:
    """The timetable's own fixed matches, as pins."""
    return [
        MatchPin(place.unit, train.id, position)
        for train in scenario.timetable.outgoing
        for position, place in enumerate(train.positions)
        if place.unit is not None
    ]
