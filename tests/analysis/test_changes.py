from dataclasses import replace

import pytest

from tusp_core import ParkPin, Plan, Service, check_plan
from tusp_core.analysis.changes import ChangeKind, changes, move_tally
from tusp_core.analysis.summary import improvement, involved_pins
from tusp_core.editing.staffing import with_drivers
from tusp_core.model import MatchPin, Step


@pytest.fixture(scope="module")
def report(example):
    return check_plan(example.scenario, example.plan)


def edited(report, old, *new):
    activities = [each for each in report.plan.activities if each != old]
    return check_plan(report.scenario, Plan((*activities, *new)))


def messages(before, after):
    return [change.message for change in changes(before, after)]


def shunt(report):
    return next(move for move in report.plan.moves if move.start == 43_620)


def test_a_shift_or_a_loss_of_any_activity_is_listed(report):
    for activity in report.plan.activities:
        later = replace(activity, start=activity.start + 1, end=activity.end + 1)
        assert later in [change.activity for change in changes(report, edited(report, activity, later))]
        assert any(words.startswith("Dropped: ") for words in messages(report, edited(report, activity)))
        assert any(words.startswith("New at ") for words in messages(edited(report, activity), report))


def test_a_time_does_not_run_into_a_track_name(report):
    move = shunt(report)
    later = edited(report, move, replace(move, start=move.start + 600, end=move.end + 600))
    assert "The move of 1 to track 4 starts at 12:17, which is 10 min later." in messages(report, later)


def test_another_route_is_a_change_and_not_a_kept_move(report):
    move = shunt(report)
    after = edited(report, move, replace(move, path=(move.path[0], Step("3"), *move.path[1:])))
    assert ChangeKind.REROUTED in [change.kind for change in changes(report, after)]
    assert move_tally(report.plan, after.plan) == "7 of 8 moves kept and 1 with another route or train"
    assert move_tally(edited(report, move).plan, report.plan) == "7 of 7 moves kept and 1 added"


def test_another_place_for_a_service_is_listed(report):
    service = next(each for each in report.plan.activities if isinstance(each, Service))
    found = changes(report, edited(report, service, replace(service, track="4")))
    assert [change.kind for change in found if change.activity] == [ChangeKind.SERVICE]


def test_another_driver_is_listed(report):
    scenario = replace(report.scenario, rules=replace(report.scenario.rules, drivers=2))
    before = check_plan(scenario, with_drivers(report))
    move = shunt(before)
    assert messages(before, edited(before, move, replace(move, driver=2))) == [
        "Driver 2 takes over the move of 1 to track 4 from driver 1."
    ]


def test_an_improvement_is_put_in_figures(report):
    assert improvement(report, report).startswith("Nothing better was found")
    words = improvement(edited(report, shunt(report)), report)
    assert words.startswith("Better: conflicts from ")
    assert "In exchange: moves from 7 to 8" in words


def test_only_the_pins_at_a_conflict_are_flagged(report):
    yard = report.scenario.yard
    parts = tuple(replace(part, length=10.0) if part.name == "4" else part for part in yard.parts)
    there, elsewhere = ParkPin("1", "4", 43_800, 44_000), ParkPin("1", "2", 47_000, 48_000)
    pins = [there, elsewhere, MatchPin("1", "202")]
    shortened = check_plan(replace(report.scenario, yard=replace(yard, parts=parts)), report.plan, pins)
    only_length = replace(
        shortened, conflicts=tuple(each for each in shortened.conflicts if each.kind == "track_length")
    )
    assert involved_pins(only_length, pins) == [there]
