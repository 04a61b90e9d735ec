"""Where the days of a study are solved: in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from tusp_core.model import InputError
from tusp_core.solver.settings import available_cores

_CONNECT_SECONDS = 10
_MOST_WINDOWS_PROCESSES = 61  # ProcessPoolExecutor refuses more there


def _live_as_long_as(lifeline: Any) -> None:
    """The lifeline is a pipe. The study closes its end when it stops, and the system does when the study is killed."""

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def process_count(wanted: int | None) -> int:
    count = wanted or available_cores()
    if sys.platform == "win32":
        return min(count, _MOST_WINDOWS_PROCESSES)
    return count


@contextmanager
def local_processes(count: int | None = None) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")  # a fork would copy the window's threads in mid-step
    theirs, ours = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(process_count(count), context, _live_as_long_as, (theirs,))
    with theirs, pool, ours:
        yield pool


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """Every worker needs the same version of this program."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("a Dask scheduler needs the optional extra: install tusp[cluster]") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            yield client.get_executor(pure=False)
        except KilledWorker as error:  # Dask gives a day up after several workers have died on it
            raise BrokenExecutor(str(error)) from error
