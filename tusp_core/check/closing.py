"""What can only be judged at the end of a replay: missing trains, trains that remain, and pins."""

from collections.abc import Sequence
from itertools import islice, permutations

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.moves import composition_fault, hand_over, require_may_stand
from tusp_core.check.report import Train
from tusp_core.check.state import YardState
from tusp_core.model import MatchPin, ParkPin, Pin, Plan, RemainingTrain
from tusp_core.model.on_demand import nx
from tusp_core.model.words import clock, duration, listing, train_name

# Trains that look alike can fill each other's requests; this many ways of doing so are tried for the right order.
_MOST_ASSIGNMENTS = 40_320


def require_all_trains(state: YardState) -> None:
    timetable = state.scenario.timetable
    for arrival in timetable.arrivals:
        if arrival.id not in state.arrived:
            message = f"{arrival.label} at {clock(arrival.time)} is not in the plan"
            state.fault(Kind.MISSING, arrival.time, arrival.gateway.track, [u.id for u in arrival.units], message)
    for departure in timetable.departures:
        if departure.id not in state.departed:
            message = f"{departure.label} at {clock(departure.time)} is not in the plan"
            state.fault(Kind.MISSING, departure.time, departure.gateway.track, [], message)


def _in_rank_order(requests: Sequence[RemainingTrain]) -> bool:
    ranks = [request.rank for request in requests if request.rank is not None]
    return ranks == sorted(ranks)


def _assign(
    state: YardState, row: list[Train], requests: list[RemainingTrain], pins: Sequence[Pin]
) -> dict[Train, RemainingTrain]:
    """Give as many trains as possible a request that they meet, in rank order if that can be."""
    pinned = {pin.unit: pin.departure for pin in pins if isinstance(pin, MatchPin)}

    def meets(train: Train, request: RemainingTrain) -> bool:
        wanted = all(pinned.get(unit, request.id) == request.id for unit in train)
        return wanted and composition_fault(state.scenario, request, train) is None

    graph: nx.Graph[Train | RemainingTrain] = nx.Graph()
    graph.add_nodes_from(row)
    graph.add_edges_from((train, request) for train in row for request in requests if meets(train, request))
    pairs = nx.bipartite.hopcroft_karp_matching(graph, row)
    assignment = {train: pairs[train] for train in row if train in pairs}
    if not _in_rank_order(list(assignment.values())):
        by_rank = sorted(assignment.values(), key=lambda request: request.rank or 0)
        for order in islice(permutations(by_rank), _MOST_ASSIGNMENTS):
            if _in_rank_order(order) and all(map(graph.has_edge, assignment, order)):
                return dict(zip(assignment, order, strict=True))
    return assignment


def _remain(state: YardState, plan: Plan, request: RemainingTrain, train: Train) -> None:
    end = state.scenario.timetable.end
    hand_over(state, request, train, request.track)
    ready = max((activity.end for activity in plan.activities if set(activity.units) & set(train)), default=end)
    if ready > end:
        message = (
            f"{request.label} must be ready at {clock(end)}, but {train_name(train)} is {duration(ready - end)} late"
        )
        state.fault(Kind.DEPARTURE_TIME, end, request.track, train, message)


def require_remaining_trains(state: YardState, plan: Plan, pins: Sequence[Pin]) -> None:
    timetable = state.scenario.timetable
    for track, row in state.rows.items():
        requests = [request for request in timetable.remaining if request.track == track]
        assignment = _assign(state, row, requests, pins) if requests else {}
        if not _in_rank_order(list(assignment.values())):
            message = (
                f"the trains that remain on track {track} stand in the wrong order: {listing(map(train_name, row))}"
            )
            state.fault(Kind.COMPOSITION, timetable.end, track, state.units_on(track), message)
        for train in row:
            require_may_stand(state, train, track)
            if train in assignment:
                _remain(state, plan, assignment[train], train)
            else:
                message = f"{train_name(train)} is left on track {track} at the end, where no such train is asked for"
                state.fault(Kind.MISSING, timetable.end, track, train, message)
        for request in requests:
            if request.id not in state.departed:
                wanted = " + ".join(place.unit or place.subtype for place in request.positions)
                message = f"{request.label} ({wanted}) is not on track {track} at the end"
                state.fault(Kind.MISSING, timetable.end, track, [], message)


def _require_match(state: YardState, pin: MatchPin) -> None:
    departure, position = state.matching.get(pin.unit, (None, 0))
    if departure != pin.departure or pin.position not in (None, position):
        timetable = state.scenario.timetable
        actual = "does not leave" if departure is None else f"is in departure {departure}, position {position + 1}"
        time = timetable.time_of(timetable.outgoing_by_id[pin.departure])
        state.fault(Kind.PIN, time, None, [pin.unit], f"the pin of {pin.label} is broken: the unit {actual}")


def _require_stop(state: YardState, pin: ParkPin) -> None:
    stops = [stop for stop in state.stops if (stop.unit, stop.track) == (pin.unit, pin.track)]
    if any(stop.start <= pin.start and (stop.left_by is None or pin.end <= stop.end) for stop in stops):
        return
    nearest = max(stops, key=lambda stop: min(stop.end, pin.end) - max(stop.start, pin.start), default=None)
    if nearest is None:
        actual = "never stands there"
    elif nearest.start > pin.start:
        actual = f"gets there {duration(nearest.start - pin.start)} late"
    else:
        actual = f"leaves {duration(pin.end - nearest.end)} early"
    state.fault(Kind.PIN, pin.start, pin.track, [pin.unit], f"the pin of {pin.label} is broken: the unit {actual}")


def require_pins(state: YardState, pins: Sequence[Pin]) -> None:
    for pin in pins:
        if isinstance(pin, MatchPin):
            _require_match(state, pin)
        else:
            _require_stop(state, pin)
