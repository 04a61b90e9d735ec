"""When a driver can be at a job: after the walk there, on their shift, and not in their break."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.limits import DAY, NEVER, NONE
from tusp_core.solver.kernel.state.problem import Duty, Hours, Problem


@compiled
def walk_time(problem: Problem, origin: int, target: int) -> int:
    if origin == NONE or not problem.staff.walks.length:
        return 0
    return problem.staff.walks[origin * problem.track_count + target].value


@compiled
def _next_rest(rest: Hours, time: int) -> int:
    """The start of the break that is running at this time, or else of the next."""
    started = time - (time - rest.start) % DAY
    return started if time < started + rest.length else started + DAY


@compiled
def after_walking(duty: Duty, start: int, seconds: int) -> int:
    """A break interrupts the walk."""
    if duty.rest.length and seconds:
        rest = _next_rest(duty.rest, start)
        if rest < start + seconds:
            return rest + duty.rest.length + seconds - max(0, rest - start)
    return start + seconds


@compiled
def on_duty_from(duty: Duty, start: int, seconds: int) -> int:
    """The first moment from this one on at which a job of this length can start; NEVER if it fits in no day."""
    latest = start + 2 * DAY
    while start < latest:
        into_shift = (start - duty.shift.start) % DAY if duty.shift.length else 0
        if duty.shift.length and into_shift + seconds > duty.shift.length:
            start += DAY - into_shift
        elif duty.rest.length and seconds and _next_rest(duty.rest, start) < start + seconds:
            start = _next_rest(duty.rest, start) + duty.rest.length
        else:
            return start
    return NEVER
