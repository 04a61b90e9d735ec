import json
from dataclasses import replace

import pytest

from tests.support.shared import PUBLIC
from tusp_core import Settings, read_project, solve
from tusp_core.capacity.account import Account
from tusp_core.capacity.assumptions import assumptions
from tusp_core.capacity.findings import Findings
from tusp_core.capacity.generator import generate_day
from tusp_core.capacity.own_traffic import sizes_for, traffic_of, units_a_day
from tusp_core.capacity.reliefs import CONCEDE, relieved
from tusp_core.capacity.runner import run_trial
from tusp_core.capacity.study import Case, Outcome, Study, Trial
from tusp_core.capacity.traffic import HOUR, THESIS_TRAFFIC, Shift, TaskChance
from tusp_core.cli import main
from tusp_core.formats.samples import KLEINE_BINCKHORST, sample_path
from tusp_core.formats.study_file import read_study, write_study
from tusp_core.model import ConcessionKind

ASHCOMBE = PUBLIC.parent / "sheets" / "site.tusp"


def own_study(project):
    traffic = traffic_of(project.scenario)
    return Study((Case.of(project),), traffic, sizes_for(project.scenario, traffic), in_depth=True)


@pytest.mark.skipif(not ASHCOMBE.exists(), reason="needs the shared material")
def test_a_depot_handles_at_least_the_units_that_it_plans():
    study = own_study(read_project(ASHCOMBE))
    assert study.sizes[0] < 5 < 20 < study.sizes[-1]
    text = " ".join(assumptions(study))
    assert "Of the trains, 31% are single units and 69% are pairs." in text
    assert "Units arrive between 20:47 and 01:10 and leave between 04:53 and 06:52." in text
    study = replace(study, sizes=tuple(size for size in study.sizes if size <= 11))
    settings = Settings(iterations=1_000_000, first_feasible=True, workers=1)
    outcomes = [Outcome(trial, solve(study.project(trial).scenario, settings).feasible, 0) for trial in study.sweep]
    assert Findings(study, outcomes).curves[0].capacity.units == 11


@pytest.mark.parametrize("days", [1, 4])
def test_the_traffic_of_a_generated_timetable_is_found_again(binckhorst, days):
    site = binckhorst.scenario
    scenario = generate_day(site, site.gateways, 40, 1, days=days)
    traffic = traffic_of(scenario)
    assert units_a_day(scenario.timetable) == 40
    assert 40 in sizes_for(scenario, traffic)
    assert sizes_for(scenario, traffic)[0] <= 10
    assert sum(shift.share for shift in traffic.shifts) == pytest.approx(1)
    assert all(shift.last_arrival < shift.first_departure for shift in traffic.shifts)
    assert max(shift.share for shift in traffic.shifts) == pytest.approx(0.78, abs=0.1)


def test_units_of_one_coupling_group_run_together(binckhorst):
    fleet = tuple(replace(kind, subtype=replace(kind.subtype, group="any")) for kind in THESIS_TRAFFIC.fleet)
    site = binckhorst.scenario
    day = generate_day(site, site.gateways, 40, 0, traffic=replace(THESIS_TRAFFIC, fleet=fleet))
    assert any(len({unit.subtype[:3] for unit in train.units}) > 1 for train in day.timetable.arrivals)


def test_one_more_train_at_a_time_eases_only_the_places_of_its_task(binckhorst):
    before = binckhorst.scenario
    after = relieved(before, "place:washing")
    for old, new in zip(before.yard.facilities, after.yard.facilities, strict=True):
        assert new.capacity - old.capacity == (1 if "washing" in old.tasks else 0)


def test_a_day_that_cannot_fit_is_priced(binckhorst):
    fleet = (replace(THESIS_TRAFFIC.fleet[0], tasks=(TaskChance("washing", 20 * 3600, 1.0),)),)
    study = Study((Case.of(binckhorst),), replace(THESIS_TRAFFIC, fleet=fleet), time_limit=0.3)
    outcome = run_trial(study, Trial(0, 1, 0, CONCEDE))
    assert not outcome.solved
    assert outcome.price >= 30
    assert outcome.given_up


