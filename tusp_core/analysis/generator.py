"""Random days for a yard. Fleet and tasks follow the thesis's Tables 5.1, 5.2 and 5.4; times of day are an estimate."""

import random
from collections.abc import Sequence
from dataclasses import dataclass

from tusp_core.model import Arrival, Departure, Gateway, InputError, Position, Scenario, Subtype, Task, Timetable, Unit
from tusp_core.model.words import DAY

HOUR = 3600


@dataclass(frozen=True)
class FleetShare:
    subtype: Subtype
    share: float
    first_number: int
    tasks: tuple[tuple[str, int, float], ...]  # name, minutes, chance


def _share(
    subtype: Subtype, share: float, first_number: int, minutes: tuple[int, int, int], check: float
) -> FleetShare:
    tasks = zip(("cleaning", "washing", "check"), minutes, (1.0, 0.16, check), strict=True)
    return FleetShare(subtype, share, first_number, tuple(tasks))


THESIS_FLEET = (
    _share(Subtype("SLT", 4, 70.0, 120, 20), 0.28, 2401, (15, 23, 23), 1.0),
    _share(Subtype("SLT", 6, 101.0, 120, 20), 0.17, 2601, (20, 24, 27), 1.0),
    _share(Subtype("VIRM", 4, 109.0, 240, 30), 0.41, 9401, (37, 24, 11), 0.58),
    _share(Subtype("VIRM", 6, 162.0, 240, 30), 0.10, 8601, (56, 26, 14), 0.58),
    _share(Subtype("DDZ", 6, 154.0, 240, 30), 0.04, 7601, (56, 26, 18), 0.58),
)
_TRAIN_SIZES = {1: 0.5, 2: 0.42, 3: 0.08}
_LONGEST_TRAIN = 330.0
_HEADWAY = 420
# Share of the units, and the hours between which they arrive and depart: between the peaks, and overnight.
_SHIFTS = ((0.22, (8.5, 10.5), (15.0, 17.0)), (0.78, (18.0, 25.5), (29.0, 32.0)))
_MAIN_GATEWAY_SHARE = 0.74


def _couple(units: list[Unit], lengths: dict[str, Subtype], rng: random.Random) -> list[list[Unit]]:
    waiting, trains = rng.sample(units, len(units)), []
    while waiting:
        train = [waiting.pop()]
        size = rng.choices(list(_TRAIN_SIZES), list(_TRAIN_SIZES.values()))[0]
        for unit in list(waiting):
            subtypes = [lengths[member.subtype] for member in (*train, unit)]
            fits = sum(subtype.length for subtype in subtypes) <= _LONGEST_TRAIN
            if len(train) < size and fits and subtypes[0].type == subtypes[-1].type:
                train.append(unit)
                waiting.remove(unit)
        trains.append(train)
    return trains


def _times(count: int, hours: tuple[float, float], rng: random.Random) -> list[int]:
    """Whole minutes, a headway apart; a crowded period runs over its end."""
    first, last = (int(hour * HOUR) for hour in hours)
    slack = max(0, last - first - (count - 1) * _HEADWAY)
    offsets = sorted(rng.randrange(0, slack + 1, 60) for _ in range(count))
    return [first + offset + index * _HEADWAY for index, offset in enumerate(offsets)]


def generate_day(
    site: Scenario, gateways: Sequence[Gateway], units: int, seed: int, *, tasks: bool = True, days: int = 1
) -> Scenario:
    """The site's yard and rules with a new timetable of this many units a day. The first gateway is the main one."""
    if not gateways:
        raise InputError("a day needs a gateway")
    rng = random.Random(seed)
    subtypes = {kind.subtype.name: kind.subtype for kind in THESIS_FLEET}
    numbers = {kind: kind.first_number for kind in THESIS_FLEET}
    offered = {task for facility in site.yard.facilities for task in facility.tasks} if tasks else set()

    def new_unit() -> Unit:
        kind = rng.choices(THESIS_FLEET, [kind.share for kind in THESIS_FLEET])[0]
        work = [Task(name, 60 * minutes) for name, minutes, chance in kind.tasks if rng.random() < chance]
        numbers[kind] += 1
        return Unit(str(numbers[kind] - 1), kind.subtype.name, tuple(task for task in work if task.name in offered))

    def gateway() -> Gateway:
        return gateways[0] if rng.random() < _MAIN_GATEWAY_SHARE else rng.choice(gateways[1:] or gateways)

    arrivals: list[Arrival] = []
    departures: list[Departure] = []
    for midnight in range(0, days * DAY, DAY):
        daytime = round(units * _SHIFTS[0][0])
        for count, (_, arriving, departing) in zip((daytime, units - daytime), _SHIFTS, strict=True):
            shift = [new_unit() for _ in range(count)]
            trains = _couple(shift, subtypes, rng)
            for train, time in zip(trains, _times(len(trains), arriving, rng), strict=True):
                arrivals.append(Arrival(str(1001 + len(arrivals)), midnight + time, gateway(), tuple(train)))
            trains = _couple(shift, subtypes, rng)
            for train, time in zip(trains, _times(len(trains), departing, rng), strict=True):
                positions = tuple(Position(unit.subtype) for unit in train)
                departures.append(Departure(str(5001 + len(departures)), midnight + time, gateway(), positions))
    end = max([(days - 1) * DAY + 33 * HOUR, *(train.time for train in departures)])
    timetable = Timetable(8 * HOUR, end, tuple(arrivals), tuple(departures))
    return Scenario(site.yard, tuple(subtypes.values()), timetable, site.rules)
