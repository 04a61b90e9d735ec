"""Files that are held and workers that die, simulated without any search."""

from concurrent.futures import Executor, Future
from contextlib import nullcontext
from functools import partial
from types import SimpleNamespace

import distributed
import pytest

from tests.support.held_files import hold
from tusp_core import Case, Findings, InputError, Study, read_study, write_study
from tusp_core.capacity import runner, workers
from tusp_core.capacity.study import Outcome
from tusp_core.cli import capacity, main
from tusp_core.formats.samples import KLEINE_BINCKHORST, sample_path


class SolvesAtOnce(Executor):
    """Its first days end in the given errors."""

    def __init__(self, errors=()):
        self.errors = list(errors)

    def submit(self, _function, _study, trial):
        future = Future()
        if self.errors:
            future.set_exception(self.errors.pop())
        else:
            future.set_result(Outcome(trial, solved=True, seconds=1.0))
        return future


@pytest.fixture
def begun(binckhorst, monkeypatch):
    monkeypatch.setattr(runner, "_MOST_SUBMITTED", 1)  # so that outcomes come one by one
    return Findings(Study((Case.of(binckhorst),), sizes=(4,), days=3))


def instant_workers(_count=None):
    return nullcontext(SolvesAtOnce())


@pytest.mark.parametrize("failed_saves", [1, 3])
def test_a_study_goes_on_while_its_file_is_held(begun, tmp_path, monkeypatch, failed_saves):
    path = tmp_path / "study.json"
    hold(monkeypatch, path, times=9 * failed_saves)
    findings = runner.run_study(begun, instant_workers, partial(write_study, path=path))
    assert len(findings.outcomes) == 3
    assert read_study(path).outcomes == findings.outcomes


def test_the_command_writes_beside_a_file_that_is_held_to_the_end(tmp_path, monkeypatch, capsys):
    hold(monkeypatch, tmp_path / "study.json", times=1000)
    monkeypatch.setattr(capacity, "local_processes", instant_workers)
    options = ["--units", "4", "--days", "3", "--output", str(tmp_path / "study.json")]
    assert main(["capacity", str(sample_path(KLEINE_BINCKHORST)), *options]) == 0
    assert len(read_study(tmp_path / "study (2).json").outcomes) == 3
    assert "study.json is in use by another program" in capsys.readouterr().err


def cluster_that_loses_workers(monkeypatch, times):
    executor = SolvesAtOnce([distributed.KilledWorker("day", SimpleNamespace(address="a worker"), 3)] * times)

    class Client(nullcontext):
        def __init__(self, _address, **_options):
            super().__init__()

        def get_executor(self, **_options):
            return executor

    monkeypatch.setattr(distributed, "Client", Client)
    return partial(workers.dask_cluster, "simulated")


def test_a_day_that_dask_gives_up_is_solved_again(begun, monkeypatch):
    findings = runner.run_study(begun, cluster_that_loses_workers(monkeypatch, times=2), id)
    assert len(findings.outcomes) == 3


def test_a_day_that_kills_every_worker_ends_in_a_message(begun, monkeypatch):
    with pytest.raises(InputError, match="the workers keep stopping"):
        runner.run_study(begun, cluster_that_loses_workers(monkeypatch, times=100), id)


@pytest.mark.parametrize(("platform", "expected"), [("win32", [61, 61, 8]), ("linux", [128, 100, 8])])
def test_windows_gets_no_more_processes_than_it_allows(monkeypatch, platform, expected):
    counts = []

    def pool(count, *_):
        counts.append(count)
        return nullcontext()

    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "available_cores", lambda: 128)
    monkeypatch.setattr(workers, "ProcessPoolExecutor", pool)
    for wanted in (None, 100, 8):
        with workers.local_processes(wanted):
            pass
    assert counts == expected
