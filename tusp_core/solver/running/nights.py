"""Cuts a timetable that never lets the site empty into nights, each with a look at what follows it."""

from collections.abc import Sequence
from dataclasses import replace

from tusp_core.model import ANYWHERE, Incoming, MatchPin, Pin, Position, RemainingTrain, Scenario
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import DAY

_UNITS_A_NIGHT = 12  # at least
_LOOK_AHEAD = DAY // 2


def night_ends(scenario: Scenario) -> list[int]:
    """Once a day, when the fewest units are on the site. The last night has no end among these."""
    timetable = scenario.timetable
    changes = [(train.time, len(train.units)) for train in timetable.arrivals]
    changes += [(train.time, -len(train.positions)) for train in timetable.departures]
    changes.sort()
    moments = []  # each a time, the units present then, and the units that have come
    present = come = 0
    for time, change in changes:
        present += change
        come += max(0, change)
        moments.append((time + 1, present, come))
    ends: list[int] = []
    last_time, _, last_come = moments[0] if moments else (0, 0, 0)
    while True:
        ahead = [each for each in moments if each[0] > last_time + DAY // 2 and each[2] >= last_come + _UNITS_A_NIGHT]
        if not ahead:
            return ends
        last_time, _, last_come = min((each for each in ahead if each[0] < ahead[0][0] + DAY), key=lambda each: each[1])
        if last_time + _LOOK_AHEAD >= changes[-1][0]:
            return ends
        ends.append(last_time)


def night_of(rest: Scenario, pins: Sequence[Pin], end: int) -> tuple[Scenario, list[Pin]]:
    """The trains until somewhat after the end. Units that do not leave in those stay on as spares."""
    timetable = rest.timetable
    horizon = end + _LOOK_AHEAD
    arrivals = tuple(train for train in timetable.arrivals if train.time <= horizon)
    incoming: list[Incoming] = [*timetable.standing, *arrivals]
    units = {unit.id: unit for train in incoming for unit in train.units}
    departures = tuple(train for train in timetable.departures if train.time <= horizon)
    leaving = {train.id for train in departures}

    def is_within(pin: Pin) -> bool:
        return pin.departure in leaving if isinstance(pin, MatchPin) else pin.start <= horizon

    needed_later = dict.fromkeys(
        pin.unit for pin in (*pins, *fixed_matches(rest)) if pin.unit in units and not is_within(pin)
    )
    kept = tuple(
        RemainingTrain(f"kept {unit}", ANYWHERE, (Position(units[unit].subtype, unit),)) for unit in needed_later
    )
    night = replace(
        timetable, end=horizon + DAY, arrivals=arrivals, departures=departures, remaining=kept, keeps_spares=True
    )
    return replace(rest, timetable=night), [pin for pin in pins if pin.unit in units and is_within(pin)]
