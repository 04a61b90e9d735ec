"""The checker tells concessions from physical faults, and prices them."""

from dataclasses import replace

import pytest

from tests.support.kernel import come, go, scribe
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import ConcessionKind as Kind
from tusp_core import ConflictKind, InputError, MatchPin, Plan, check_plan
from tusp_core.analysis.summary import headline
from tusp_core.editing import rulings
from tusp_core.model import Facility, Position, Prices, RemainingTrain, StandingTrain, Task, TaskTerms, TrainTerms, Unit

YARD = ladder(300, 300, facilities=[Facility("p", "Platform", ("2",), ("cleaning",))])
COMING = [arrival("a", 1000, unit("1", cleaning=600), unit("2", "S-4")), arrival("b", 1060, unit("3"))]
GOING = [departure("c", 5000, "S-3"), departure("d", 5060, "S-3", "S-4")]
NIGHT = day(YARD, *COMING, *GOING)
WHOLE = [come("a", 1000, "12", "1"), come("b", 1060, "3", "2"), go("c", 5000, "3"), go("d", 5060, "1", "2")]
SHORT = [come("a", 1000, "2", "1"), go("d", 5060, "2")]


def plan_of(outline, scenario=NIGHT):
    return scribe(scenario, outline, conceding=True).plan()


def listed(report):
    return [(each.kind, each.subject, each.price) for each in report.concessions]


def test_delays_and_a_skipped_task_have_their_prices():
    report = check_plan(NIGHT, plan_of(WHOLE))
    assert listed(report) == [(Kind.HELD, "b", 1.5), (Kind.LATE, "d", 4.5), (Kind.SKIPPED, "1", 30)]
    assert (report.valid, report.drivable, report.price) == (False, True, 36)
    assert headline(report) == "Can be driven · 1 train held (2 min) · 1 train late (2 min) · 1 cleaning skipped"
    assert (
        report.concessions[0].message
        == "Arrival b, due at 00:17:40, waits outside for 1 min 30 s and comes in at 00:19:10."
    )


def test_a_unit_that_is_turned_away_does_not_pay_for_its_tasks():
    report = check_plan(NIGHT, plan_of(SHORT))
    assert listed(report) == [
        (Kind.TURNED_AWAY, "1", 150),
        (Kind.TURNED_AWAY, "3", 150),
        (Kind.UNFILLED, "c", 150),
        (Kind.UNFILLED, "d", 150),
    ]
    assert report.matching == {"2": ("d", 1)}
    assert headline(report) == "Can be driven · 2 units turned away · 1 train short · 1 train cancelled"


def test_the_empty_plan_gives_up_everything():
    assert check_plan(NIGHT, Plan()).price == 900


def test_a_valid_plan_has_price_0(example):
    report = check_plan(example.scenario, example.plan)
    assert (report.drivable, report.price, report.concessions) == (True, 0, ())


def test_nothing_physical_is_conceded():
    report = check_plan(replace(NIGHT, yard=ladder(100, 300)), plan_of(WHOLE))
    assert [fault.kind for fault in report.faults] == [ConflictKind.TRACK_LENGTH]
    assert (report.drivable, report.price) == (False, None)


def test_no_pin_is_conceded():
    assert not check_plan(NIGHT, plan_of(SHORT), [MatchPin("3", "c")]).drivable


def test_a_pin_picks_its_position_in_a_short_train():
    night = day(YARD, arrival("a", 1000, unit("1")), arrival("b", 2000, unit("2")), departure("c", 5000, "S-3", "S-3"))
    plan = plan_of([come("a", 1000, "1", "1"), go("c", 5000, "1")], night)
    assert check_plan(night, plan, [MatchPin("1", "c", 1)]).price == 300


