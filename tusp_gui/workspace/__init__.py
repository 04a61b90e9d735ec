"""The state of the application and all that changes it. Nothing here is a widget.

`Workspace` is imported when it is first used, because the window reads `storage` before it loads the rest.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["Workspace"]

if TYPE_CHECKING:
    from tusp_gui.workspace.workspace import Workspace
else:

    def __getattr__(name: str) -> object:
        if name != "Workspace":
            raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
        return import_module(f"{__name__}.workspace").Workspace
