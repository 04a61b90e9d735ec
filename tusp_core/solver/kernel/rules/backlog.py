"""A nudge, not a rule: work at fixed facilities is best done early, since a full site leaves no way to reach them."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.problem import Event, Problem
from tusp_core.solver.kernel.state.run import Run

HOUR = 3600


@compiled
def charge_backlog(problem: Problem, run: Run, event: Event) -> None:
    """For the work that has come by the time of this train, and is not done. It is no part of the plan's cost."""
    now = run.now
    seconds = max(0, event.fixed_work - now.clock.fixed_work)
    for number in range(problem.facilities.length):
        facility = problem.facilities[number]
        if facility.tasks & problem.fixed_tasks:
            for place in range(facility.first_place, facility.first_place + facility.capacity):
                seconds += max(0, now.place_free[place] - event.time)
    energy = run.emphasis.diligence * event.crowding * seconds / HOUR
    now.clock.tally.energy += energy
    now.clock.tally.lasting_energy += energy