def test_the_account_claims_no_more_than_was_tried(binckhorst, tmp_path):
    study = Study((replace(Case.of(binckhorst), name="Site"),), sizes=(8, 12), in_depth=True)

    def account(*, impossible):
        swept = [
            Outcome(
                each, each.units == 8 or each.day > 3, 1, impossible=impossible and each.units == 12 and each.day <= 3
            )
            for each in study.sweep
        ]
        skipped = ((ConcessionKind.SKIPPED, 2),)
        further = [
            Outcome(trial, trial.relief == "place:washing", 1, price=60.0 + trial.day, given_up=skipped)
            for trial in Findings(study, swept).open_trials
        ]
        write_study(Findings(study, swept + further), tmp_path / "study.json")
        return Account(study, read_study(tmp_path / "study.json").curves[0])

    proven = account(impossible=True)
    assert proven.headline == "Site: 8 units a day"
    assert (
        "With 12 units, 6 of the 10 days tried got a valid plan. The sizes in between were not tried." in proven.answer
    )
    assert proven.certainty[-1].endswith("a longer search would not help.")
    assert account(impossible=False).certainty[-1].endswith("a longer search might.")
    assert proven.reliefs[0][0].startswith("One more train at a time at")
    assert proven.reliefs[0][1] == "4 of 4"
    assert proven.costs[0].endswith("3 of them cost 60 to 62 points; for example 2 tasks skipped.")


def test_the_answer_says_when_its_trains_run_on_beyond_the_hours_assumed(binckhorst):
    night = Shift(1, 20 * HOUR, 24 * HOUR, 29 * HOUR, 30 * HOUR)
    traffic = replace(THESIS_TRAFFIC, train_sizes=(1,), shifts=(night,), headway=600)

    def answer(units):
        study = Study((Case.of(binckhorst),), traffic, (units,), days=2)
        return Account(study, Findings(study, [Outcome(trial, True, 1) for trial in study.sweep]).curves[0]).answer

    assert "10 min apart, departures go on until about 06:30 instead of 06:00." in answer(10)
    assert "go on until" not in answer(7)


@pytest.mark.parametrize(("turned_away", "words"), [(4, "cost 600 points"), (12, "no usable plan was found in time")])
def test_turning_every_unit_away_is_not_given_as_the_cost_of_a_size(binckhorst, turned_away, words):
    study = Study((Case.of(binckhorst),), sizes=(8, 12), days=1, find_bottleneck=False, in_depth=True)
    swept = [Outcome(trial, trial.units == 8, 1) for trial in study.sweep]
    [trial] = Findings(study, swept).open_trials
    given_up = ((ConcessionKind.TURNED_AWAY, turned_away),)
    priced = Outcome(trial, False, 1, price=150.0 * turned_away, given_up=given_up)
    assert words in Account(study, Findings(study, [*swept, priced]).curves[0]).costs[0]


def test_the_command_takes_the_sites_own_traffic_only_when_asked(tmp_path, capsys):
    site = sample_path(KLEINE_BINCKHORST)
    for name, flags in (("usual", []), ("own", ["--own-traffic", "--in-depth"])):
        options = ["--units", "1", "--days", "1", "--workers", "1", "--time-limit", "60", "--json", *flags]
        assert main(["capacity", str(site), "--output", str(tmp_path / name), *options]) == 0
        assert json.loads(capsys.readouterr().out)["complete"]
    usual, own = (read_study(tmp_path / name).study for name in ("usual", "own"))
    assert (usual.traffic, usual.in_depth) == (THESIS_TRAFFIC, False)
    assert (own.traffic, own.in_depth) == (traffic_of(read_project(site).scenario), True)


def test_the_account_says_when_a_larger_size_passes_after_all(binckhorst):
    study = Study((Case.of(binckhorst),), sizes=(4, 8, 12))
    findings = Findings(study, [Outcome(trial, trial.units != 8, 1) for trial in study.sweep])
    assert "Yet 12 units did pass" in Account(study, findings.curves[0]).answer
