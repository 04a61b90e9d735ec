import json
import subprocess
import sys

import click
import pytest

from tusp_core import ImpossibleError, write_project
from tusp_core.cli import main, tusp
from tusp_core.cli.failures import report_failure


def test_the_help_imports_no_subcommand():
    program = "import sys; from tusp_core.cli import main; main(['--help']); print(*sys.modules)"
    words = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert {"solve", "timetable"} <= set(words)
    assert {word for word in words if word.startswith("tusp_")} == {"tusp_core", "tusp_core.cli"}


@pytest.mark.parametrize("name", tusp.commands)
def test_every_listed_subcommand_is_the_real_one(name, capsys):
    assert main([name, "--help"]) == 0
    usage = capsys.readouterr().out.splitlines()[0]
    assert usage.startswith(f"Usage: tusp {name} [OPTIONS] ")


def test_an_unknown_subcommand_is_refused(capsys):
    assert main(["options"]) == 2
    assert "No such command 'options'" in capsys.readouterr().err


def test_a_name_that_looks_like_a_pattern_is_taken_as_it_is_on_windows(example, tmp_path, monkeypatch):
    class Windows:
        name = "nt"
        environ = click.core.os.environ

    write_project(example, tmp_path / "night [2].tusp")
    (tmp_path / "night 2.tusp").write_text("what the pattern would match")
    monkeypatch.setattr(click.core, "os", Windows)
    monkeypatch.setattr(sys, "argv", ["tusp", "check", str(tmp_path / "night [2].tusp")])
    assert main() == 0


@pytest.mark.parametrize("can_concede", [False, True])
def test_an_impossible_day_points_to_conceding_only_if_that_helps(can_concede, capsys):
    error = ImpossibleError(["Too many trains."])
    error.can_concede = can_concede
    assert report_failure(error, as_json=True) == 3
    out, err = capsys.readouterr()
    assert ("tusp solve --concede" in err) == can_concede
    expected = {"drivable": False, "concessions": [], "price": None, "impossible": ["Too many trains."]}
    assert {key: json.loads(out)[key] for key in expected} == expected


def test_a_fault_of_the_program_is_not_hidden():
    with pytest.raises(ZeroDivisionError):
        report_failure(ZeroDivisionError(), as_json=False)
