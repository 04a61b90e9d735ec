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


def data_folder() -> Path:
    return Path(os.environ.get(DATA_VARIABLE) or platformdirs.user_data_dir("tusp", appauthor=False))


def log_path() -> Path:
    return data_folder() / "tusp.log"


def preferences() -> QSettings:
    stored = QSettings(str(data_folder() / "preferences.ini"), QSettings.Format.IniFormat)
    if not stored.contains("version"):
        stored.setValue("version", _PREFERENCES_VERSION)
    return stored


def load_solver_settings(default: Settings) -> Settings:
    stored = preferences()
    try:
        settings = (
            TypeAdapter(Settings).validate_json(text) if (text := str(stored.value("solver/settings", ""))) else default
        )
    except ValidationError:
        logging.exception("the stored solver settings are unusable")
        return default
    # A preset is stored by name, so that it follows the program's tuning.
    return replace(settings, annealing=PRESETS.get(str(stored.value("solver/preset", "")), settings.annealing))


def save_solver_settings(settings: Settings) -> None:
    stored = preferences()
    stored.setValue("solver/settings", TypeAdapter(Settings).dump_json(settings).decode())
    stored.setValue(
        "solver/preset", next((name for name, preset in PRESETS.items() if preset == settings.annealing), "")
    )
