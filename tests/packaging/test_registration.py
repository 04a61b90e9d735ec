import shutil
import sys

import click
import pytest
from click.testing import CliRunner
from tusp_bundle import freedesktop, windows
from tusp_bundle.registration import registration_options

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="registers with a Linux desktop")


@pytest.fixture
def run(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    command = click.Command("tusp-gui", params=registration_options(), callback=lambda: click.echo("window"))
    return lambda *arguments: CliRunner().invoke(command, arguments)


@linux_only
def test_registering_can_be_undone(run, tmp_path):
    files = [tmp_path / name for name in (freedesktop.DESKTOP_ENTRY, freedesktop.MIME_PACKAGE, freedesktop.ICON)]
    result = run("--register")
    assert result.exit_code == 0
    assert "window" not in result.output
    assert all(file.exists() for file in files)
    assert f'Exec="{sys.executable}" %f\n' in files[0].read_text()
    assert run("--unregister").exit_code == run("--unregister").exit_code == 0
    assert not any(file.exists() for file in files)


@pytest.mark.skipif(not shutil.which("update-mime-database"), reason="needs shared-mime-info")
@linux_only
def test_the_desktop_learns_the_file_type(run, tmp_path):
    run("--register")
    assert "application/x-tusp-project:*.tusp" in (tmp_path / "mime" / "globs2").read_text()


@linux_only
def test_a_missing_indexer_is_named_with_its_package(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "install desktop-file-utils" in run("--register").output


@linux_only
def test_a_folder_that_cannot_be_written_gives_a_message(run, tmp_path):
    (tmp_path / "applications").touch()
    result = run("--register")
    assert result.exit_code == 1
    assert "--register failed" in result.output


def test_without_an_option_the_window_opens(run):
    assert run().output == "window\n"


def test_special_characters_in_the_path_are_escaped():
    assert freedesktop.exec_argument(r'/my apps/$1 "a" 5%\x') == r'"/my apps/\\$1 \\"a\\" 5%%\\\\x"'


def test_windows_opens_a_project_with_the_program():
    values = windows.registry_values(r"C:\My Apps\tusp-gui.exe")
    project_class = values[r"Software\Classes\.tusp"]
    assert values[rf"Software\Classes\{project_class}\shell\open\command"] == r'"C:\My Apps\tusp-gui.exe" "%1"'
