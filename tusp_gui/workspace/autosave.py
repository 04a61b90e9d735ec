"""Keeps a copy of unsaved work, which outlives a crash or a kill and is offered at the next start."""

import logging
import shutil
from dataclasses import dataclass, replace
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile, QObject, QTimer, Slot

from tusp_core.formats.files import write_bytes
from tusp_core.formats.project_file import write_project
from tusp_core.model import Project, Variant
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.jobs import Job
from tusp_gui.workspace.messages import Messages
from tusp_gui.workspace.storage import data_folder

_DELAY_MILLISECONDS = 500
_SEARCH_DELAY_MILLISECONDS = 2000  # a search shows several plans a second
_BEFORE_THE_SEARCH = "Before the search"
_PROJECT = "project.tusp"
_ORIGIN = "origin.txt"


def _root() -> Path:
    return data_folder() / "recovery"


def _lock_on(folder: Path) -> QLockFile | None:
    lock = QLockFile(str(folder / "lock"))
    lock.setStaleLockTime(0)  # stale only when its process is gone
    return lock if lock.tryLock(0) else None


@dataclass(frozen=True)
class Orphan:
    """The work of a program that did not close."""

    folder: Path

    @property
    def project_path(self) -> Path:
        return self.folder / _PROJECT

    @property
    def origin(self) -> Path | None:
        note = self.folder / _ORIGIN
        text = note.read_text(encoding="utf-8", errors="surrogateescape") if note.exists() else ""
        return Path(text) if text else None

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def find_orphans() -> list[Orphan]:
    """The newest first."""
    orphans = []
    for folder in _root().glob("*"):
        if lock := _lock_on(folder):
            lock.unlock()
            if (folder / _PROJECT).exists():
                orphans.append(Orphan(folder))
            else:
                Orphan(folder).discard()
    return sorted(orphans, key=lambda orphan: -orphan.project_path.stat().st_mtime)


class Autosave(QObject):
    def __init__(self, document: Document, messages: Messages) -> None:
        super().__init__(document)
        self._document = document
        self._messages = messages
        self._folder = _root() / uuid4().hex
        self._lock: QLockFile | None = None
        self._has_warned = False
        self._pending: tuple[Project, Path | None] | None = None
        self._failure: Exception | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._start_writing)
        self._writer = Job(lambda _: self._write_files(), self)
        self._writer.finished.connect(self._report)
        document.committed.connect(self._schedule)
        document.changed.connect(self._follow_search)
        document.saved.connect(self.discard)

    @Slot()
    def _schedule(self) -> None:
        if not self._timer.isActive() or self._timer.remainingTime() > _DELAY_MILLISECONDS:
            self._timer.start(_DELAY_MILLISECONDS)

    @Slot()
    def _follow_search(self) -> None:
        if not self._timer.isActive():
            self._timer.start(_SEARCH_DELAY_MILLISECONDS)

    def _work(self) -> Project:
        """During a search its best plan, with the one that it started from as a variant."""
        project = self._document.project
        shown = self._document.snapshot.project
        if project.plan is None or shown.plan == project.plan:
            return shown
        name = _BEFORE_THE_SEARCH
        while any(variant.name == name for variant in project.variants):
            name += " (later)"
        before = Variant(
            name, project.plan, project.pins, case=project.case.name if project.case else "", now=project.now
        )
        return replace(shown, variants=(*shown.variants, before))

    def catch_up(self) -> None:
        """Write now what is waiting for the delay to pass."""
        if self._timer.isActive():
            self._timer.stop()
            self.write()
        self._writer.wait()

    def _write_files(self) -> None:
        """In the writer's thread, since a long plan takes a tenth of a second."""
        assert self._pending
        project, origin = self._pending
        self._failure = None
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or _lock_on(self._folder)
            write_bytes(self._folder / _ORIGIN, str(origin or "").encode(errors="surrogateescape"))
            write_project(project, self._folder / _PROJECT)
        except Exception as error:  # it runs before a save and after an error, and may get in the way of neither
            logging.exception("autosave failed")
            self._failure = error

    @Slot()
    def _start_writing(self) -> None:
        if not self._document.is_modified and self._document.snapshot.project.plan == self._document.project.plan:
            self.discard()
            return
        self._writer.wait()
        self._pending = self._work(), self._document.path
        self._writer.start()

    @Slot()
    def _report(self) -> None:
        error = self._failure
        if error and not self._has_warned:
            cause = error.strerror if isinstance(error, OSError) else repr(error)
            self._messages.warn(f"Autosave cannot write to {self._folder.parent}: {cause}. Save your work often.")
        self._has_warned = error is not None

    def write(self) -> bool:
        """Returns whether the work is safe."""
        self._start_writing()
        self._writer.wait()
        self._report()
        return self._failure is None

    @Slot()
    def discard(self) -> None:
        self._timer.stop()
        self._writer.wait()
        self._failure = None
        if self._lock:
            self._lock.unlock()
        self._lock = None
        shutil.rmtree(self._folder, ignore_errors=True)
