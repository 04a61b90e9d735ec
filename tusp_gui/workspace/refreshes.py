"""One edit sends many signals: of the plan, the undo stack, the search and the selection. A view refreshes once."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


class Refreshes:
    def __init__(self) -> None:
        self._is_gathering = False
        self._waiting: dict[Callable[[], None], None] = {}  # in the order of asking

    def request(self, refresh: Callable[[], None]) -> None:
        """It runs at once, unless refreshes are being gathered."""
        if self._is_gathering:
            self._waiting[refresh] = None
        else:
            refresh()

    @contextmanager
    def gathered(self) -> Iterator[None]:
        """Each runs once, as the outermost block ends. The views lag behind until then, so open no dialog in it."""
        was_gathering = self._is_gathering
        self._is_gathering = True
        try:
            yield
        finally:
            self._is_gathering = was_gathering
            if not was_gathering:
                self._run_waiting()

    def _run_waiting(self) -> None:
        """One that fails does not keep the others from running, just as if each had been called by its signal."""
        with ExitStack() as stack:
            for refresh in reversed(self._waiting):
                stack.callback(refresh)
            self._waiting = {}
