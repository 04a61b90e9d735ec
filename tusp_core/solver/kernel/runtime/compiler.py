"""Compiles kernel functions for the signatures in their annotations, and caches the entry points on disk."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib import import_module
from threading import Lock
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
import numpy as np
from filelock import FileLock

from tusp_core.solver.kernel.runtime.records import dtype_of
from tusp_core.solver.kernel_cache import cache_folder, code_folder, is_compiled, mark_compiled

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Nothing in the kernel allocates, so numba's reference counting would only cost time.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean, np.uint64: numba.uint64}

INDEXING_MODULE = "numba.cpython.slicing"
INDEXING_FUNCTION = "fix_index"
_inner_functions: list[Any] = []
_entry_points: list[Any] = []
_loading = Lock()


@contextmanager
def _setting(module: object, name: str, value: object) -> Iterator[None]:
    """Numba has these only as global settings; other users of it in this process get theirs back."""
    before = getattr(module, name, None)
    setattr(module, name, value)
    try:
        yield
    finally:
        setattr(module, name, before)


def _without_negative_indexes() -> AbstractContextManager[None]:
    """The kernel never counts from the end of an array, and numba's allowing for that takes a third of its time.

    There is no option to turn it off. A numba without this private function compiles the same kernel, only slower.
    """
    try:
        slicing = import_module(INDEXING_MODULE)
    except ImportError:
        return nullcontext()
    if not hasattr(slicing, INDEXING_FUNCTION):
        return nullcontext()
    return _setting(slicing, INDEXING_FUNCTION, lambda _builder, index, _size: index)


@contextmanager
def _tuned_code() -> Iterator[None]:
    # The loops are over two or three units, too few for vector instructions.
    with _without_negative_indexes(), _setting(numba.config, "LOOP_VECTORIZE", False):
        yield


def compiled(function: _Function) -> _Function:
    """A function that only other kernel functions call."""
    _inner_functions.append(numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
    return cast(_Function, _inner_functions[-1])


def hot(function: _Function) -> _Function:
    """Like `compiled`, for a function that runs for every move: its machine code is folded into its callers."""
    _inner_functions.append(numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))
    return cast(_Function, _inner_functions[-1])


def inlined(function: _Function) -> _Function:
    """A large function with one caller. Every level of calls is optimised anew, so this saves compile time."""
    return cast(_Function, numba.njit(inline="always", **_OPTIONS)(function))


def _cached_by_source() -> AbstractContextManager[None]:
    """In a bundle numba would tie its cache to the running program, so that `tusp` and `tusp-gui` undo each other's."""
    return _setting(sys, "frozen", False) if getattr(sys, "frozen", False) else nullcontext()


def entry_point(function: _Function) -> _Function:
    """A function that Python calls, and that releases the GIL."""
    with _setting(numba.config, "CACHE_DIR", str(code_folder())), _cached_by_source():
        _entry_points.append(numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    return cast(_Function, _entry_points[-1])


def _numba_type(hint: Any) -> Any:
    if get_origin(hint) is list:
        return _numba_type(get_args(hint)[0])[::1]
    return _SCALARS.get(hint) or numba.from_dtype(dtype_of(hint))


def _compile(dispatchers: list[Any]) -> None:
    for dispatcher in dispatchers:
        hints = get_type_hints(dispatcher.py_func)
        del hints["return"]
        if not dispatcher.overloads:
            with _tuned_code():
                dispatcher.compile(tuple(map(_numba_type, hints.values())))
            # Otherwise every integer width and constant argument would get a copy of its own.
            dispatcher.disable_compile()


def _compile_afresh() -> None:
    for stale in code_folder().rglob("*.nb?"):  # the folders stay, as another program may be importing the kernel
        stale.unlink(missing_ok=True)
    _compile(_inner_functions)
    try:
        _compile(_entry_points)
        mark_compiled()
    except OSError:  # a full disk need not stop the search
        for dispatcher in _entry_points:
            dispatcher._cache.disable()
        _compile(_entry_points)


def load() -> None:
    """Make the entry points callable: from the cache if it is whole, and by compiling otherwise."""
    with _loading:
        if all(dispatcher.overloads for dispatcher in _entry_points):
            return
        with FileLock(cache_folder() / "lock"):
            if is_compiled():
                _compile(_entry_points)
            else:
                _compile_afresh()
