"""Shows a search's best plan as it goes. The search's own thread works it out, so that the window only has to paint."""

import time
from dataclasses import replace
from typing import NamedTuple

from tusp_core.check import Report
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.snapshot import Snapshot

_PAUSE = 12  # times as long as showing a plan took, so that a large one leaves the window fluid


class Preview(NamedTuple):
    snapshot: Snapshot
    seconds: float  # that it took to work out


class Previews:
    """Those of one search."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._start = document.committed_snapshot
        self._next_at = 0.0
        self._prepared: Report | None = None
        self.shown: Report | None = None

    def prepare(self, report: Report) -> Preview:
        """In the search's thread."""
        started = time.monotonic()
        snapshot = Snapshot.of(replace(self._start.project, plan=report.plan), report, like=self._start)
        snapshot.work_out()
        return Preview(snapshot, time.monotonic() - started)

    def prepare_if_due(self, report: Report) -> Preview | None:
        """In the search's thread."""
        if report is self._prepared or self._document.held or time.monotonic() < self._next_at:
            return None
        self._prepared = report
        return self.prepare(report)

    def show(self, preview: Preview, report: Report, *, compare: bool, joins: bool) -> None:
        document = self._document
        started = time.monotonic()
        if document.held or started < self._next_at:
            self._prepared = None  # it is offered again
            return
        self.shown = report
        document.prepared = preview.snapshot
        project = replace(document.project, plan=report.plan)
        document.preview(document.snapshot_of(project, report, compare=compare, joins=joins))
        self._next_at = started + _PAUSE * (time.monotonic() - started + preview.seconds)
