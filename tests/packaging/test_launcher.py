import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import launch
import pytest

# It needs longer after Ctrl+C than the quarter of a second that `subprocess.run` allows.
SLOW_TO_STOP = """
import signal, sys, time
interrupts = []
signal.signal(signal.SIGINT, lambda *_: interrupts.append(True))
print("searching", flush=True)
while not interrupts:
    time.sleep(0.01)
time.sleep(0.6)
print("plan written")
sys.exit(1)
"""


@pytest.fixture
def commands(monkeypatch):
    """What the launcher would run, with nothing to install."""
    commands = []

    def run(command, **_):
        commands.append(command)
        return SimpleNamespace(returncode=0)

    monkeypatch.setattr(launch, "prepare", lambda _: None)
    monkeypatch.setattr(launch, "install_system_packages", lambda _: None)
    monkeypatch.setattr(launch, "subprocess", SimpleNamespace(run=run))
    return commands


@pytest.mark.parametrize(("own", "passed"), [([], ["-n", "2", "--dist", "loadfile"]), (["-k", "pin"], ["-k", "pin"])])
def test_the_tests_run_on_two_processes_unless_arguments_are_given(commands, own, passed):
    assert launch.main(["test", *own]) == 0
    assert commands[-1] == [str(launch.PROGRAMS / "pytest"), *passed]


@pytest.mark.skipif(sys.platform == "win32", reason="simulates a console's Ctrl+C with a process group")
def test_on_windows_ctrl_c_lets_the_program_write_its_plan(tmp_path):
    (tmp_path / "tusp_core").mkdir()
    (tmp_path / "tusp_core" / "__init__.py").touch()
    (tmp_path / "tusp_core" / "cli.py").write_text(SLOW_TO_STOP)
    as_on_windows = f"""
import sys, types
sys.path.append({str(Path(launch.__file__).parent)!r})
import launch
launch.os = types.SimpleNamespace(name="nt")
launch.prepare = lambda _: None
launch.PYTHON = sys.executable
sys.exit(launch.main(["tusp"]))
"""
    command = [sys.executable, "-c", as_on_windows]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True, start_new_session=True) as launcher:
        assert launcher.stdout.readline() == "searching\n"
        os.killpg(launcher.pid, signal.SIGINT)
        assert launcher.stdout.read() == "plan written\n"
    assert launcher.returncode == 1
