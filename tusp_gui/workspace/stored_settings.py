"""The solver's settings among the preferences."""

import logging
from dataclasses import replace

from pydantic import TypeAdapter, ValidationError

from tusp_core.solver.settings import PRESETS, Settings
from tusp_gui.workspace.storage import preferences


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
