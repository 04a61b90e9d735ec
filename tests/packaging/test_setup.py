import runpy
import tomllib
from pathlib import Path

import pytest

import tusp_core
from tusp_gui import system

ROOT = Path(__file__).parents[2]


def test_every_package_is_in_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["package-dir"]
    found = [path.parent.name for path in ROOT.glob("tusp_*/__init__.py")]
    assert sorted(listed) == sorted([*found, "tusp_manual", "tusp_resources"])


def test_the_public_api_is_documented():
    manual = (ROOT / "docs" / "command-line-and-api.md").read_text(encoding="utf-8")
    assert [name for name in tusp_core.__all__ if f"`{name}" not in manual] == []


def test_missing_qt_libraries_give_the_exact_install_line(monkeypatch):
    monkeypatch.setattr(system, "_loads", lambda library: "cursor" not in library and "icccm" not in library)
    monkeypatch.setattr(system.shutil, "which", lambda program: program == "apt-get")
    monkeypatch.setattr(system.sys, "platform", "linux")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    assert system.why_no_window().endswith("\n  sudo apt-get install -y libxcb-cursor0 libxcb-icccm4")


def test_the_launcher_prints_the_line_when_it_may_not_install(monkeypatch):
    launcher = runpy.run_path(str(ROOT / "packaging" / "launch.py"))
    monkeypatch.setattr("os.geteuid", lambda: 1000)
    monkeypatch.setattr("shutil.which", lambda program: program == "apt-get")
    with pytest.raises(SystemExit, match="sudo apt-get install -y libegl1"):
        launcher["install_system_packages"](["apt-get", "install", "-y", "libegl1"])
