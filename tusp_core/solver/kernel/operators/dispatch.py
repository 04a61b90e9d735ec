"""Calls an operator by its place among the shares. Numba cannot index a list of functions, so it is halved instead."""

from collections.abc import Callable, Sequence
from importlib import import_module

from tusp_core.solver.kernel.runtime.compiler import inlined
from tusp_core.solver.kernel.shares import OPERATOR_NAMES
from tusp_core.solver.kernel.state.problem import Problem
from tusp_core.solver.kernel.state.proposal import Proposal

_Dispatch = Callable[[Problem, Proposal, int, int], bool]
OPERATOR_FOR_AN_EMPTY_PLAN = OPERATOR_NAMES.index("take_in")


def _only(name: str) -> _Dispatch:
    operator: Callable[[Problem, Proposal, int], bool] = getattr(import_module(f"{__package__}.{name}"), name)

    @inlined
    def call(problem: Problem, proposal: Proposal, number: int, index: int) -> bool:
        return operator(problem, proposal, index)

    return call


def _one_of(names: Sequence[str]) -> _Dispatch:
    if len(names) == 1:
        return _only(names[0])
    half = len(names) // 2
    lower = _one_of(names[:half])
    upper = _one_of(names[half:])

    @inlined
    def choose(problem: Problem, proposal: Proposal, number: int, index: int) -> bool:
        if number < half:
            return lower(problem, proposal, number, index)
        return upper(problem, proposal, number - half, index)

    return choose


propose = _one_of(OPERATOR_NAMES)
