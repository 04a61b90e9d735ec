"""A matching to start from, with few splits and combines (thesis 4.7)."""

import math
import random
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeVar

from tusp_core.check.matching import Matching, candidates, maximum_matching, ready_times
from tusp_core.model import Pin, Scenario
from tusp_core.model.on_demand import nx

_SWAPS_PER_UNIT = 60
_COMFORTABLE_SLACK = 3600  # seconds beyond a unit's work, for its moves and for queueing
_TIGHTNESS_WEIGHT = 4.0
_HOTTEST = 0.7
_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value", bound=Hashable)


def few_splits_matching(scenario: Scenario, pins: Sequence[Pin], rng: random.Random) -> Matching:
    """Hopcroft-Karp, then annealing over swaps that keep it possible."""
    timetable = scenario.timetable
    options = candidates(scenario, pins)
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
            if slot_of[second] == (departure, position + 1):
                total -= 2
        for member in (unit, other):
            slack = leaves[slot_of[member].departure] - ready[member]
            total += _TIGHTNESS_WEIGHT * max(0.0, 1 - slack / _COMFORTABLE_SLACK) ** 2
        return total

    slots = list(options)
    swaps = _SWAPS_PER_UNIT * len(options)
    for swap in range(swaps):
        slot = rng.choice(slots)
        unit = matching[slot]
        other = rng.choice(options[slot])
        other_slot = slot_of[other]
        if other == unit or unit not in allowed[other_slot]:
            continue
        before = cost(unit, other)
        slot_of[unit], slot_of[other] = other_slot, slot
        temperature = _HOTTEST * (1 - swap / swaps)
        if cost(unit, other) - before <= -temperature * math.log(1 - rng.random()):
            matching[slot], matching[other_slot] = other, unit
        else:
            slot_of[unit], slot_of[other] = slot, other_slot
    return matching


def extended(
    pairs: Mapping[_Key, _Value], options: Mapping[_Key, Sequence[_Value]], values: Iterable[_Value]
) -> dict[_Key, _Value]:
    """Gives each key that has no value one, by the shortest chain of trades if there is any. No key loses its own."""
    pairs = dict(pairs)
    gaps = [key for key in options if key not in pairs and options[key]]
    if not gaps:
        return pairs
    free = 0  # a node that no slot and no unit can be
    graph: nx.DiGraph[Any] = nx.DiGraph((key, value) for key in options for value in options[key])
    holder = {value: key for key, value in pairs.items()}
    graph.add_edges_from((value, holder.get(value, free)) for value in values)
    graph.add_node(free)
    for gap in gaps:
        try:
            chain = nx.shortest_path(graph, gap, free)
        except nx.NetworkXNoPath:
            continue
        for key, value, previous in zip(chain[::2], chain[1::2], chain[2::2], strict=False):
            pairs[key] = value
            graph.remove_edge(value, previous)
            graph.add_edge(value, key)
    return pairs


def nearest_matching(scenario: Scenario, pins: Sequence[Pin], known: Matching) -> Matching:
    """Keep the pairs that are still possible, and fill the gaps."""
    options = candidates(scenario, pins)
    kept = {slot: unit for slot, unit in known.items() if unit in options.get(slot, ())}
    return extended(kept, options, scenario.timetable.units)
