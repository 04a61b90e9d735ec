"""Drivers who walk, keep hours and are pinned; and trains with their own crews."""

import random
from dataclasses import replace

import pytest
from hypothesis import assume, given

from benchmarks.days import generated
from tests.support.kernel import come, go, scribe, shunt, walk
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, overloaded_site, random_site
from tests.support.shared import needs_shared, referee_price, suits_the_referee
from tests.support.sites import arrival, day, departure, ladder, solved, unit
from tusp_core import ConflictKind, Plan, check_plan, diagnose
from tusp_core.editing.staffing import try_driver_counts, with_drivers_afresh
from tusp_core.model import DailyHours, Driver, DriverPin, Purpose, Walk

TRAINS = [arrival("a", 1000, unit("1")), arrival("b", 1300, unit("2", "S-4"))]
NIGHT = day(ladder(200, 200), *TRAINS, departure("c", 5000, "S-3"), departure("d", 6000, "S-4"))
OUTLINE = [come("a", 1000, "1", "1"), come("b", 1300, "2", "2"), go("c", 5000, "1"), go("d", 6000, "2")]


def ruled(scenario, **rules):
    return replace(scenario, rules=replace(scenario.rules, **rules))


def messages(scenario, plan, pins=()):
    return [conflict.message for conflict in check_plan(scenario, plan, pins).conflicts]


@pytest.fixture
def plan():
    return scribe(NIGHT, OUTLINE).plan()


def test_a_walk_runs_from_the_middle_of_one_track_to_the_middle_of_the_other():
    walking = NIGHT.yard.walking
    assert [walking.seconds("1", track) for track in ("1", "2", "G")] == [
        0,
        (100 + 30 + 100) / 1.25,
        (100 + 30 + 150) / 1.25,
    ]


def test_a_listed_walk_holds_both_ways_unless_the_way_back_is_listed():
    walking = replace(NIGHT.yard, walks=(Walk("1", "2", 5), Walk("1", "G", 7), Walk("G", "1", 9))).walking
    assert [walking.seconds(*way) for way in ("12", "21", "1G", "G1")] == [5, 5, 7, 9]


def test_a_driver_must_reach_the_next_job(plan):
    assert [move.driver for move in plan.moves] == [1] * 4
    assert messages(ruled(NIGHT, walking=True), plan) == [
        "The move of 2 at 00:21:40 needs driver 1, who is on track 1 at 00:19:10, "
        "and has 2 min 30 s for a walk of 3 min 44 s to track G."
    ]
    assert [move.driver for move in solved(ruled(NIGHT, walking=True, drivers=2)).plan.moves[:2]] == [1, 2]
    assert solved(ruled(NIGHT, walking=True), concede=True).price == pytest.approx(74 / 60)


def test_a_plan_for_walking_drivers_names_them(plan):
    unnamed = Plan(tuple(replace(move, driver=None) for move in plan.moves))
    assert messages(NIGHT, unnamed) == []
    assert messages(ruled(NIGHT, walking=True, drivers=2), unnamed) == [
        "The plan names no driver for the move of 1 at 00:16:40, nor for 3 later jobs."
    ]


def test_a_driver_that_the_site_does_not_have_is_a_conflict(plan):
    other = Plan((replace(plan.moves[0], driver=2), *plan.moves[1:]))
    assert messages(NIGHT, other) == ["The move of 1 at 00:16:40 is given to driver 2, but the site has 1 driver."]


def test_shifts_and_breaks_are_kept(plan):
    early = Driver("Early", DailyHours(23 * 3600, 3600), DailyHours(1200, 1500))
    assert messages(ruled(NIGHT, roster=(early,)), plan) == [
        "The move of 2 at 00:21:40 needs Early, who has a break from 00:20 to 00:25.",
        "The move of 1 at 01:20:50 needs Early, who is only on duty from 23:00 to 01:00.",
        "The move of 2 at 01:37:30 needs Early, who is only on duty from 23:00 to 01:00.",
    ]
    result = solved(ruled(NIGHT, drivers=2, roster=(early, Driver("Late", DailyHours(1200, 8000)))))
    assert (result.feasible, [move.driver for move in result.plan.moves]) == (True, [1, 2, 2, 2])


