#!/usr/bin/env python3
"""Sets up a private environment in .venv on first use, and then runs the program from this checkout.

python3 packaging/launch.py [FILES]           open the window
python3 packaging/launch.py test [PYTEST...]  ruff, mypy, the layer check and the tests; without arguments, on two cores
python3 packaging/launch.py tusp ARGUMENTS    the command line
python3 packaging/launch.py benchmark NAME    a benchmark; without a name, the list
python3 packaging/launch.py bundle            build the application that needs no Python, in dist/
"""

from __future__ import annotations  # so that an old Python gets as far as the version check

import hashlib
import os
import runpy
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / "python")
OLDEST_PYTHON = (3, 11)
EXTRAS = {"test": "[test]", "bundle": "[bundle]"}
# The tests of a file stay in one process, where they share their fixtures.
USUAL_PYTEST_ARGUMENTS = ["-n", "2", "--dist", "loadfile"]


def run_to_its_end(command: list[str], folder: Path | None = None) -> int:
    """Ctrl+C reaches the child as well, which may have a plan to write first. `subprocess.run` would kill it."""
    previous = signal.signal(signal.SIGINT, lambda *_: None)  # unlike SIG_IGN, the child does not inherit this
    try:
        return subprocess.run(command, cwd=folder).returncode
    finally:
        signal.signal(signal.SIGINT, previous)


def run_as_root(command: list[str]) -> bool:
    """Only if that needs no password."""
    if os.geteuid() != 0:
        if not shutil.which("sudo") or subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode:
            return False
        command = ["sudo", "-n", *command]
    return subprocess.run(command, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"}).returncode == 0


def install_system_packages(command: list[str]) -> None:
    print("Installing system packages:", " ".join(command), flush=True)
    available = shutil.which(command[0]) is not None
    if available and command[0] == "apt-get":
        run_as_root(["apt-get", "update", "-qq"])
    if not (available and run_as_root(command)):
        sys.exit(f"System packages are missing. Install them, and then run this again:\n  sudo {' '.join(command)}")


def create_environment() -> None:
    builder = venv.EnvBuilder(with_pip=True, clear=True, symlinks=os.name != "nt")
    try:
        import ensurepip  # noqa: F401 - Debian and Ubuntu ship it apart from Python
    except ImportError:
        install_system_packages(["apt-get", "install", "-y", f"python3.{sys.version_info.minor}-venv"])
    builder.create(ENVIRONMENT)


def prepare(extra: str) -> None:
    """Install once for each pyproject.toml, Python and place of the checkout."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest() + extra
    origin = ascii((sys.version, ROOT))
    origin_file = ENVIRONMENT / "made-with"
    if not origin_file.exists() or origin_file.read_text() != origin:
        create_environment()
        origin_file.write_text(origin)
    stamp = ENVIRONMENT / f"installed{extra}"
    if not stamp.exists() or stamp.read_text() != state:
        print(f"Installing into {ENVIRONMENT}; this takes a minute, once.", file=sys.stderr, flush=True)
        command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", f".{extra}"]
        if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
            sys.exit("The installation failed; pip's messages are above.")
        stamp.write_text(state)


def run_checks(pytest_arguments: list[str]) -> int:
    checks = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"]]
    failed = []
    for program, *arguments in [*checks, ["pytest", *pytest_arguments]]:
        print("==", program, *arguments, flush=True)
        if subprocess.run([str(PROGRAMS / program), *arguments], cwd=ROOT).returncode:
            failed.append(program)
    if failed:
        print("Failed:", ", ".join(failed))
    return 1 if failed else 0


def build_bundle() -> int:
    if sys.platform == "linux" and not shutil.which("objdump"):  # PyInstaller reads the libraries with it
        system = runpy.run_path(str(ROOT / "tusp_gui" / "system.py"))
        install_system_packages([*system["installer"](), "binutils"])
    print("Building the application; this takes a few minutes.", file=sys.stderr, flush=True)
    options = ["--noconfirm", "--clean", "--log-level", "WARN"]
    code = subprocess.run([str(PROGRAMS / "pyinstaller"), *options, "packaging/tusp.spec"], cwd=ROOT).returncode
    if code == 0:
        print(f"Built {ROOT / 'dist' / 'tusp'}. Copy the whole folder, and start tusp-gui or tusp in it.")
    return code


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Python 3.11 or later is needed; this is {sys.version.split()[0]}.")
    task = arguments[0] if arguments else ""
    rest = arguments[1:]
    if task in ("-h", "--help"):
        print(__doc__)
        return 0
    if task != "tusp":
        system = runpy.run_path(str(ROOT / "tusp_gui" / "system.py"))
        if command := system["install_command"](for_tests=task in ("test", "benchmark")):
            install_system_packages(command)
    prepare(EXTRAS.get(task, ""))
    if task == "bundle":
        return build_bundle()
    if task == "test":
        return run_checks(rest or USUAL_PYTEST_ARGUMENTS)
    if task == "benchmark":
        return run_to_its_end([PYTHON, "-m", "benchmarks", *rest], ROOT)
    command = [PYTHON, "-m", "tusp_core.cli", *rest] if task == "tusp" else [PYTHON, "-m", "tusp_gui", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # so that Ctrl+C and the exit code are the program's own
    return run_to_its_end(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
