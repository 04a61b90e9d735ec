"""Start-up, and the main window that puts all parts together."""

from tusp_gui.app.command import main

__all__ = ["main"]
