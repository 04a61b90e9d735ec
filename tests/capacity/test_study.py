import json
import multiprocessing
import subprocess
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import psutil
import pytest
from distributed import LocalCluster

from tusp_core.capacity.findings import Findings, Point
from tusp_core.capacity.runner import run_study, run_trial
from tusp_core.capacity.study import Case, Outcome, Study, Trial
from tusp_core.capacity.traffic import THESIS_TRAFFIC, TaskChance
from tusp_core.capacity.workers import dask_cluster, local_processes
from tusp_core.cli import main
from tusp_core.formats.samples import KLEINE_BINCKHORST, sample_path
from tusp_core.formats.study_file import read_study, write_study
from tusp_core.solver.search import load_kernel

SITE = str(sample_path(KLEINE_BINCKHORST))


@pytest.fixture
def study(binckhorst):
    load_kernel()  # or every worker would wait for the first to compile it
    return Study((Case.of(binckhorst),), sizes=(4, 8), days=6, time_limit=30)


def outcomes(solved_by_size, days=10):
    return [
        Outcome(Trial(0, units, day), day < solved, 1.0)
        for units, solved in solved_by_size.items()
        for day in range(days)
    ]


def test_the_band_is_wilsons_interval():
    assert Point(1, tuple(outcomes({1: 9}))).band == pytest.approx((0.5958, 0.9821), abs=1e-4)
    assert Point(1, tuple(outcomes({1: 0}))).band == pytest.approx((0, 0.2775), abs=1e-4)


def test_capacity_ends_at_the_first_size_that_falls_short(study):
    study, done = replace(study, sizes=(4, 8, 12, 16), days=10), outcomes({4: 10, 8: 9, 12: 7, 16: 10})
    findings = Findings(study, done)
    assert findings.curves[0].capacity.units == 8
    assert {(trial.units, trial.day) for trial in findings.open_trials} == {(12, 7), (12, 8), (12, 9)}
    assert "at least 16 units" in Findings(replace(study, reliability=0.7), done).curves[0].verdict


def test_a_relief_binds_only_if_it_beats_another_search(study):
    study, done = replace(study, sizes=(4,), days=10), outcomes({4: 5})

    def verdict(*helping):
        eased = [Outcome(trial, trial.relief in helping, 1.0) for trial in Findings(study, done).open_trials]
        return Findings(study, done + eased).curves[0].verdict

    assert "Bound by track length." in verdict("length")
    assert "Bound by the time limit." in verdict("length", "retry")
    assert "No single change" in verdict()


def test_a_slow_wash_is_found_to_bind(study):
    fleet = (replace(THESIS_TRAFFIC.fleet[0], tasks=(TaskChance("washing", 4 * 3600, 1.0),)),)
    traffic = replace(THESIS_TRAFFIC, fleet=fleet, shifts=THESIS_TRAFFIC.shifts[1:], train_sizes=(1.0,))
    findings = run_study(Findings(replace(study, traffic=traffic, sizes=(1, 4), days=2)), local_processes, id)
    (curve,) = findings.curves
    assert (curve.capacity.units, curve.points[1].impossible) == (1, 2)
    assert [words.split()[0] for words in curve.bottlenecks] == ["washing"]


def test_a_lost_process_loses_no_result(study):
    def kill_one(findings):
        if not killed:
            killed.append(multiprocessing.active_children()[0])
            killed[0].kill()

    killed = []
    findings = run_study(Findings(study), partial(local_processes, 1), kill_one)
    assert [point.solved for point in findings.curves[0].points] == [6, 6]


def test_dask_gives_the_same_results_and_survives_a_lost_worker(study):
    def kill_one(findings):
        if not killed:
            killed.append(psutil.Process(cluster.workers[0].pid))
            killed[0].kill()

    killed = []
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        findings = run_study(Findings(study), partial(dask_cluster, cluster.scheduler_address), kill_one)
    moves = {trial: outcome.moves for trial, outcome in findings.outcomes.items()}
    assert moves == {trial: run_trial(study, trial).moves for trial in study.sweep}


def test_a_killed_study_leaves_no_workers_and_resumes(study, tmp_path, capsys):
    path = tmp_path / "study.json"
    arguments = ["capacity", SITE, "--units", "4,8", "--days", "500", "--output", str(path)]
    with subprocess.Popen([sys.executable, "-m", "tusp_core.cli", *arguments]) as process:
        while process.poll() is None and not (path.exists() and read_study(path).outcomes):
            time.sleep(0.05)
        workers = psutil.Process(process.pid).children()
        process.kill()
    while any(worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE for worker in workers):
        time.sleep(0.05)
    before = read_study(path).outcomes
    days = max(trial.day for trial in before) + 3

    assert main(["capacity", str(path), "--days", str(days), "--json"]) == 0
    (case,) = json.loads(capsys.readouterr().out)["cases"]
    assert (case["capacity"], [point["solved"] for point in case["points"]]) == (8, [days, days])
    assert before.items() < read_study(path).outcomes.items()


def test_another_study_is_not_overwritten(study, tmp_path, capsys):
    write_study(Findings(study), tmp_path / "study.json")
    assert main(["capacity", SITE, "--seed", "5", "--output", str(tmp_path / "study.json")]) == 2
    assert "name a new file" in capsys.readouterr().err
    assert read_study(tmp_path / "study.json").study == study


def test_a_version_1_study_opens_whole(tmp_path):
    sample = Path(__file__).parents[1] / "samples" / "study-v1.json"
    findings = read_study(sample)
    write_study(findings, tmp_path / "again.json")
    assert [len(curve.points) for curve in findings.curves] == [2, 2]
    again = read_study(tmp_path / "again.json")
    assert (again.study, again.outcomes) == (findings.study, findings.outcomes)
    assert len(again.outcomes) == len(json.loads(sample.read_text())["outcomes"])
    assert not again.study.in_depth