def test_a_train_is_not_early_and_does_not_overtake_a_held_one():
    plan = plan_of(WHOLE)
    early = day(YARD, replace(COMING[0], time=1001), COMING[1], *GOING)
    assert [fault.kind for fault in check_plan(early, plan).faults] == [ConflictKind.ARRIVAL_TIME]
    overtaken = day(YARD, COMING[0], replace(COMING[1], time=900), *GOING)
    (fault,) = check_plan(overtaken, plan).faults
    assert (
        fault.message
        == "Arrival a cannot come in at 00:16:40: arrival b waits in front of it at gateway G until 00:19:10."
    )


def test_the_site_sets_the_prices():
    prices = Prices(held_minute=2, late_minute=10, skipped_task=5)
    night = replace(NIGHT, rules=replace(NIGHT.rules, prices=prices))
    assert check_plan(night, plan_of(WHOLE)).price == 3 + 15 + 5


@pytest.mark.parametrize(
    ("task", "terms", "price"),
    [
        (Task("cleaning", 600), TaskTerms("cleaning", price=50), 56),
        (Task("cleaning", 600, price=7), TaskTerms("cleaning", price=50), 13),
        (Task("cleaning", 600, essential=True), TaskTerms("washing"), None),
        (Task("cleaning", 600), TaskTerms("cleaning", essential=True), None),
    ],
)
def test_a_task_has_its_own_terms(task, terms, price):
    night = day(YARD, arrival("a", 1000, Unit("1", "S-3", (task,)), unit("2", "S-4")), COMING[1], *GOING)
    night = replace(night, rules=replace(night.rules, prices=Prices(tasks=(terms,))))
    assert check_plan(night, plan_of(WHOLE)).price == price


@pytest.mark.parametrize(
    ("terms", "whole", "short"),
    [
        (TrainTerms(minute_price=10), 46.5, 600),
        (TrainTerms(unit_price=400), 36, 850),
        (TrainTerms(essential=True), None, None),
    ],
)
def test_a_train_has_its_own_terms(terms, whole, short):
    night = day(YARD, *COMING, GOING[0], replace(GOING[1], terms=terms))
    assert [check_plan(night, plan_of(outline)).price for outline in (WHOLE, SHORT)] == [whole, short]


def test_a_price_is_a_number_from_0_up():
    with pytest.raises(InputError, match="the price of a skipped task"):
        Prices(skipped_task=-1)


def test_an_accepted_concession_keeps_its_price_and_holds_up_to_its_amount():
    plan = plan_of(WHOLE)
    agreed = rulings.accept(NIGHT, check_plan(NIGHT, plan).concessions)
    report = check_plan(agreed, plan)
    assert (report.settled, report.price) == (True, 36)
    assert headline(report) == "Can be driven · 3 concessions accepted"
    longer = replace(agreed.timetable, arrivals=(COMING[0], replace(COMING[1], time=1059)))
    assert [each.subject for each in check_plan(replace(agreed, timetable=longer), plan).open_concessions] == ["b"]


def test_a_forbidden_concession_is_a_fault_until_the_ruling_is_withdrawn():
    plan = plan_of(WHOLE)
    strict = rulings.forbid(NIGHT, check_plan(NIGHT, plan).concessions[-1:])
    (fault,) = check_plan(strict, plan).faults
    assert fault.message == "1 goes into departure d at 01:24:20 without its cleaning; that may not be given up."
    assert rulings.withdraw(strict, rulings.refusals(strict)) == NIGHT


def test_only_a_unit_that_stood_there_is_left_over():
    standing = day(YARD, standing=[StandingTrain("s", "1", (unit("9", cleaning=60),))])
    assert listed(check_plan(standing, Plan())) == [(Kind.LEFT_OVER, "9", 150), (Kind.SKIPPED, "9", 30)]
    assert not check_plan(NIGHT, Plan(plan_of(SHORT).activities[:1])).drivable


def test_a_train_may_remain_short():
    remaining = RemainingTrain("r", "1", (Position("S-4"), Position("S-3")))
    night = day(YARD, standing=[StandingTrain("s", "1", (unit("9"),))], remaining=[remaining])
    (concession,) = check_plan(night, Plan()).concessions
    assert (concession.kind, concession.positions) == (Kind.UNFILLED, (0,))
