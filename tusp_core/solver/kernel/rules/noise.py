"""The price of noise in the quiet hours (thesis 6.3)."""

from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.charges import charge_price
from tusp_core.solver.kernel.state.limits import DAY
from tusp_core.solver.kernel.state.plan import Outcome
from tusp_core.solver.kernel.state.problem import Problem, Rules
from tusp_core.solver.kernel.state.run import Run
from tusp_core.solver.kernel.state.tracks import is_occupied


@compiled
def _quiet_until(rules: Rules, time: int) -> int:
    """Quiet seconds from some moment long ago."""
    nights, rest = divmod(time - rules.quiet_from, DAY)
    return nights * rules.quiet_length + min(rest, rules.quiet_length)


@compiled
def charge_open_screen(problem: Problem, run: Run, track: int, until: int) -> None:
    """For the time that the track has stood empty, if it is a screen."""
    rules = problem.rules
    if problem.tracks[track].is_screen and not is_occupied(run.now, track):
        since = max(run.extras.empty_since[track], rules.day_start)
        quiet = _quiet_until(rules, min(until, rules.day_end)) - _quiet_until(rules, since)
        charge_price(run, rules.open_screen_price * max(0, quiet))


@compiled
def charge_night_move(problem: Problem, run: Run, outcome: Outcome) -> None:
    if (outcome.start - problem.rules.quiet_from) % DAY < problem.rules.quiet_length:
        charge_price(run, problem.rules.night_move_price)
