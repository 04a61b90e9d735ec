import os
import subprocess
import sys
import tempfile
import time
from statistics import median

import click

from benchmarks.display import start_virtual_display
from benchmarks.tables import print_header, print_row

# Each program prints a line when its window has been painted. Ours does so twice: when bare, and with the sample.
_PAINTED = """
def painted(window):
    from PySide6.QtWidgets import QApplication
    while not window.windowHandle().isExposed():
        QApplication.processEvents()
    QApplication.processEvents()
    print("painted", flush=True)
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
window = launch([], on_shown=painted)
"""


def _seconds_to_each_line(*arguments: str) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "TUSP_DATA_DIR": folder}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program does not compile its source anew
        started = time.perf_counter()
        with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.PIPE, env=environment) as program:
            assert program.stdout
            seconds = [time.perf_counter() - started for _ in program.stdout]
    if program.returncode:
        raise click.ClickException(f"the program ended with code {program.returncode}")
    return seconds


def _seconds_to_paint(program: str) -> list[float]:
    start_virtual_display(1366, 768)
    return _seconds_to_each_line("-c", f"{_PAINTED}{program}painted(window)\nwindow.close()")


@click.command("start-up")
@click.option("--runs", default=9, type=click.IntRange(1), help="Of each program.")
def start_up(runs: int) -> None:
    """The times until the window shows and until it has the solved sample, against an empty Qt window; and `--help`."""
    _seconds_to_paint(_OUR_WINDOW)  # fills the disk's cache, and Python's
    empty = []
    shown = []
    complete = []
    helps = []
    for _ in range(runs):  # in turns, so that a busy moment slows all alike
        empty.append(_seconds_to_paint(_EMPTY_WINDOW)[0])
        bare, with_sample = _seconds_to_paint(_OUR_WINDOW)
        shown.append(bare)
        complete.append(with_sample)
        helps.append(_seconds_to_each_line("-m", "tusp_core.cli", "--help")[0])
    print_header(f"Start-up, median of {runs}", "Time", "Against an empty Qt window")
    for name, seconds in (
        ("An empty Qt window", empty),
        ("The window shows", shown),
        ("The solved sample is painted", complete),
    ):
        print_row(name, f"{median(seconds):.2f} s", f"{median(seconds) / median(empty):.1f} times")
    print_row("`tusp --help`", f"{median(helps):.2f} s", "")
