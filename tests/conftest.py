import os
import shutil
import sys

import pytest

# Set before numba is imported: an index out of bounds in the kernel then raises instead of corrupting memory.
os.environ["NUMBA_BOUNDSCHECK"] = "1"

from benchmarks.display import start_virtual_display
from tusp_core.formats.samples import KLEINE_BINCKHORST, THESIS_EXAMPLE, read_sample


@pytest.fixture(scope="session")
def display():
    if sys.platform == "linux" and not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    start_virtual_display(1366, 768)


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TUSP_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture(scope="session")
def example():
    return read_sample(THESIS_EXAMPLE)


@pytest.fixture(scope="session")
def binckhorst():
    return read_sample(KLEINE_BINCKHORST)
