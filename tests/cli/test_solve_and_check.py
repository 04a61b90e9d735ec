import json
import os
import pty
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.shared import BENCH, needs_shared, referee_objection
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import MatchPin, Plan, Project, read_plan, read_project, write_pins, write_plan, write_project
from tusp_core.cli import main
from tusp_core.formats.files import decode
from tusp_core.formats.samples import THESIS_EXAMPLE, sample_path

EXAMPLE = sample_path(THESIS_EXAMPLE)


@pytest.fixture
def tusp(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@needs_shared
def test_solve_then_check_with_robust_rail_files_and_pins(tusp, tmp_path):
    files, pins = (
        (BENCH / "example" / "location.json", BENCH / "example" / "scenario.json"),
        BENCH / "example" / "pins.json",
    )
    code, out, _ = tusp(
        "solve", *files, "--output", tmp_path / "plan.json", "--pins", pins, "--json", "--first-feasible"
    )
    summary = json.loads(out)
    assert (code, summary["feasible"], summary["conflicts"]) == (0, True, [])
    assert summary["moves"] == len(read_plan(tmp_path / "plan.json").moves)
    assert summary["evaluations"] > 0 < summary["seconds_to_feasible"]
    assert referee_objection(*files, read_plan(tmp_path / "plan.json")) is None
    assert tusp("check", *files, tmp_path / "plan.json", "--pins", pins)[0] == 0
    assert tusp("check", *files)[:2] == (
        0,
        "Nothing provably wrong: 3 units, 2 arrivals, 2 departures, 2 tasks, 5 tracks.\n",
    )


def test_a_project_stands_in_and_can_be_the_output(tusp, tmp_path):
    code, out, _ = tusp("solve", EXAMPLE, "--output", tmp_path / "solved.tusp")
    assert (code, out[:19]) == (0, "Valid plan: 8 moves")
    assert read_project(tmp_path / "solved.tusp").drawing == read_project(EXAMPLE).drawing
    assert tusp("check", tmp_path / "solved.tusp")[0] == 0


def test_the_same_seed_workers_and_iterations_give_the_same_file(tusp, tmp_path):
    for name in "ab":
        tusp("solve", EXAMPLE, "--seed", 5, "--workers", 3, "--iterations", 7000, "--output", tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_conflicts_give_exit_1_and_the_best_plan_is_written(tusp, tmp_path):
    write_pins([MatchPin("1", "201")], tmp_path / "pins.json")
    options = ("--pins", tmp_path / "pins.json", "--iterations", 5000, "--output", tmp_path / "plan.json")
    code, out, _ = tusp("solve", EXAMPLE, *options, "--json")
    assert (code, json.loads(out)["seconds_to_feasible"]) == (1, None)
    code, out, _ = tusp("check", EXAMPLE, tmp_path / "plan.json", "--json")
    assert code == 1
    assert json.loads(out)["conflicts"][0].keys() == {"kind", "time", "track", "units", "message"}


def test_start_from_repairs_a_plan(tusp, tmp_path, example):
    write_plan(Plan(example.plan.activities[:-1]), tmp_path / "plan.json")
    code, out, _ = tusp("solve", EXAMPLE, "--start-from", tmp_path / "plan.json")
    assert code == 0
    assert "7 of 7 moves kept" in out


@pytest.mark.parametrize("command", ["solve", "check"])
def test_no_matching_is_exit_3_naming_the_departure(tusp, tmp_path, command):
    scenario = day(ladder(200), arrival("a", 9000, unit("1")), departure("4711", 5000, "S-3"))
    write_project(Project("x", scenario), tmp_path / "x.tusp")
    code, out, err = tusp(command, tmp_path / "x.tusp", "--json")
    assert code == 3
    assert "departure 4711" in err
    assert "departure 4711" in json.loads(out)["impossible"][0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "missing.json", "other.json"], "missing.json: cannot be read"),
        (["solve", EXAMPLE, "--workers", "0"], "--workers"),
        (["solve", EXAMPLE, "--time-limit", "nan"], "time limit"),
        (["solve", EXAMPLE, "--output", "nowhere/plan.json"], "does not exist"),
        (["solve", EXAMPLE, EXAMPLE], "one file too many"),
        (["check", EXAMPLE, __file__], "line 1, column 1: not valid JSON"),
        (["check"], "Missing argument"),
    ],
)
def test_unusable_input_is_exit_2_with_one_message(tusp, arguments, words):
    code, out, err = tusp(*arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_the_output_never_overwrites_an_input(tusp, tmp_path, example):
    write_project(replace(example, plan=None), tmp_path / "day.json")
    assert tusp("solve", tmp_path / "day.json", "--output", tmp_path / "day.json")[0] == 2
    assert read_project(tmp_path / "day.json").scenario == example.scenario


def test_a_terminal_gets_a_progress_bar():
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "tusp_core.cli", "solve", EXAMPLE, "--iterations", "100000", "--json"]
    shown = b""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"}) as run:
        os.close(terminal)
        with suppress(OSError):  # which is how Linux says that the other side has closed
            while chunk := os.read(reader, 4096):
                shown += chunk
        assert json.load(run.stdout)["feasible"]
    os.close(reader)
    assert b"plans tried" in shown


def test_checking_imports_neither_numba_nor_qt():
    program = f"import sys; from tusp_core.cli import main; main(['check', {str(EXAMPLE)!r}]); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "networkx" in modules
    assert not {"numba", "PySide6"} & set(modules)


def test_csv_is_for_other_programs_unless_it_is_asked_for_excel(tmp_path):
    for command in (["export"], ["timetable", "export"]):
        arguments = [
            *command,
            str(Path(__file__).parents[1] / "samples" / "project-v1.tusp"),
            "--output",
            str(tmp_path / "table.csv"),
        ]
        assert main(arguments) == 0
        plain = (tmp_path / "table.csv").read_bytes().decode("utf-8-sig")
        assert main([*arguments, "--for-excel"]) == 0
        assert decode((tmp_path / "table.csv").read_bytes()) == f"sep=,\r\n{plain}"


def test_a_night_that_does_not_fit_points_to_concessions_and_gets_them(tmp_path, capsys):
    trains = [arrival("a", 1000, unit("1")), arrival("b", 1090, unit("2")), departure("c", 5000, "S-3", "S-3")]
    write_project(Project("Crowded", day(ladder(200, 200), *trains)), tmp_path / "night.tusp")
    night, plan = str(tmp_path / "night.tusp"), str(tmp_path / "plan.json")
    assert main(["solve", night]) == 3
    assert "--concede" in capsys.readouterr().err
    for arguments in (["solve", night, "--concede", "--iterations", "60000", "--output", plan], ["check", night, plan]):
        assert main([*arguments, "--json"]) == 1
        printed = json.loads(capsys.readouterr().out)
        assert (printed["feasible"], printed["drivable"], printed["price"]) == (False, True, 1)
        assert [(each["kind"], each["train"], each["seconds"]) for each in printed["concessions"]] == [
            ("held", "b", 60)
        ]
    assert main(["check", night, plan, "--walking", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["price"] is None


def test_solve_keeps_what_has_happened_in_a_project(tmp_path, example):
    now = example.plan.moves[3].start
    write_project(replace(example, now=now), tmp_path / "now.tusp")
    assert (
        main(["solve", str(tmp_path / "now.tusp"), "--iterations", "20000", "--output", str(tmp_path / "plan.json")])
        == 0
    )
    before, after = (
        [each for each in plan.activities if each.start < now]
        for plan in (example.plan, read_plan(tmp_path / "plan.json"))
    )
    assert before == after
