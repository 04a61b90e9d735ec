"""Takes a unit out of a plan, or brings it back in with a place in some train that lacks one."""

from tusp_core.solver.kernel.operators.choices import maybe_other_end, pick_berth
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import Dice, between, chance
from tusp_core.solver.kernel.state.bits import end_of
from tusp_core.solver.kernel.state.limits import LONG_AGO, NONE, A
from tusp_core.solver.kernel.state.move_list import (
    add_unit,
    delete,
    insert,
    last_move,
    leave_move,
    move_before,
    sort_units,
    start_move,
    start_shunt,
)
from tusp_core.solver.kernel.state.plan import ARRIVAL, DEPARTURE, REMAIN, SHUNT, STAY, Move, MoveList
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal, Roll

LATEST_USEFUL = 3600  # seconds by which a unit may arrive after the departure that it is tried in


@compiled
def call_the_roll(problem: Problem, plan: MoveList, roll: Roll) -> None:
    for unit in range(problem.unit_count):
        roll.is_in[unit] = False
    for event in range(problem.event_count):
        roll.move_of[event] = NONE
    for index in range(plan.count):
        move = plan.moves[index]
        if move.event != NONE:
            roll.move_of[move.event] = index
            for place in range(move.size):
                roll.is_in[move.units[place]] = True


@compiled
def pick_absent_unit(problem: Problem, dice: Dice, roll: Roll) -> int:
    found = NONE
    count = 0
    for unit in range(problem.unit_count):
        if not roll.is_in[unit]:
            count += 1
            if chance(dice, 1 / count):
                found = unit
    return found


@compiled
def leave_out(problem: Problem, plan: MoveList, unit: int, spare: Move) -> bool:
    """A unit that arrives is turned away. One that stands there at the start is left over."""
    last = last_move(plan, unit)
    if plan.moves[last].kind == STAY:
        return False
    if problem.units[unit].start_track != NONE:
        leave_move(plan, last, unit)
        start_move(spare, STAY, NONE, 0)
        add_unit(spare, unit)
        return insert(plan, plan.count, spare)
    while last != NONE:
        leave_move(plan, last, unit)
        if last < plan.count and plan.moves[last].kind == ARRIVAL:
            sort_units(plan.moves[last])
        last = move_before(plan, unit, last)
    return True


@compiled
def _lacks(problem: Problem, plan: MoveList, roll: Roll, number: int, unit: int) -> bool:
    """Whether this train has an unfilled position for the unit."""
    event = problem.events[number]
    subtype = problem.units[unit].subtype
    wanted = 0
    for position in range(event.size):
        fixed = event.fixed_units[position]
        is_kept_for_another = fixed != NONE and fixed != unit and not roll.is_in[fixed]
        if event.subtypes[position] == subtype and not is_kept_for_another:
            wanted += 1
    if wanted and roll.move_of[number] != NONE:
        move = plan.moves[roll.move_of[number]]
        for place in range(move.size):
            if problem.units[move.units[place]].subtype == subtype:
                wanted -= 1
    return wanted > 0


@compiled
def _pick_train(problem: Problem, proposal: Proposal, number: int) -> int:
    unit = problem.units[number]
    earliest = LONG_AGO if unit.arrival == NONE else problem.events[unit.arrival].time - LATEST_USEFUL
    found = NONE
    count = 0
    for event in range(problem.arrival_count, problem.event_count):
        may_take_it = unit.match == event or (unit.match == NONE and problem.events[event].time >= earliest)
        if may_take_it and _lacks(problem, proposal.candidate, proposal.roll, event, number):
            count += 1
            if chance(proposal.dice, 1 / count):
                found = event
    return found


@compiled
def _place_in_timetable(problem: Problem, proposal: Proposal, time: int) -> int:
    """Anywhere between the trains of the timetable that come just before and after this time."""
    plan = proposal.candidate
    lowest = highest = 0
    while highest < plan.count:
        move = plan.moves[highest]
        if move.kind == REMAIN or move.kind == STAY:
            break
        if move.kind != SHUNT:
            if problem.events[move.event].time > time:
                break
            lowest = highest + 1
        highest += 1
    return between(proposal.dice, lowest, highest)


@compiled
def _place_among_remaining(problem: Problem, plan: MoveList, rank: int) -> int:
    for index in range(plan.count):
        if plan.moves[index].kind == REMAIN and problem.events[plan.moves[index].event].rank > rank:
            return index
    return plan.count


@compiled
def _join_arrival(problem: Problem, proposal: Proposal, number: int) -> bool:
    plan = proposal.candidate
    unit = problem.units[number]
    index = proposal.roll.move_of[unit.arrival]
    if index != NONE:
        add_unit(plan.moves[index], number)
        sort_units(plan.moves[index])
        return True
    event = problem.events[unit.arrival]
    new = proposal.spare
    start_move(new, ARRIVAL, unit.arrival, pick_berth(problem, proposal.dice, event.track, unit.length, 0))
    add_unit(new, number)
    return new.target != NONE and insert(plan, _place_in_timetable(problem, proposal, event.time), new)


@compiled
def _join_closing_move(problem: Problem, proposal: Proposal, unit: int, number: int) -> int:
    """Returns the index of the move by which the unit now leaves or remains, or NONE."""
    plan = proposal.candidate
    for index in range(plan.count):
        if plan.moves[index].event == number:
            return index if add_unit(plan.moves[index], unit) else NONE
    event = problem.events[number]
    new = proposal.spare
    if event.yard_side == NONE:
        start_move(new, REMAIN, number, end_of(max(0, event.track), A))
        index = _place_among_remaining(problem, plan, event.rank)
    else:
        start_move(new, DEPARTURE, number, end_of(event.track, event.yard_side))
        index = _place_in_timetable(problem, proposal, event.time)
    index = max(index, last_move(plan, unit) + 1)
    add_unit(new, unit)
    return index if insert(plan, index, new) else NONE


@compiled
def _bring_to_its_train(problem: Problem, proposal: Proposal, unit: int, closing: int) -> bool:
    """To the track where the rest of its train stands, or where it must remain."""
    dice = proposal.dice
    plan = proposal.candidate
    move = plan.moves[closing]
    partner = move_before(plan, move.units[0], closing) if move.size > 1 else NONE
    if partner != NONE:
        berth = maybe_other_end(dice, plan.moves[partner].target, 0.4)
    elif move.kind == REMAIN and problem.events[move.event].track != NONE:
        berth = maybe_other_end(dice, move.target, 0.5)
    else:
        return True
    coming = move_before(plan, unit, closing)
    if coming != NONE and plan.moves[coming].size == 1 and chance(dice, 0.5):
        plan.moves[coming].target = berth
        return True
    start_shunt(proposal.spare, berth)
    add_unit(proposal.spare, unit)
    return insert(plan, between(dice, coming + 1, closing), proposal.spare)


@compiled
def bring_in(problem: Problem, proposal: Proposal, unit: int) -> bool:
    plan = proposal.candidate
    call_the_roll(problem, plan, proposal.roll)
    train = _pick_train(problem, proposal, unit)
    if train == NONE:
        return False
    if problem.units[unit].start_track != NONE:
        delete(plan, last_move(plan, unit))
    elif not _join_arrival(problem, proposal, unit):
        return False
    closing = _join_closing_move(problem, proposal, unit, train)
    return closing != NONE and _bring_to_its_train(problem, proposal, unit, closing)
