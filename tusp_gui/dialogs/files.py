"""Opening and saving. A failure changes nothing, and says what went wrong."""

import errno
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from tusp_core.analysis.summary import headline
from tusp_core.formats import spreadsheet
from tusp_core.formats.files import write_bytes
from tusp_core.formats.inputs import Inputs, open_inputs, read_any_plan
from tusp_core.formats.pins_file import read_pins, write_pins
from tusp_core.formats.plan_file import write_plan
from tusp_core.formats.project_file import SUFFIX, read_project, write_project
from tusp_core.formats.robust_rail import export_robust_rail
from tusp_core.formats.samples import new_project
from tusp_core.model import InputError
from tusp_core.model.words import counted
from tusp_gui.dialogs.questions import ask
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.autosave import Autosave, find_orphans
from tusp_gui.workspace.messages import Offer
from tusp_gui.workspace.storage import preferences

_MOST_RECENT = 8
_PROJECTS = f"Shunting projects (*{SUFFIX})"
_JSON = "JSON files (*.json)"


def recent_files() -> list[Path]:
    stored = preferences().value("files/recent", [], list)
    return [Path(path) for path in stored] if isinstance(stored, list) else []


def _remember(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    preferences().setValue("files/recent", [str(path) for path in paths][:_MOST_RECENT])


def _why_not_written(path: Path, error: OSError) -> str:
    # Path.exists raises in a folder that may not be entered.
    kept = " The file that was there is unchanged." if os.path.exists(path) else ""  # noqa: PTH110
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    advice = "Free some space, or choose another folder." if is_full else "Choose another name or folder."
    return f"Could not save {path}: {error.strerror or error}.{kept} {advice}"


class Files:
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        self._workspace, self._window = workspace, window
        self._document, self._messages = workspace.document, workspace.messages
        self.autosave = Autosave(self._document, self._messages)
        self._folder = next((path.parent for path in recent_files()), Path.home())
        workspace.solving.failed.connect(self.offer_to_save)

    def offer_to_save(self, warning: str) -> None:
        """Under another name, since after an unexpected error the last saved file is worth keeping."""
        self._messages.warn(warning, ("Save as…", self.save_as))

    def ask_to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._folder), f"{kinds};;All files (*)")
        self._folder = Path(name).parent if name else self._folder
        return Path(name) if name else None

    def ask_to_write(self, title: str, kinds: str, suffix: str, ending: str = "") -> Path | None:
        stem = self._document.path.stem if self._document.path else self._document.project.name.replace("/", "-")
        dialog = QFileDialog(self._window, title, str(self._folder), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kind.rpartition("*")[2].rstrip(")")))
        dialog.selectFile(stem + ending + ("" if ";;" in kinds else suffix))
        path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        self._folder = path.parent if path else self._folder
        return path

    def may_discard(self) -> bool:
        """Ask about unsaved work, of which a running search's best plan is a part."""
        self._workspace.solving.finish()
        if not self._document.is_modified:
            return True
        question = f"Save the changes to {self._document.project.name}?"
        answer = ask(self._window, "Unsaved changes", question, ["&Save", "&Don't save", "Cancel"])
        return self.save() if answer == "&Save" else answer != "Cancel"

    def show(self, read: Callable[[], Inputs]) -> bool:
        try:
            inputs = read()
            if not self.may_discard():
                return False
            opened, saved = inputs.project_path, self._document.path
            if opened and saved and opened.resolve() == saved.resolve():
                inputs = read()  # the question may have led to saving this very file
        except InputError as error:
            self._messages.warn(f"Could not open {error}")
            return False
        self._messages.cleared.emit()
        self._document.open(inputs.project, inputs.project_path, notes=inputs.notes)
        if inputs.project_path:
            _remember(inputs.project_path)
        if reasons := self._document.snapshot.impossible:
            self._messages.warn(f"This day cannot be planned. {reasons[0]}")
        elif inputs.notes:
            self._messages.inform(f"Opened, with {counted(len(inputs.notes), 'note')} in the Conflicts panel.")
        return True

    def open_paths(self, paths: Sequence[Path]) -> bool:
        return self.show(lambda: open_inputs(paths))

    def open_bundled(self, path: Path) -> None:
        """It has no path of its own, so that saving never writes into the installation."""
        self.show(lambda: Inputs(read_project(path), None))

    def open(self) -> None:
        if path := self.ask_to_open("Open a project", _PROJECTS):
            self.open_paths([path])

    def new_from(self, template: str) -> bool:
        return self.show(lambda: Inputs(new_project(template), None))

    def open_robust_rail(self) -> None:
        location = self.ask_to_open("Open a Robust-Rail location (1 of 2)", _JSON)
        if location:
            scenario = self.ask_to_open("Open its scenario (2 of 2); cancel to open the yard alone", _JSON)
            self.open_paths([location, scenario] if scenario else [location])

    def import_plan(self) -> None:
        if path := self.ask_to_open("Import a plan", f"Plans (*.json *{SUFFIX})"):
            self._workspace.solving.finish()
            with self._workspace.plan_editing.attempt():
                plan, notes = read_any_plan(path, self._document.project.scenario)
                self._document.edit("Import a plan", replace(self._document.project, plan=plan), compare=True)
                self._messages.inform(" ".join([f"{headline(self._document.snapshot.report)}.", *notes]))

    def import_pins(self) -> None:
        if path := self.ask_to_open("Import pins", _JSON):
            try:
                self._workspace.pin_editing.add(read_pins(path, self._document.project.scenario))
            except InputError as error:
                self._messages.warn(f"Could not open {error}")

    def write(self, path: Path | None, write: Callable[[Path], None], way_out: Offer | None = None) -> bool:
        if path is None:
            return False
        try:
            write(path)
        except InputError as error:
            self._messages.warn(f"Could not save {path.name}: {error}.")
            return False
        except OSError as error:
            self._messages.warn(_why_not_written(path, error), way_out)
            return False
        self._messages.inform(f"Saved {path.name}.")
        return True

    def _save_to(self, path: Path | None) -> bool:
        with self._workspace.solving.paused():
            self.autosave.catch_up()  # a save can hang on a network drive, and then be killed
            saved = self.write(path, partial(write_project, self._document.project), ("Save as…", self.save_as))
            if saved and path:
                self._document.mark_saved(path)
                _remember(path)
        return saved

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        return self._save_to(self.ask_to_write("Save the project", _PROJECTS, SUFFIX))

    def export_plan(self) -> None:
        plan = self._document.snapshot.report.plan
        self.write(self.ask_to_write("Export the plan", _JSON, ".json", " plan"), lambda path: write_plan(plan, path))

    def export_timetable(self, *, template: bool = False) -> None:
        scenario, make = (
            self._document.project.scenario,
            spreadsheet.template if template else spreadsheet.export_timetable,
        )
        title, ending = (
            ("Save a timetable template", " template") if template else ("Export the timetable", " timetable")
        )
        path = self.ask_to_write(title, "Excel workbook (*.xlsx);;CSV table (*.csv)", ".xlsx", ending)
        self.write(path, lambda path: write_bytes(path, make(scenario, path.suffix.lower())))

    def export_robust_rail(self) -> None:
        """Into a new folder, since the three files have fixed names."""
        project, notes = self._document.project, list[str]()
        path = self.ask_to_write("Name a folder for the Robust-Rail files", "Folder name (*)", "", " Robust-Rail")
        if (
            self.write(path, lambda path: notes.extend(export_robust_rail(project.scenario, project.plan, path)))
            and notes
        ):
            self._messages.warn(" ".join(["Exported.", *notes]))

    def export_pins(self) -> None:
        pins = self._document.project.pins
        self.write(self.ask_to_write("Export the pins", _JSON, ".json", " pins"), lambda path: write_pins(pins, path))

    def offer_recovery(self) -> None:
        for orphan in find_orphans():
            try:
                project = read_project(orphan.project_path)
            except InputError as error:
                self._messages.warn(f"Unsaved work was found, but could not be opened: {error}")
                continue
            when = datetime.fromtimestamp(orphan.project_path.stat().st_mtime).strftime("%d %B, %H:%M")
            question = f"The program did not close properly. Recover the unsaved work on {project.name} ({when})?"
            answer = ask(self._window, "Recover unsaved work", question, ["&Recover", "&Discard", "Not now"])
            if answer == "&Discard":
                orphan.discard()
            elif answer == "&Recover" and self.may_discard():
                self._document.open(project, orphan.origin, modified=True)
                if self.autosave.write():
                    orphan.discard()
                return
