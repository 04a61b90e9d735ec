"""Keeps the bundle's libraries away from the programs that it starts."""

import sys
from collections.abc import MutableMapping


def restore_library_path(environment: MutableMapping[str, str]) -> None:
    """PyInstaller puts the bundle on the library path, where a viewer or file manager would load the wrong versions."""
    if sys.platform != "linux":
        return
    environment.pop("LD_LIBRARY_PATH", None)
    if original := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = original
    environment["PYINSTALLER_RESET_ENVIRONMENT"] = "1"  # our own child processes then set the path for themselves