def test_nobody_walks_in_their_break():
    night = ruled(NIGHT, walking=True, roster=(Driver(rest=DailyHours(1200, 1800)),))
    assert scribe(night, OUTLINE, conceding=True).plan().moves[1].start == 1150 + 224 + 600


def test_a_train_with_its_own_crew_takes_the_path_but_no_driver():
    night = ruled(NIGHT, own_crews=True, walking=True)
    outline = [*OUTLINE[:2], OUTLINE[2], shunt(5100, "2", "1"), OUTLINE[3]]
    plan = scribe(night, outline).plan()
    assert [move.driver for move in plan.moves] == [None, None, None, 1, None]
    assert messages(night, plan) == []
    crowded = Plan((replace(plan.moves[0], end=1400), *plan.moves[1:]))
    assert [conflict.kind for conflict in check_plan(night, crowded).conflicts] == [ConflictKind.OVERLAP]


@pytest.mark.parametrize("purpose", list(Purpose))
def test_a_pinned_driver_makes_the_move(purpose):
    pin = DriverPin("1", "2", 3000, 3, purpose)
    result = solved(ruled(NIGHT, drivers=3), pins=[pin])
    assert (result.feasible, pin.move_in(result.plan).driver) == (True, 3)
    assert messages(result.report.scenario, result.plan, [replace(pin, driver=2)])[0].endswith(
        "driver 3 makes that move."
    )


def random_staff(scenario, rng):
    def hours(*lengths):
        start = rng.randrange(0, 86_400, 60) if rng.random() < 0.3 else rng.randrange(0, 9000, 60)
        return rng.choice([None, DailyHours(start, (start + rng.choice(lengths)) % 86_400)])

    roster = tuple(Driver("", hours(40_000, 80_000), hours(600, 3000)) for _ in range(rng.randrange(3)))
    return ruled(
        scenario, drivers=rng.randint(1, 3), roster=roster, walking=rng.random() < 0.7, own_crews=rng.random() < 0.3
    )


@pytest.mark.parametrize("conceding", [False, True])
def test_kernel_and_checker_agree_on_random_staff(tmp_path, conceding):
    verdicts = set()

    @examples(35)
    @given(SEEDS)
    def agree(seed):
        scenario = random_staff((overloaded_site if conceding else random_site)(tmp_path, seed)[2], random.Random(seed))
        assume(conceding or not diagnose(scenario))
        verdicts.update(walk(scenario, seed, 20, conceding))

    agree()
    assert verdicts == {True, False}


@needs_shared
def test_checker_and_referee_agree_on_walking(tmp_path):
    verdicts = set()

    @examples(15)
    @given(SEEDS)
    def agree(seed):
        location, scenario_file, scenario = overloaded_site(tmp_path, seed)
        assume(suits_the_referee(location))
        drivers = 1 + seed % 3
        walking = ruled(scenario, drivers=drivers, walking=True)
        for planned_for in (walking, ruled(walking, walking=False)):
            plan = solved(planned_for, 8000, concede=True).plan
            price = referee_price(location, scenario_file, plan, drivers, walking=True)
            assert check_plan(walking, plan).price == (None if price is None else pytest.approx(price))
            assert price is not None or planned_for is not walking
            verdicts.add(price is None)

    agree()
    assert verdicts == {True, False}


def test_the_rest_of_a_day_starts_where_the_drivers_are():
    scenario = ruled(generated(16, 7), drivers=2, walking=True)
    known = solved(scenario, 10**6, first_feasible=True).plan
    for move in known.moves[5::9]:
        result = solved(scenario, 4000, start_from=known, stay_close=False, fixed_before=move.start + 1, concede=True)
        assert result.feasible
        assert (
            result.plan.activities[: known.activities.index(move) + 1]
            == known.activities[: known.activities.index(move) + 1]
        )


def test_the_number_of_drivers_that_a_night_needs():
    night = ruled(NIGHT, walking=True)
    assert [(each.drivers, each.report.valid) for each in try_driver_counts(night)] == [(1, False), (2, True)]


def test_an_older_plan_gets_drivers_who_can_walk_it(plan):
    night = ruled(NIGHT, walking=True, drivers=2)
    assert messages(night, with_drivers_afresh(night, plan)) == []
