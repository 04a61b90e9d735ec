"""Sharing out a plan's jobs among the drivers, with every time kept."""

import random
from dataclasses import replace

from hypothesis import given

from tests.solver.test_drivers import NIGHT, OUTLINE, messages, random_staff, ruled
from tests.support.kernel import scribe
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, overloaded_site
from tests.support.sites import solved
from tusp_core import Plan, Service, check_plan
from tusp_core.editing.staffing import driver_pins, try_driver_counts, with_drivers_afresh
from tusp_core.model import DailyHours, Driver


def unnamed(plan):
    return Plan(tuple(each if isinstance(each, Service) else replace(each, driver=None) for each in plan.activities))


def drivers_of(plan):
    return [move.driver for move in plan.moves]


def test_it_looks_ahead_to_a_job_that_only_one_driver_can_do():
    night = ruled(NIGHT, walking=True, drivers=2, roster=(Driver(), Driver(shift=DailyHours(0, 1200))))
    plan = with_drivers_afresh(night, unnamed(scribe(NIGHT, OUTLINE).plan()))
    assert (drivers_of(plan), messages(night, plan)) == ([2, 1, 1, 1], [])


def test_others_make_way_for_a_pin_but_not_in_the_past():
    night = ruled(NIGHT, walking=True, drivers=2)
    plan = with_drivers_afresh(night, scribe(NIGHT, OUTLINE).plan())
    first, second, *_ = drivers_of(plan)
    pins = driver_pins(plan.moves[1], first)
    assert drivers_of(with_drivers_afresh(night, plan, pins))[:2] == [second, first]
    assert drivers_of(with_drivers_afresh(night, plan, pins, fixed_before=1100))[:2] == [first, first]


def test_own_crews_free_the_drivers():
    assert drivers_of(with_drivers_afresh(ruled(NIGHT, own_crews=True), scribe(NIGHT, OUTLINE).plan())) == [None] * 4


def test_a_plan_that_can_be_driven_keeps_its_drivers_and_finds_some_again(tmp_path):
    tried = []

    @examples(12)
    @given(SEEDS)
    def holds(seed):
        scenario = random_staff(overloaded_site(tmp_path, seed)[2], random.Random(seed))
        report = solved(scenario, 3000, concede=True).report
        if report.drivable:
            tried.append(seed)
            assert with_drivers_afresh(scenario, report.plan) == report.plan
            assert check_plan(scenario, with_drivers_afresh(scenario, unnamed(report.plan))).price == report.price

    holds()
    assert tried


def test_the_drivers_who_have_worked_already_are_counted():
    night = ruled(NIGHT, walking=True, drivers=2)
    plan = solved(night).plan
    answers = list(try_driver_counts(night, start_from=plan, fixed_before=2000))
    assert [(each.drivers, each.report.plan) for each in answers] == [(2, plan)]
