"""Writes the prices of concessions into the kernel's `Problem` record."""

from typing import Any

from tusp_core.model import Arrival, ConcessionKind, RemainingTrain, Scenario
from tusp_core.model.tariff import ACCEPTED_SHARE, Tariff
from tusp_core.solver.encoding.numbering import Numbering
from tusp_core.solver.kernel.runtime.records import Memory
from tusp_core.solver.kernel.state.problem import FORBIDDEN

# So that the kernel can tell from a price of 0 that nothing is given up.
_LEAST_PRICE = 0.01


def _price(tariff: Tariff, kind: ConcessionKind, subject: str, task: str | None = None, share: float = 1.0) -> float:
    price = tariff.price(kind, subject, task)
    return FORBIDDEN if price is None else max(price, _LEAST_PRICE) * share


def _price_of_one(tariff: Tariff, kind: ConcessionKind, unit: str, task: str | None = None) -> float:
    return _price(tariff, kind, unit, task, ACCEPTED_SHARE if tariff.accepted(kind, unit, task) else 1.0)


def _pack_units(numbers: Numbering, table: Any, whole: Scenario) -> None:
    for unit, record in zip(numbers.scenario.timetable.units.values(), table, strict=True):
        if isinstance(numbers.scenario.timetable.source_of[unit.id], Arrival):
            record["absence"] = _price_of_one(whole.tariff, ConcessionKind.TURNED_AWAY, unit.id)
        elif isinstance(whole.timetable.source_of[unit.id], Arrival):
            record["absence"] = FORBIDDEN  # it has been taken in, so it has to leave
        else:
            record["absence"] = _price_of_one(whole.tariff, ConcessionKind.LEFT_OVER, unit.id)
        for task in unit.tasks:
            price = _price_of_one(whole.tariff, ConcessionKind.SKIPPED, unit.id, task.name)
            record["skipping"][numbers.tasks[task.name]] = price


def _pack_events(numbers: Numbering, table: Any, tariff: Tariff) -> None:
    for kind, trains in ((ConcessionKind.HELD, numbers.arrivals), (ConcessionKind.LATE, numbers.departures)):
        for train, number in trains.items():
            table[number]["per_second"] = _price(tariff, kind, train, share=1 / 60)
            table[number]["agreed_seconds"] = tariff.accepted(kind, train)
    outgoing = numbers.scenario.timetable.outgoing
    spares = {train.id for train in outgoing if isinstance(train, RemainingTrain) and train.is_spare}
    for train, number in numbers.departures.items():
        if train in spares:  # nobody is waiting for one
            continue
        table[number]["per_position"] = _price(tariff, ConcessionKind.UNFILLED, train)
        table[number]["agreed_positions"] = tariff.accepted(ConcessionKind.UNFILLED, train)


def pack_prices(numbers: Numbering, memory: Memory, whole: Scenario) -> None:
    """The whole scenario sets the prices, also where only what lies after a fixed past is searched."""
    record = memory.record["concessions"]
    record["allowed"] = True
    record["worth"] = 1.0
    record["agreed_share"] = ACCEPTED_SHARE
    _pack_units(numbers, memory.table(record["units"], len(numbers.units)), whole)
    _pack_events(numbers, memory.table(record["events"], len(numbers.arrivals) + len(numbers.departures)), whole.tariff)
