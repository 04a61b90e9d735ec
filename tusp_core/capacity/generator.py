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
        self._traffic = traffic
        self._gateways = gateways
        self._offered = offered
        self._rng = random.Random(seed)
        self.subtypes = {kind.subtype.name: kind.subtype for kind in traffic.fleet}
        self.arrivals: list[Arrival] = []
        self.departures: list[Departure] = []
        self._numbers: set[int] = set()
        self._times: list[int] = []

    def _new_unit(self) -> Unit:
        shares = [kind.share for kind in self._traffic.fleet]
        [kind] = self._rng.choices(self._traffic.fleet, shares)
        work = [Task(task.name, task.duration) for task in kind.tasks if self._rng.random() < task.chance]
        number = next(number for number in count(kind.first_number) if number not in self._numbers)
        self._numbers.add(number)
        return Unit(str(number), kind.subtype.name, tuple(task for task in work if task.name in self._offered))

    def _can_join(self, train: list[Unit], unit: Unit) -> bool:
        subtypes = [self.subtypes[member.subtype] for member in (*train, unit)]
        length = sum(subtype.length for subtype in subtypes)
        return length <= self._traffic.longest_train and subtypes[0].coupling_group == subtypes[-1].coupling_group

    def _couple(self, units: list[Unit]) -> list[list[Unit]]:
        shares = self._traffic.train_sizes
        waiting = self._rng.sample(units, len(units))
        trains = []
        while waiting:
            train = [waiting.pop()]
            [size] = self._rng.choices(range(1, len(shares) + 1), shares)
            for unit in list(waiting):
                if len(train) < size and self._can_join(train, unit):
                    train.append(unit)
                    waiting.remove(unit)
            trains.append(train)
        return trains

    def _take_free_time(self, earliest: int) -> int:
        time = earliest
        for taken in sorted(self._times):
            if abs(time - taken) < self._traffic.headway:
                time = taken + self._traffic.headway
        self._times.append(time)
        return time

    def _spread(self, trains: int, first: int, last: int) -> list[int]:
        """Whole minutes, a headway from every other train; a crowded period runs over its end."""
        headway = self._traffic.headway
        slack = max(0, last - first - (trains - 1) * headway)
        offsets = sorted(self._rng.randrange(0, slack + 1, 60) for _ in range(trains))
        return [self._take_free_time(first + offset + index * headway) for index, offset in enumerate(offsets)]

    def _gateway(self) -> Gateway:
        # Always two draws, so that the number of gateways does not change the trains that follow.
        is_main = self._rng.random() < self._traffic.main_gateway_share
        which = self._rng.random()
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


def _units_per_shift(traffic: Traffic, units: int) -> list[int]:
    """Running totals are rounded, so that the shifts add up to the whole."""
    shares_so_far = [0.0, *accumulate(shift.share for shift in traffic.shifts)]
    units_so_far = [round(units * share / shares_so_far[-1]) for share in shares_so_far]
    return [after - before for before, after in pairwise(units_so_far)]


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
    sizes = _units_per_shift(traffic, units)
    for midnight in range(0, days * DAY, DAY):
        for shift, size in zip(traffic.shifts, sizes, strict=True):
            generator.add_shift(shift, size, midnight)
    start = min(shift.first_arrival for shift in traffic.shifts) // HOUR * HOUR
    end = (days - 1) * DAY + max(shift.last_departure for shift in traffic.shifts) + HOUR
    end = max([end, *(train.time for train in generator.departures)])
    timetable = Timetable(start, end, tuple(generator.arrivals), tuple(generator.departures))
    return Scenario(site.yard, tuple(generator.subtypes.values()), timetable, site.rules)
