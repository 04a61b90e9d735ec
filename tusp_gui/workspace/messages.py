"""Tells the planner something without stopping them."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal


@dataclass(frozen=True)
class Offer:
    """A button on a message."""

    text: str
    run: Callable[[], object]


class Messages(QObject):
    posted = Signal(str, bool, object)  # the text, whether it stays, and an offer
    cleared = Signal()

    def inform(self, text: str, offer: Offer | None = None) -> None:
        self.posted.emit(text, False, offer)

    def warn(self, text: str, offer: Offer | None = None) -> None:
        """This one stays until it is closed, another takes its place, or the project changes."""
        self.posted.emit(text, True, offer)

    def clear(self) -> None:
        self.cleared.emit()
