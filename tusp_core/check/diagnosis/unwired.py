"""Proofs that electric units cannot get where they must, for lack of an overhead line."""

from collections.abc import Iterable, Iterator, Sequence

from tusp_core.check.diagnosis.findings import Cause, Finding
from tusp_core.check.diagnosis.overloads import passing_through
from tusp_core.check.diagnosis.reach import Reach
from tusp_core.model import Arrival, Scenario
from tusp_core.model.words import listing, some_of


class _Wiring:
    def __init__(self, scenario: Scenario, reach: Reach) -> None:
        self._scenario = scenario
        self._reach = reach
        self._wired_reach = Reach(scenario, electric=True)

    def _keeps_from(self, train: Arrival, tracks: Iterable[str]) -> bool:
        """A diesel train would get to one of the tracks, but no electric one."""
        reached = self._reach.from_gateway(train.gateway).keys() & tracks
        return bool(reached) and reached.isdisjoint(self._wired_reach.from_gateway(train.gateway))

    def _electric_units(self, train: Arrival) -> list[str]:
        return [unit.id for unit in train.units if self._scenario.needs_overhead_line([unit.id])]

    def shuts_out(self, train: Arrival) -> bool:
        return bool(self._electric_units(train)) and self._keeps_from(train, self._reach.stops)

    def about_arrivals(self, trains: Sequence[Arrival]) -> Finding:
        units = [unit for train in trains for unit in self._electric_units(train)]
        subtypes = listing(dict.fromkeys(self._scenario.subtype_of[unit].name for unit in units))
        gateways = listing(dict.fromkeys(train.gateway.track for train in trains))
        message = (
            f"The {subtypes} units are electric, "
            f"and no overhead line leads from {gateways} to a track where they may stand."
        )
        return Finding(Cause.NO_OVERHEAD_LINE, message, tuple(trains), trains[0].time)

    def about_tasks(self, trains: Sequence[Arrival]) -> Iterator[Finding]:
        yard = self._scenario.yard
        timetable = self._scenario.timetable
        needing: dict[str, dict[str, Arrival]] = {}
        for train in trains:
            for unit in self._electric_units(train):
                for task in timetable.units[unit].tasks:
                    needing.setdefault(task.name, {})[unit] = train
        for name, came_in in needing.items():
            tracks = [track for track in yard.tracks if name in yard.tasks_on(track)]
            if units := [unit for unit, train in came_in.items() if self._keeps_from(train, tracks)]:
                message = f"No overhead line leads to the {name} on track {listing(tracks)} for {some_of(units)}."
                sources = tuple(dict.fromkeys(came_in[unit] for unit in units))
                yield Finding(Cause.TASK_OUT_OF_REACH, message, sources, task=name, units=tuple(units))


def beyond_the_overhead_line(scenario: Scenario, reach: Reach) -> Iterator[Finding]:
    if not scenario.rules.needs_overhead_line or all(track.electrified for track in scenario.yard.tracks.values()):
        return
    wiring = _Wiring(scenario, reach)
    through = passing_through(scenario)
    arrivals = [train for train in scenario.timetable.arrivals if train not in through]
    if shut_out := [train for train in arrivals if wiring.shuts_out(train)]:
        yield wiring.about_arrivals(shut_out)
    yield from wiring.about_tasks([train for train in arrivals if not wiring.shuts_out(train)])
