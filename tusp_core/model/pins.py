"""A planner's choices that the solver treats as fixed."""

from dataclasses import dataclass

from tusp_core.model.errors import require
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
        return f"{self.unit} on track {self.track} from {clock(self.start)} until {clock(self.end)}"


Pin = MatchPin | ParkPin


def require_known_names(scenario: Scenario, pin: Pin) -> None:
    require(pin.unit in scenario.timetable.units, f"the timetable has no unit {pin.unit}")
    if isinstance(pin, ParkPin):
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
