"""Keeps work safe after an unexpected error, and offers back what a crash left behind."""

import logging
import sys
from contextlib import suppress
from datetime import datetime
from logging.handlers import RotatingFileHandler
from types import TracebackType

from tusp_core.formats.project_file import read_project
from tusp_core.model import InputError
from tusp_gui.dialogs.files import may_discard, offer_to_save
from tusp_gui.dialogs.questions import ask, window_of
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.autosave import find_orphans
from tusp_gui.workspace.storage import log_path


def report_errors_in(workspace: Workspace) -> None:
    """An unexpected error goes to the log, and the planner is offered to save."""
    with suppress(OSError):
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=2**20, backupCount=1, encoding="utf-8", delay=True)
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s", force=True)

    def report(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        logging.error("unexpected error", exc_info=(kind, error, traceback))
        workspace.autosave.write()
        offer_to_save(
            workspace,
            f"Something went wrong ({error!r}). Your work is intact; save it and restart. Details are in {log_path()}.",
        )

    sys.excepthook = report


def offer_recovery(workspace: Workspace) -> None:
    for orphan in find_orphans():
        try:
            project = read_project(orphan.project_path)
        except InputError as error:
            workspace.messages.warn(f"Unsaved work was found, but could not be opened: {error}")
            continue
        when = datetime.fromtimestamp(orphan.project_path.stat().st_mtime).strftime("%d %B, %H:%M")
        question = f"The program did not close properly. Recover the unsaved work on {project.name} ({when})?"
        answer = ask(window_of(workspace), "Recover unsaved work", question, ["&Recover", "&Discard", "Not now"])
        if answer == "&Discard":
            orphan.discard()
        elif answer == "&Recover" and may_discard(workspace):
            workspace.document.open(project, orphan.origin, modified=True)
            if workspace.autosave.write():
                orphan.discard()
            return
