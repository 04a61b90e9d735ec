"""Tells the planner something without stopping them."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

Offer = tuple[str, Callable[[], object]]


class Messages(QObject):
    posted = Signal(str, bool, object)
    cleared = Signal()

    def inform(self, text: str, offer: Offer | None = None) -> None:
        self.posted.emit(text, False, offer)

    def warn(self, text: str, offer: Offer | None = None) -> None:
        """This one stays until it is closed or another takes its place."""
        self.posted.emit(text, True, offer)
