"""The line between what has happened and what is still to plan."""

from dataclasses import replace

from tusp_core.model.words import clock
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.playhead import Playhead
from tusp_gui.workspace.solving import Solving


class Now:
    def __init__(self, document: Document, playhead: Playhead, solving: Solving, messages: Messages) -> None:
        self._document = document
        self._playhead = playhead
        self._solving = solving
        self._messages = messages
        self._last_shown = self.time
        document.changed.connect(self._show)

    def _show(self) -> None:
        """Whatever moves now, be it a what-if, a drag or Undo, takes the playhead along."""
        if self.time is not None and self.time != self._last_shown:
            self._playhead.seek(self.time)
        self._last_shown = self.time

    @property
    def time(self) -> int | None:
        return self._document.project.now

    def _store(self, verb: str, time: int | None) -> None:
        self._solving.finish()  # it was started for another past
        snapshot = self._document.committed_snapshot
        self._document.edit(verb, replace(snapshot.project, now=time), snapshot.report)

    def set(self, time: float) -> None:
        """Sets or moves it, to a whole minute."""
        minute = max(0, int(time) // 60 * 60)
        self._store(f"Set now to {clock(minute)}", minute)
        self._messages.inform(f"It is now {clock(minute)}. No search or edit changes what has begun by then.")

    def release(self) -> None:
        self._store("Release now", None)
        self._messages.inform("Now is released, so the whole day can be planned again.")
