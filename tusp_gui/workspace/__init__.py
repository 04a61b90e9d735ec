"""The state of the application and all that changes it. Nothing here is a widget."""

from tusp_gui.workspace.workspace import Workspace

__all__ = ["Workspace"]
