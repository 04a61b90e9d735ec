"""What operators do with a train's companions: units that it is combined with, leaves behind, or stands beside."""

from tusp_core.solver.kernel.operators.choices import any_unit, pick_berth
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.runtime.dice import below, chance, small
from tusp_core.solver.kernel.state.bits import track_of
from tusp_core.solver.kernel.state.limits import NONE
from tusp_core.solver.kernel.state.move_list import add_unit, drop_unit, insert, move_after, move_before, start_shunt
from tusp_core.solver.kernel.state.plan import SHUNT
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal


@compiled
def send_partners(proposal: Proposal, index: int, berth: int) -> None:
    """Send the units that this move's units will be combined with to the same berth."""
    plan = proposal.candidate
    joint = move_after(plan, any_unit(proposal.dice, plan.moves[index]), index)
    for place in range(plan.moves[joint].size):
        coming = move_before(plan, plan.moves[joint].units[place], joint)
        if coming != NONE:
            plan.moves[coming].target = berth


@compiled
def go_alone(problem: Problem, proposal: Proposal, index: int, unit: int, elsewhere: bool) -> int:
    """Give the unit its own copy of this move, shortly before or after it; return where, or NONE."""
    dice = proposal.dice
    plan = proposal.candidate
    move = plan.moves[index]
    own = proposal.spare
    start_shunt(own, move.target)
    add_unit(own, unit)
    if elsewhere:
        tasks = problem.tracks[track_of(move.target)].offers_on_arrival & problem.units[unit].tasks
        origin = proposal.current.outcomes[index].origin
        own.target = pick_berth(problem, dice, origin, problem.units[unit].length, tasks)
    place = index + small(dice) if chance(dice, 0.6) else index + 1 - small(dice)
    place = max(place, move_before(plan, unit, index) + 1)
    place = min(place, move_after(plan, unit, index))
    drop_unit(move, unit)
    return place if own.target != NONE and insert(plan, place, own) else NONE


@compiled
def pick_neighbour(problem: Problem, proposal: Proposal, index: int) -> int:
    """A unit that stood beside this shunting move's train and can be coupled to it, or NONE."""
    move = proposal.candidate.moves[index]
    unit = proposal.current.outcomes[index].beside[below(proposal.dice, 2)]
    if move.kind != SHUNT or unit == NONE or problem.units[unit].type != problem.units[move.units[0]].type:
        return NONE
    return unit
