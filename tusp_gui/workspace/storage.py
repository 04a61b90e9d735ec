"""Where the application keeps its own things: preferences, recovery files and the log."""

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QByteArray, QSettings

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


def stored_layout(key: str) -> QByteArray:
    value = preferences().value(f"window/{key}")
    return value if isinstance(value, QByteArray) else QByteArray()
