"""Where the application keeps its own things: preferences, recovery files and the log."""

import logging
import os
from dataclasses import replace
from pathlib import Path

import platformdirs
from pydantic import TypeAdapter, ValidationError
from PySide6.QtCore import QSettings

from tusp_core.solver.settings import PRESETS, Settings

DATA_VARIABLE = "TUSP_DATA_DIR"
_PREFERENCES_VERSION = 1
_MOST_RECENT = 8


def data_folder() -> Path:
    return Path(os.environ.get(DATA_VARIABLE) or platformdirs.user_data_dir("tusp", appauthor=False))


def log_path() -> Path:
    return data_folder() / "tusp.log"


def preferences() -> QSettings:
    stored = QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)
    if not stored.contains("version"):
        stored.setValue("version", _PREFERENCES_VERSION)
    return stored


def stored_theme() -> str:
    """Light, dark or system."""
    return str(preferences().value("view/theme", "system"))


def save_theme(choice: str) -> None:
    preferences().setValue("view/theme", choice)


def recent_files() -> list[Path]:
    stored = preferences().value("files/recent", [], list)
    return [Path(path) for path in stored] if isinstance(stored, list) else []


def remember_file(path: Path) -> None:
    newest_first = list(dict.fromkeys([path.resolve(), *recent_files()]))
    preferences().setValue("files/recent", [str(each) for each in newest_first[:_MOST_RECENT]])


def load_solver_settings(default: Settings) -> Settings:
    stored = preferences()
    text = str(stored.value("solver/settings", ""))
    try:
        settings = TypeAdapter(Settings).validate_json(text) if text else default
    except ValidationError:
        logging.exception("the stored solver settings are unusable")
        return default
    # A preset is stored by name, so that it follows the program's tuning.
    preset = str(stored.value("solver/preset", ""))
    return replace(settings, annealing=PRESETS.get(preset, settings.annealing))


def save_solver_settings(settings: Settings) -> None:
    stored = preferences()
    preset = next((name for name, annealing in PRESETS.items() if annealing == settings.annealing), "")
    stored.setValue("solver/settings", TypeAdapter(Settings).dump_json(settings).decode())
    stored.setValue("solver/preset", preset)
