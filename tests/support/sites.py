"""Small named yards and days."""

from dataclasses import replace

from tusp_core import Settings, solve
from tusp_core.model import (
    Arrival,
    Departure,
    End,
    Gateway,
    Part,
    PartKind,
    Position,
    Scenario,
    Subtype,
    Task,
    Timetable,
    Unit,
    Yard,
)

GATE = Gateway("G", End.B)
FLEET = (Subtype("S", 3, 60.0, 120, 20), Subtype("S", 4, 80.0, 120, 20), Subtype("V", 4, 100.0, 240, 30))


def track(name, a, b, length=200.0, parking=True, reversing=True):
    return Part(name, PartKind.TRACK, name, (a,), (b,), length, parking, reversing)


def _entrance(onward, parking=False):
    return [Part("line", PartKind.MAIN_LINE, "", (), ("G",)), track("G", "line", onward, 300.0, parking, parking)]


def ladder(*lengths, facilities=(), gateway_parking=False, gateway_reversing=True):
    """Dead-end tracks 1, 2 and so on behind gateway G."""
    names = [str(number) for number in range(1, len(lengths) + 1)]
    feeders = ["G", *(f"s{name}" for name in names[:-1])]
    parts = _entrance([*feeders, "1"][1], gateway_parking)
    parts[1] = replace(parts[1], reversing=gateway_reversing)
    for index, (name, length) in enumerate(zip(names, lengths, strict=True)):
        if index + 1 < len(names):
            onward = [*feeders, names[-1]][index + 2]
            parts.append(Part(f"s{name}", PartKind.SWITCH, "", (feeders[index],), (name, onward)))
        parts.append(track(name, feeders[min(index + 1, len(names) - 1)], f"stop{name}", length))
        parts.append(Part(f"stop{name}", PartKind.BUFFER_STOP, "", (name,), ()))
    return Yard(tuple(parts), tuple(facilities))


def balloon():
    """Both ends of track L lie on one switch, so a train that drives round comes back mirrored."""
    switch = Part("s", PartKind.SWITCH, "", ("G",), ("L", "L"))
    return Yard((*_entrance("s"), switch, track("L", "s", "s", 300.0, reversing=False)))


def unit(name, subtype="S-3", **tasks):
    return Unit(name, subtype, tuple(Task(task, seconds) for task, seconds in tasks.items()))


def arrival(name, time, *units):
    return Arrival(name, time, GATE, units)


def departure(name, time, *subtypes):
    """A position is a subtype, or a subtype and the unit that is fixed to it."""
    return Departure(
        name, time, GATE, tuple(Position(*each) if isinstance(each, tuple) else Position(each) for each in subtypes)
    )


def day(yard, *trains, standing=(), remaining=(), end=40_000):
    arrivals = tuple(train for train in trains if isinstance(train, Arrival))
    departures = tuple(train for train in trains if isinstance(train, Departure))
    return Scenario(yard, FLEET, Timetable(0, end, arrivals, departures, tuple(standing), tuple(remaining)))


def solved(scenario, iterations=60_000, first_feasible=False, seed=0, **options):
    return solve(
        scenario, Settings(iterations=iterations, workers=2, first_feasible=first_feasible, seed=seed), **options
    )
