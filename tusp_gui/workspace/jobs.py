"""Work that runs beside the window."""

import logging
import os
import sys
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, Signal

from tusp_core.check import ImpossibleError
from tusp_core.model import InputError

_NICENESS = 10  # the window comes first when a search fills every core


class Job(QThread):
    """Runs `work(job)`. Afterwards it holds a `result` or an `error`. Stop it before it is destroyed."""

    progressed = Signal(object)

    def __init__(self, work: Callable[["Job"], object], parent: QObject) -> None:
        super().__init__(parent)
        self._work = work
        self.result: object = None
        self.error: Exception | None = None

    def run(self) -> None:
        if sys.platform == "linux":  # where Qt's priorities do nothing, and this holds for one thread and its own
            os.nice(_NICENESS)
        try:
            self.result = self._work(self)
        except (InputError, ImpossibleError) as error:
            self.error = error
        except Exception as error:
            logging.exception("background work failed")
            self.error = error

    def stop(self) -> None:
        self.requestInterruption()
        self.wait()
