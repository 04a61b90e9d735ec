"""Random days for a yard. The same traffic and seed give the same trains in every yard."""

import random
from collections.abc import Sequence
from itertools import accumulate, count, pairwise

from tusp_core.capacity.traffic import HOUR, THESIS_TRAFFIC, Shift, Traffic
from tusp_core.model import Arrival, Departure, Gateway, Position, Scenario, Task, Timetable, Unit
from tusp_core.model.errors import require
from tusp_core.model.words import DAY


class _Generator:
    def __init__(self, traffic: Traffic, gateways: Sequence[Gateway], offered: set[str], seed: int) -> None:
        self._traffic, self._gateways, self._offered, self._rng = traffic, gateways, offered, random.Random(seed)
        self.subtypes = {kind.subtype.name: kind.subtype for kind in traffic.fleet}
        self.arrivals: list[Arrival] = []
        self.departures: list[Departure] = []
        self._numbers: set[int] = set()
        self._times: list[int] = []

    def _new_unit(self) -> Unit:
        kind = self._rng.choices(self._traffic.fleet, [kind.share for kind in self._traffic.fleet])[0]
        work = [Task(task.name, task.duration) for task in kind.tasks if self._rng.random() < task.chance]
        number = next(number for number in count(kind.first_number) if number not in self._numbers)
        self._numbers.add(number)
        return Unit(str(number), kind.subtype.name, tuple(task for task in work if task.name in self._offered))

    def _couple(self, units: list[Unit]) -> list[list[Unit]]:
        waiting, trains, sizes = self._rng.sample(units, len(units)), [], self._traffic.train_sizes
        while waiting:
            train, size = [waiting.pop()], self._rng.choices(range(1, len(sizes) + 1), sizes)[0]
            for unit in list(waiting):
                subtypes = [self.subtypes[member.subtype] for member in (*train, unit)]
                fits = sum(subtype.length for subtype in subtypes) <= self._traffic.longest_train
                if len(train) < size and fits and subtypes[0].type == subtypes[-1].type:
                    train.append(unit)
                    waiting.remove(unit)
            trains.append(train)
        return trains

    def _spread(self, trains: int, first: int, last: int) -> list[int]:
        """Whole minutes, a headway from every other train; a crowded period runs over its end."""
        headway = self._traffic.headway
        slack = max(0, last - first - (trains - 1) * headway)
        for index, offset in enumerate(sorted(self._rng.randrange(0, slack + 1, 60) for _ in range(trains))):
            time = first + offset + index * headway
            for taken in sorted(self._times):
                time = taken + headway if abs(time - taken) < headway else time
            self._times.append(time)
        return self._times[len(self._times) - trains :]

    def _gateway(self) -> Gateway:
        # Always two draws, so that the number of gateways does not change the trains that follow.
        is_main, which = self._rng.random() < self._traffic.main_gateway_share, self._rng.random()
        others = self._gateways[1:] or self._gateways
        return self._gateways[0] if is_main else others[int(which * len(others))]

    def add_shift(self, shift: Shift, size: int, midnight: int) -> None:
        units = [self._new_unit() for _ in range(size)]
        trains = self._couple(units)
        times = self._spread(len(trains), midnight + shift.first_arrival, midnight + shift.last_arrival)
        for train, time in zip(trains, times, strict=True):
            self.arrivals.append(Arrival(str(1001 + len(self.arrivals)), time, self._gateway(), tuple(train)))
        trains = self._couple(units)
        times = self._spread(len(trains), midnight + shift.first_departure, midnight + shift.last_departure)
        for train, time in zip(trains, times, strict=True):
            positions = tuple(Position(unit.subtype) for unit in train)
            self.departures.append(Departure(str(5001 + len(self.departures)), time, self._gateway(), positions))


def generate_day(
    site: Scenario,
    gateways: Sequence[Gateway],
    units: int,
    seed: int,
    *,
    traffic: Traffic = THESIS_TRAFFIC,
    days: int = 1,
) -> Scenario:
    """This many units a day, with those of their tasks that the yard offers. The first gateway is the main one."""
    require(gateways, "a day needs a gateway")
    offered = {task for facility in site.yard.facilities for task in facility.tasks}
    generator = _Generator(traffic, gateways, offered, seed)
    shares = [0.0, *accumulate(shift.share for shift in traffic.shifts)]
    sizes = [last - first for first, last in pairwise(round(units * share / shares[-1]) for share in shares)]
    for midnight in range(0, days * DAY, DAY):
        for shift, size in zip(traffic.shifts, sizes, strict=True):
            generator.add_shift(shift, size, midnight)
    start = min(shift.first_arrival for shift in traffic.shifts) // HOUR * HOUR
    end = (days - 1) * DAY + max(shift.last_departure for shift in traffic.shifts) + HOUR
    end = max([end, *(train.time for train in generator.departures)])
    timetable = Timetable(start, end, tuple(generator.arrivals), tuple(generator.departures))
    return Scenario(site.yard, tuple(generator.subtypes.values()), timetable, site.rules)
