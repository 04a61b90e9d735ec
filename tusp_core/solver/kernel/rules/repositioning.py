"""The price of moving trains up their track (thesis 6.1)."""

from tusp_core.solver.kernel.rules.clear_way import reverses_at
from tusp_core.solver.kernel.runtime.compiler import compiled
from tusp_core.solver.kernel.state.bits import side_of, track_of
from tusp_core.solver.kernel.state.charges import charge_price
from tusp_core.solver.kernel.state.limits import NONE, A, B
from tusp_core.solver.kernel.state.plan import DEPARTURE, Move
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.run import Path, Run


@compiled
def _stretch(problem: Problem, run: Run, track: int, side: int, length: int, afresh: bool) -> None:
    """Let every unit on the track know of a chain of this length that reaches in from this side."""
    unit = run.now.tracks[track].outermost[side]
    while unit != NONE:
        reach = run.extras.units[unit].reach
        reach[side] = length if afresh else max(reach[side], length)
        length = reach[side] + problem.units[unit].length
        unit = run.now.units[unit].beside[1 - side]


@compiled
def _make_room(problem: Problem, run: Run, entry: int) -> int:
    """Equation 6.1, kept up as trains come. When a chain of neighbours gets too long, the trains there move up.

    That is as late as can be, where equation 6.2 may find cheaper moments. Returns the chain beside the new train.
    """
    now = run.now
    track, side = track_of(entry), side_of(entry)
    unit = now.tracks[track].outermost[side]
    if unit == NONE:
        return 0
    beside = problem.units[unit].length + run.extras.units[unit].reach[1 - side]
    if run.train.length + beside > problem.tracks[track].length:
        while unit != NONE:
            if not now.units[unit].coupled:
                charge_price(run, problem.rules.repositioning_price)
            unit = now.units[unit].beside[1 - side]
        _stretch(problem, run, track, 1 - side, 0, True)
        _stretch(problem, run, track, side, 0, True)
        beside = now.tracks[track].used
    _stretch(problem, run, track, side, run.train.length, False)
    return beside


@compiled
def _note_reach(problem: Problem, run: Run, entry: int, beside: int) -> None:
    """For the train that is about to stand there."""
    train = run.train
    from_a = 0
    for place in range(train.size):
        reach = run.extras.units[train.units[place]].reach
        length = problem.units[train.units[place]].length
        reach[A] = from_a
        reach[B] = train.length - from_a - length
        reach[1 - side_of(entry)] += beside
        from_a += length


@compiled
def charge_repositioning(problem: Problem, run: Run, move: Move, path: Path) -> None:
    for step in range(path.size):
        if reverses_at(problem, path, step):
            _make_room(problem, run, problem.links[path.links[step]].end)
    if move.kind != DEPARTURE:
        _note_reach(problem, run, move.target, _make_room(problem, run, move.target))
