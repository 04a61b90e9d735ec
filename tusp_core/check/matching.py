"""Which unit can take which position in a departing train (thesis 3.2.1 and 4.7)."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tusp_core.model import Arrival, MatchPin, Outgoing, ParkPin, Pin, Scenario, TimePin
from tusp_core.model.on_demand import nx
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import clock, duration, listing


class Slot(NamedTuple):
    departure: str
    position: int


Matching = dict[Slot, str]


def ready_times(scenario: Scenario, pins: Sequence[Pin] = ()) -> dict[str, int]:
    """No unit can leave before this: its arrival plus its work (equation 3.1), and the end of its parking pins."""
    timetable = scenario.timetable
    ready = {unit.id: timetable.time_of(timetable.source_of[unit.id]) + unit.work for unit in timetable.units.values()}
    for pin in pins:
        if isinstance(pin, ParkPin | TimePin):
            ready[pin.unit] = max(ready[pin.unit], pin.end)
    return ready


def candidates(
    scenario: Scenario, pins: Sequence[Pin] = (), ready: Mapping[str, int] | None = None
) -> dict[Slot, list[str]]:
    """For every position, earliest departure first, the units that could take it, of those in `ready`."""
    timetable = scenario.timetable
    if ready is None:
        ready = ready_times(scenario, pins)
    pins_of: dict[str, list[MatchPin]] = defaultdict(list)
    for pin in (*fixed_matches(scenario), *pins):
        if isinstance(pin, MatchPin):
            pins_of[pin.unit].append(pin)
    of_subtype: dict[str, list[str]] = defaultdict(list)
    for unit in timetable.units.values():
        if unit.id in ready:
            of_subtype[unit.subtype].append(unit.id)

    def pins_allow(unit: str, slot: Slot) -> bool:
        return all(pin.departure == slot.departure and pin.position in (None, slot.position) for pin in pins_of[unit])

    options = {}
    for train in sorted(timetable.outgoing, key=timetable.time_of):
        due = timetable.time_of(train)
        for position, place in enumerate(train.positions):
            slot = Slot(train.id, position)
            in_time = (unit for unit in of_subtype[place.subtype] if ready[unit] <= due)
            options[slot] = [unit for unit in in_time if unit not in pins_of or pins_allow(unit, slot)]
    return options


def conceding_candidates(
    scenario: Scenario, pins: Sequence[Pin], ready: Mapping[str, int] | None = None
) -> dict[Slot, list[str]]:
    """By default a departure waits for any unit. A position that is fixed stays unfilled without its own unit."""
    timetable = scenario.timetable
    options = candidates(scenario, pins, dict.fromkeys(timetable.units, 0) if ready is None else ready)
    for slot, units in options.items():
        fixed = timetable.outgoing_by_id[slot.departure].positions[slot.position].unit
        if fixed is not None:
            options[slot] = [unit for unit in units if unit == fixed]
    return options


def restricted_to(options: dict[Slot, list[str]], units: Collection[str]) -> dict[Slot, list[str]]:
    return {slot: [unit for unit in able if unit in units] for slot, able in options.items()}


def maximum_matching(options: dict[Slot, list[str]]) -> Matching:
    """Hopcroft-Karp. The nodes are numbers, because the order of a set of strings differs from run to run."""
    slots = list(options)
    units = list(dict.fromkeys(unit for able in options.values() for unit in able))
    node_of = {unit: len(slots) + index for index, unit in enumerate(units)}
    graph: nx.Graph[int] = nx.empty_graph(len(slots))
    graph.add_edges_from((node, node_of[unit]) for node, slot in enumerate(slots) for unit in options[slot])
    pairs = nx.bipartite.hopcroft_karp_matching(graph, range(len(slots)))
    return {slot: units[pairs[node] - len(slots)] for node, slot in enumerate(slots) if node in pairs}


def _fill(slot: Slot, options: dict[Slot, list[str]], slot_of: dict[str, Slot]) -> bool:
    """Gives the slot a unit, if need be by passing units on from slot to slot. False if that cannot be done."""
    passes_on: dict[Slot, tuple[str, Slot]] = {}  # a slot's present unit, and the slot that wants it
    wanting = [slot]
    for taker in wanting:
        free = next((unit for unit in options[taker] if unit not in slot_of), None)
        if free is not None:
            slot_of[free] = taker
            giver = taker
            while giver != slot:
                unit, giver = passes_on[giver]
                slot_of[unit] = giver
            return True
        for unit in options[taker]:
            if slot_of[unit] not in passes_on:
                passes_on[slot_of[unit]] = unit, taker
                wanting.append(slot_of[unit])
    return False


def unfillable_slots(options: dict[Slot, list[str]]) -> Iterator[Slot]:
    """Those that stay empty if slots are filled in their order. No matching leaves fewer, and this builds no graph."""
    slot_of: dict[str, Slot] = {}
    return (slot for slot in options if not _fill(slot, options, slot_of))


def _why_not_ready(scenario: Scenario, unit: str, due: int, ready: int) -> str:
    timetable = scenario.timetable
    source = timetable.source_of[unit]
    came = timetable.time_of(source)
    work = timetable.units[unit].work
    if came + work <= due:
        return f"is pinned until {clock(ready)}"
    coming = f"{'arrives at' if isinstance(source, Arrival) else 'is on the site from'} {clock(came)}"
    if came >= due:
        return f"only {coming}" + (f", with {duration(work)} of work to be done" if work else "")
    return f"{coming} and has {duration(due - came)} for {duration(work)} of work"


def _needs(scenario: Scenario, train: Outgoing, subtype: str) -> str:
    return (
        f"Not every train can be formed: {train.label} at {clock(scenario.timetable.time_of(train))} needs a {subtype}"
    )


def _first_unready_fixed_unit(scenario: Scenario, pins: Sequence[Pin], until: int) -> tuple[Outgoing, str] | None:
    timetable = scenario.timetable
    ready = ready_times(scenario, pins)
    matches = [pin for pin in (*fixed_matches(scenario), *pins) if isinstance(pin, MatchPin)]
    for train in sorted(timetable.outgoing, key=timetable.time_of):
        due = timetable.time_of(train)
        for unit in (match.unit for match in matches if match.departure == train.id):
            if due <= until and due < ready[unit]:
                needs = _needs(scenario, train, timetable.units[unit].subtype)
                why = _why_not_ready(scenario, unit, due, ready[unit])
                return train, f"{needs}, and {unit}, which is fixed to it, {why}."
    return None


def _why_none_is_ready(scenario: Scenario, pins: Sequence[Pin], slot: Slot, due: int) -> str:
    ready = ready_times(scenario, pins)
    free = candidates(scenario, pins, dict.fromkeys(ready, 0))[slot]
    if not free:
        return "the day has no unit of that subtype that is free to take the place."
    nearest = min(free, key=ready.__getitem__)
    why = _why_not_ready(scenario, nearest, due, ready[nearest])
    return f"no free one is ready by then. The nearest, {nearest}, {why}."


def first_unfillable(scenario: Scenario, pins: Sequence[Pin] = ()) -> tuple[Outgoing, str] | None:
    """The first departure that cannot be made up, and why."""
    timetable = scenario.timetable
    options = candidates(scenario, pins)
    slot = next(unfillable_slots(options), None)
    if slot is None:
        return None
    train = timetable.outgoing_by_id[slot.departure]
    due = timetable.time_of(train)
    if unready := _first_unready_fixed_unit(scenario, pins, due):
        return unready
    needs = _needs(scenario, train, train.positions[slot.position].subtype)
    if not options[slot]:
        return train, f"{needs}, and {_why_none_is_ready(scenario, pins, slot, due)}"
    slots = list(options)
    earlier = slots[: slots.index(slot)]
    rivals = dict.fromkeys(other.departure for other in earlier if set(options[other]) & set(options[slot]))
    return train, (
        f"{needs}, and every one that is ready by then ({listing(options[slot])}) "
        f"is needed for {'departure' if len(rivals) == 1 else 'departures'} {listing(rivals)}."
    )


def why_no_matching(scenario: Scenario, pins: Sequence[Pin] = ()) -> str | None:
    unfillable = first_unfillable(scenario, pins)
    return unfillable[1] if unfillable else None
