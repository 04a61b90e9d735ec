import os
import subprocess
import sys
import tempfile
import time

import click

from benchmarks.display import start_virtual_display
from benchmarks.tables import print_header
from tusp_core.solver.kernel_cache import CACHE_VARIABLE


@click.command("window")
@click.option("--size", default="1366x768", help="Of the virtual screen.")
def window(size: str) -> None:
    """Start-up, stalls during a search, edits and replay, in the real window."""
    width, height = map(int, size.split("x"))
    print_header(f"Window at {size}", "")
    with tempfile.TemporaryDirectory() as folder:
        for start in ("first", "later"):
            start_virtual_display(width, height)
            environment = {**os.environ, CACHE_VARIABLE: folder, "TUSP_DATA_DIR": folder}
            command = [sys.executable, "-m", "benchmarks.window_probe", start, str(time.time())]
            subprocess.run(command, env=environment, check=True)
