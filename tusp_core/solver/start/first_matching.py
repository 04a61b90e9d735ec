"""A matching to start from, with few splits and combines (thesis 4.7)."""

import math
import random
from collections.abc import Sequence
from itertools import pairwise

from tusp_core.check.matching import Matching, Slot, candidates, maximum_matching, ready_times
from tusp_core.model import Pin, Scenario
from tusp_core.model.on_demand import nx

_SWAPS_PER_UNIT = 60
_COMFORTABLE_SLACK = 3600  # seconds beyond a unit's work, for its moves and for queueing
_TIGHTNESS_WEIGHT = 4.0


def few_splits_matching(scenario: Scenario, pins: Sequence[Pin], rng: random.Random) -> Matching:
    """Hopcroft-Karp, then annealing over swaps that keep it possible."""
    timetable, options = scenario.timetable, candidates(scenario, pins)
    matching = maximum_matching(options)
    slot_of = {unit: slot for slot, unit in matching.items()}
    allowed = {slot: set(units) for slot, units in options.items()}
    ready = ready_times(scenario, pins)
    leaves = {train.id: timetable.time_of(train) for train in timetable.outgoing}
    couplings: dict[str, list[tuple[str, str]]] = {unit: [] for unit in timetable.units}
    for train in timetable.incoming:
        for first, second in pairwise(unit.id for unit in train.units):
            couplings[first].append((first, second))
            couplings[second].append((first, second))

    def cost(unit: str, other: str) -> float:
        """A coupling that survives saves a split and a combine."""
        total = 0.0
        for first, second in {*couplings[unit], *couplings[other]}:
            departure, position = slot_of[first]
            total -= 2 * (slot_of[second] == (departure, position + 1))
        for member in (unit, other):
            slack = leaves[slot_of[member].departure] - ready[member]
            total += _TIGHTNESS_WEIGHT * max(0.0, 1 - slack / _COMFORTABLE_SLACK) ** 2
        return total

    slots, swaps = list(options), _SWAPS_PER_UNIT * len(options)
    for swap in range(swaps):
        slot = rng.choice(slots)
        unit, other = matching[slot], rng.choice(options[slot])
        other_slot = slot_of[other]
        if other == unit or unit not in allowed[other_slot]:
            continue
        before = cost(unit, other)
        slot_of[unit], slot_of[other] = other_slot, slot
        if cost(unit, other) - before <= -0.7 * (1 - swap / swaps) * math.log(1 - rng.random()):
            matching[slot], matching[other_slot] = other, unit
        else:
            slot_of[unit], slot_of[other] = slot, other_slot
    return matching


def nearest_matching(scenario: Scenario, pins: Sequence[Pin], known: Matching) -> Matching:
    """Keep the pairs that are still possible, and fill each gap by the shortest chain of trades."""
    options = candidates(scenario, pins)
    matching = {slot: unit for slot, unit in known.items() if unit in options.get(slot, ())}
    if len(matching) == len(options):
        return matching
    free = 0  # a node that no slot and no unit can be
    graph: nx.DiGraph[Slot | str | int] = nx.DiGraph((slot, unit) for slot in options for unit in options[slot])
    holder = {unit: slot for slot, unit in matching.items()}
    graph.add_edges_from((unit, holder.get(unit, free)) for unit in scenario.timetable.units)
    for gap in [slot for slot in options if slot not in matching]:
        chain = nx.shortest_path(graph, gap, free)
        for slot, unit, previous in zip(chain[::2], chain[1::2], chain[2::2], strict=False):
            assert isinstance(slot, Slot) and isinstance(unit, str)
            matching[slot] = unit
            graph.remove_edge(unit, previous)
            graph.add_edge(unit, slot)
    return matching
