"""A train that leaves or remains has the right units in the right order."""

from tusp_core.solver.kernel.runtime.compiler import compiled, hot
from tusp_core.solver.kernel.state.charges import charge
from tusp_core.solver.kernel.state.cost_kinds import COMPOSITION
from tusp_core.solver.kernel.state.limits import NONE, B
from tusp_core.solver.kernel.state.plan import Outcome
from tusp_core.solver.kernel.state.problem import Event, Problem
from tusp_core.solver.kernel.state.run import Run, Train


@hot
def _fits_position(problem: Problem, event: Event, position: int, number: int) -> bool:
    unit = problem.units[number]
    if unit.subtype != event.subtypes[position]:
        return False
    if unit.match_position != NONE and unit.match_position != position:
        return False
    return event.fixed_units[position] == NONE or event.fixed_units[position] == number


@compiled
def is_in_order(problem: Problem, train: Train, event: Event, mirrored: bool) -> bool:
    """Whether the train is what is asked for, or that with positions left out."""
    place = 0
    for position in range(event.size):
        unit = train.units[train.size - 1 - place if mirrored else place]
        if _fits_position(problem, event, position, unit):
            place += 1
            if place == train.size:
                return True
    return False


@compiled
def charge_rank(problem: Problem, run: Run, outcome: Outcome, rank: int) -> None:
    """Remaining trains close the list in order of rank, so every ranked unit so far belongs towards A."""
    units = run.now.units
    unit = outcome.beside[B]
    while unit != NONE and (units[unit].rank == NONE or units[unit].rank == rank):
        unit = units[unit].beside[B]
    if unit != NONE:
        charge(run, outcome, COMPOSITION, problem.weights.wrong_order, unit)
