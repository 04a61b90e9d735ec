"""A real X server for the window, where there is no screen."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"


def start_virtual_display(width: int, height: int) -> None:
    """Points this process at a new Xvfb, which ends with its last client. Without Xvfb, the real screen will do."""
    if sys.platform == "linux" and shutil.which("Xvfb"):
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{width}x{height}x24", "-nolisten", "tcp", "-terminate"]
        server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        assert server.stdout
        os.environ.update(DISPLAY=f":{server.stdout.readline().strip()}", QT_QPA_PLATFORM="xcb")


def start_application() -> None:
    """For the manual's pictures. Qt is imported late, because the tests use this module before they have a display."""
    from PySide6.QtWidgets import QApplication

    from tusp_gui.app.startup import style_application
    from tusp_gui.widgets.theme import apply_theme

    start_virtual_display(1366, 768)
    style_application(QApplication([]))
    apply_theme("light")
