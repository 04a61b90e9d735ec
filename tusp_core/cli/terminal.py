"""What a long command does on the terminal: it shows a bar, and it heeds Ctrl+C."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from tusp_core.solver.kernel_cache import is_compiled


@contextmanager
def progress_bar() -> Iterator[Callable[[float, str], None] | None]:
    """Gives a function that takes the share done and a few words; nothing if no terminal is watching."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield None
        return
    columns = (BarColumn(bar_width=20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting" if is_compiled() else "Compiling the solver, this first time only", total=None)
        yield lambda share, text: bar.update(task, description=text, total=1.0, completed=share)


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """The first Ctrl+C ends the work with what it has found; a second one ends the program."""
    interrupted = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupted
        return

    def interrupt(*_: object) -> None:
        if interrupted.is_set() or not is_compiled():
            raise KeyboardInterrupt
        interrupted.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
