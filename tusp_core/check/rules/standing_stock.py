"""At the end, the trains that must remain stand on their tracks, and nothing else does."""

from collections.abc import Iterable, Sequence
from itertools import islice, permutations
from typing import Any

from tusp_core.check.concessions import Concession
from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.rules.composition import hand_over, positions_filled, require_work_done, unfilled
from tusp_core.check.rules.standing import require_may_stand
from tusp_core.check.rules.timetable import late
from tusp_core.check.state import YardState, units_of
from tusp_core.model import ConcessionKind, MatchPin, RemainingTrain, StandingTrain
from tusp_core.model.on_demand import nx
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import clock, duration, listing, train_name

# Trains that look alike can fill each other's requests; this many ways of doing so are tried for the right order.
_MOST_ASSIGNMENTS = 40_320


def _in_rank_order(requests: Iterable[RemainingTrain]) -> bool:
    ranks = [request.rank for request in requests if request.rank is not None]
    return ranks == sorted(ranks)


def _stood_there_at_the_start(state: YardState, unit: str) -> bool:
    return isinstance(state.scenario.timetable.source_of[unit], StandingTrain)


def _assign(state: YardState, row: list[Train], requests: list[RemainingTrain]) -> dict[Train, RemainingTrain]:
    """Give as many trains as possible a request that they meet, in rank order if that can be."""
    pinned = {pin.unit: pin.departure for pin in state.pins if isinstance(pin, MatchPin)}
    graph: nx.Graph[Train | RemainingTrain] = nx.Graph()
    for train in row:
        # A unit that has arrived cannot be left over, so its train goes first. Then a whole train does.
        must_have_one = any(unit in pinned or not _stood_there_at_the_start(state, unit) for unit in train)
        for request in requests:
            is_wanted = all(pinned.get(unit, request.id) == request.id for unit in train)
            if is_wanted and positions_filled(state, request, train):
                weight = (10_000 if must_have_one else 100) + 2 * len(train) - len(request.positions)
                graph.add_edge(train, request, weight=weight)
    pairs: dict[Any, Any] = dict(nx.max_weight_matching(graph))
    pairs |= {second: first for first, second in pairs.items()}
    assignment = {train: pairs[train] for train in row if train in pairs}
    if not _in_rank_order(assignment.values()):
        by_rank = sorted(assignment.values(), key=lambda request: request.rank or 0)
        for order in islice(permutations(by_rank), _MOST_ASSIGNMENTS):
            if _in_rank_order(order) and all(map(graph.has_edge, assignment, order)):
                return dict(zip(assignment, order, strict=True))
    return assignment


def _remain(state: YardState, request: RemainingTrain, train: Train, track: str) -> None:
    end = state.scenario.timetable.end
    hand_over(state, request, train, track, end)
    ready = max((state.doing[unit].end for unit in train if unit in state.doing), default=end)
    if ready > end:
        message = (
            f"{request.label} must be ready at {clock(end)}, but {train_name(train)} is {duration(ready - end)} late"
        )
        state.fault(Kind.DEPARTURE_TIME, end, track, train, message, excused_by=late(request, end, ready, train, track))


def _keep_spares(state: YardState, unclaimed: Sequence[Train]) -> None:
    """A unit that is pinned as a spare goes first, and then one that cannot be left over."""
    scenario = state.scenario
    pinned = {pin.unit: pin.departure for pin in (*state.pins, *fixed_matches(scenario)) if isinstance(pin, MatchPin)}
    free = [train for train in scenario.timetable.outgoing if isinstance(train, RemainingTrain) and train.is_spare]
    for unit in sorted(
        units_of(unclaimed), key=lambda unit: (unit not in pinned, _stood_there_at_the_start(state, unit))
    ):
        fitting = (spare for spare in free if positions_filled(state, spare, (unit,)))
        if spare := next((spare for spare in fitting if pinned.get(unit, spare.id) == spare.id), None):
            free.remove(spare)
            _remain(state, spare, (unit,), state.standing[unit].track)


def _leave_over(state: YardState, train: Train, track: str) -> None:
    end = state.scenario.timetable.end
    excuses = []
    if all(_stood_there_at_the_start(state, unit) for unit in train):
        for unit in train:
            words = f"{unit} is left over, and stays on track {track}"
            excuses.append(Concession(ConcessionKind.LEFT_OVER, end, track, None, (unit,), words))
    message = f"{train_name(train)} is left on track {track} at the end, where no such train is asked for"
    state.fault(Kind.MISSING, end, track, train, message, excused_by=excuses)
    if excuses:
        for unit in train:
            require_work_done(state, unit, None, track)


def require_remaining_trains(state: YardState) -> None:
    timetable = state.scenario.timetable
    unclaimed: list[Train] = []
    for track, row in state.rows.items():
        requests = [request for request in timetable.remaining if request.track == track]
        assignment = _assign(state, row, requests) if requests else {}
        if not _in_rank_order(assignment.values()):
            message = (
                f"the trains that remain on track {track} stand in the wrong order: {listing(map(train_name, row))}"
            )
            state.fault(Kind.COMPOSITION, timetable.end, track, state.units_on(track), message)
        for train in row:
            require_may_stand(state, train, track)
            if train in assignment:
                _remain(state, assignment[train], train, track)
            else:
                unclaimed.append(train)
        for request in requests:
            if request.id not in state.departed:
                wanted = " + ".join(place.unit or place.subtype for place in request.positions)
                message = f"{request.label} ({wanted}) is not on track {track} at the end"
                excuses = [unfilled(state.scenario, request, (), ())]
                state.fault(Kind.MISSING, timetable.end, track, [], message, excused_by=excuses)
    _keep_spares(state, unclaimed)
    for train in unclaimed:
        if rest := tuple(unit for unit in train if unit not in state.matching):
            _leave_over(state, rest, state.standing[rest[0]].track)
