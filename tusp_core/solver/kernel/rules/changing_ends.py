"""To leave the way it came, a train first stands for its reversal time."""

from tusp_core.solver.kernel.runtime.compiler import hot
from tusp_core.solver.kernel.state.limits import LONG_AGO
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Train


@hot
def reversal_time(problem: Problem, train: Train) -> int:
    base = 0
    walking = 0
    for place in range(train.size):
        unit = problem.units[train.units[place]]
        base = max(base, unit.reversal_base)
        walking += unit.walking
    return base + walking


@hot
def faces_way_out_at(train: Train, side: int) -> int:
    return train.entered + train.reversal_time if side == train.entry else LONG_AGO
