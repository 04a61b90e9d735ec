"""The file type in the current user's part of the Windows registry."""

import sys
from contextlib import suppress

from tusp_bundle.identity import NAME, PROJECT_SUFFIX, PROJECT_TITLE

_CLASSES = r"Software\Classes"
_PROJECT_CLASS = f"{NAME}.project"
_ASSOCIATIONS_CHANGED = 0x08000000  # SHCNE_ASSOCCHANGED


def registry_values(program: str) -> dict[str, str]:
    """The default value of each key, parents first."""
    project = rf"{_CLASSES}\{_PROJECT_CLASS}"
    return {
        rf"{_CLASSES}\{PROJECT_SUFFIX}": _PROJECT_CLASS,
        project: PROJECT_TITLE,
        rf"{project}\DefaultIcon": f'"{program}",0',
        rf"{project}\shell": "open",
        rf"{project}\shell\open": "",
        rf"{project}\shell\open\command": f'"{program}" "%1"',
    }


if sys.platform == "win32":
    import ctypes
    import winreg

    def _tell_explorer() -> None:
        ctypes.windll.shell32.SHChangeNotify(_ASSOCIATIONS_CHANGED, 0, None, None)

    def write_keys(program: str) -> None:
        for key, value in registry_values(program).items():
            winreg.SetValue(winreg.HKEY_CURRENT_USER, key, winreg.REG_SZ, value)
        _tell_explorer()

    def remove_keys() -> None:
        for key in reversed(registry_values("")):
            # The key may be gone already, or hold keys that another program has added.
            with suppress(FileNotFoundError, PermissionError):
                winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
        _tell_explorer()
