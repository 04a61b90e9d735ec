import os
import subprocess
import sys
import tempfile
import time
from statistics import median

import click

from benchmarks.display import start_virtual_display
from benchmarks.tables import print_header, print_row

# Each program prints a line once its window has been painted.
_WHEN_PAINTED = """
from PySide6.QtWidgets import QApplication
while not window.windowHandle().isExposed():
    QApplication.processEvents()
QApplication.processEvents()
print("painted", flush=True)
window.close()
"""
_EMPTY_WINDOW = """
from PySide6.QtWidgets import QApplication, QMainWindow
application = QApplication([])
window = QMainWindow()
window.showMaximized()
"""
_OUR_WINDOW = """
from tusp_gui.app.command import launch, why_no_window
assert not why_no_window()
window = launch([])
"""


def _seconds_to_first_line(*arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "TUSP_DATA_DIR": folder}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program does not compile its source anew
        started = time.perf_counter()
        with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, env=environment) as program:
            assert program.stdout
            program.stdout.readline()
            seconds = time.perf_counter() - started
            program.communicate()
    if program.returncode:
        raise click.ClickException(f"the program ended with code {program.returncode}")
    return seconds


def _seconds_to_show(program: str) -> float:
    start_virtual_display(1366, 768)
    return _seconds_to_first_line("-c", program + _WHEN_PAINTED)


@click.command("start-up")
@click.option("--runs", default=9, type=click.IntRange(1), help="Of each program.")
def start_up(runs: int) -> None:
    """The time until the window shows the solved sample, against an empty Qt window; and `tusp --help`."""
    _seconds_to_show(_OUR_WINDOW)  # fills the disk's cache, and Python's
    empty = []
    ours = []
    helps = []
    for _ in range(runs):  # in turns, so that a busy moment slows all alike
        empty.append(_seconds_to_show(_EMPTY_WINDOW))
        ours.append(_seconds_to_show(_OUR_WINDOW))
        helps.append(_seconds_to_first_line("-m", "tusp_core.cli", "--help"))
    print_header(f"Start-up, median of {runs}", "")
    print_row("An empty Qt window", f"{median(empty):.2f} s")
    print_row("The window, with the solved sample painted", f"{median(ours):.2f} s")
    print_row("Ratio", f"{median(ours) / median(empty):.1f}")
    print_row("`tusp --help`", f"{median(helps):.2f} s")
