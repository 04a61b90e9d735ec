"""Train unit swap and shunt train swap (thesis 4.6.4): units of equal subtype trade all their later moves."""

from tusp_core.solver.kernel.chance import below, between, chance
from tusp_core.solver.kernel.choices import ATTEMPTS, any_unit
from tusp_core.solver.kernel.compiler import compiled
from tusp_core.solver.kernel.move_list import add_unit, carries, move_after, move_before, start_shunt
from tusp_core.solver.kernel.problem import NONE, Problem
from tusp_core.solver.kernel.search import ARRIVAL, MoveList, Search


@compiled
def _trade_from(problem: Problem, plan: MoveList, cut: int, unit: int, other: int) -> None:
    """Units that are pinned to different departures trade only their way there."""
    end = plan.count
    if problem.units[unit].match != problem.units[other].match:
        end = min(move_before(plan, unit, end), move_before(plan, other, end))
    for index in range(cut, end):
        move = plan.moves[index]
        for place in range(move.size):
            if move.units[place] == unit:
                move.units[place] = other
            elif move.units[place] == other:
                move.units[place] = unit


@compiled
def _is_present(plan: MoveList, unit: int, cut: int) -> bool:
    following = move_after(plan, unit, cut - 1)
    return following < plan.count and plan.moves[following].kind != ARRIVAL


@compiled
def _pick_peer(problem: Problem, search: Search, unit: int, cut: int) -> int:
    for _ in range(ATTEMPTS):
        peer = problem.peers[problem.units[unit].first_peer + below(search, problem.units[unit].peer_count)]
        if peer != unit and _is_present(search.candidate, peer, cut):
            return peer
    return NONE


@compiled
def _pick_cut(search: Search, unit: int, index: int) -> int:
    """A moment in the stop before or after this move."""
    plan = search.candidate
    following = move_after(plan, unit, index)
    if plan.moves[index].kind == ARRIVAL or (following < plan.count and chance(search, 0.5)):
        return between(search, index + 1, following)
    return between(search, move_before(plan, unit, index) + 1, index)


@compiled
def swap_units(problem: Problem, search: Search, index: int) -> bool:
    plan = search.candidate
    unit = any_unit(search, plan.moves[index])
    cut = _pick_cut(search, unit, index)
    peer = _pick_peer(problem, search, unit, cut)
    if peer == NONE:
        return False
    if chance(search, 0.4):
        cut = min(move_before(plan, unit, plan.count), move_before(plan, peer, plan.count))
    _trade_from(problem, plan, cut, unit, peer)
    return True


@compiled
def swap_trains(problem: Problem, search: Search, index: int) -> bool:
    plan, traded = search.candidate, search.spare
    unit = any_unit(search, plan.moves[index])
    cut = _pick_cut(search, unit, index)
    peer = _pick_peer(problem, search, unit, cut)
    if peer == NONE:
        return False
    train = search.current.moves[move_after(plan, unit, cut - 1)]
    other = search.current.moves[move_after(plan, peer, cut - 1)]
    if train.size != other.size or carries(train, peer):
        return False
    start_shunt(traded, NONE)
    for place in range(train.size):
        unit = train.units[place]
        for other_place in range(other.size):
            peer = other.units[other_place]
            if problem.units[peer].subtype == problem.units[unit].subtype and add_unit(traded, peer):
                if not _is_present(plan, unit, cut) or not _is_present(plan, peer, cut):
                    return False
                _trade_from(problem, plan, cut, unit, peer)
                break
    return traded.size == train.size
