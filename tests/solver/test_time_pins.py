"""A move or a service that is pinned to a time stays there."""

import random
from dataclasses import replace

import pytest
from hypothesis import assume, given

from benchmarks.days import generated
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, random_site
from tests.support.sites import arrival, day, departure, ladder, solved, unit
from tusp_core import Disturbances, ImpossibleError, Move, ParkPin, Service, check_plan, diagnose, read_pins, write_pins
from tusp_core.model import DriverPin, Facility, TimePin

FACILITIES = [
    Facility("p", "Platform", ("2",), ("cleaning", "sanding")),
    Facility("c", "Crew", ("1", "2"), ("check",), crew=True),
]
TRAINS = [arrival("a", 1000, unit("1", cleaning=900, sanding=300, check=600)), departure("c", 20_000, "S-3")]
NIGHT = day(ladder(200, 200, facilities=FACILITIES), *TRAINS)


def time_pins(plan):
    for activity in plan.activities:
        if isinstance(activity, Service):
            yield from (TimePin(name, activity.track, activity.start, activity.task) for name in activity.units)
        elif isinstance(activity, Move) and not activity.arrival and not activity.departure:
            yield TimePin(activity.units[0], activity.destination, activity.start)


def usable_pins(report):
    units = report.scenario.timetable.units
    return [pin for pin in time_pins(report.plan) if pin.task in (None, *(task.name for task in units[pin.unit].tasks))]


@pytest.mark.parametrize(
    "pins",
    [
        [TimePin("1", "2", 7000)],
        [TimePin("1", "2", 7000, "cleaning")],
        [TimePin("1", "1", 9000, "check")],
        [TimePin("1", "2", 7000, "cleaning"), TimePin("1", "2", 3000, "sanding"), TimePin("1", "1", 12_000)],
    ],
)
def test_a_pinned_time_is_kept_exactly(pins):
    result = solved(NIGHT, pins=pins)
    assert result.feasible
    assert set(pins) <= set(time_pins(result.plan))


def test_a_broken_time_pin_says_when_it_happens():
    plan = solved(NIGHT, pins=[TimePin("1", "2", 7200, "cleaning")]).plan
    (conflict,) = check_plan(NIGHT, plan, [TimePin("1", "2", 3600, "cleaning")]).conflicts
    assert conflict.message == "The pin of 1 getting its cleaning on track 2 at 01:00 is broken: that happens at 02:00."


@pytest.mark.parametrize(
    ("pins", "words"),
    [
        ([TimePin("1", "1", 3000, "cleaning")], "track 1 offers no cleaning"),
        ([TimePin("1", "2", 500)], "does not arrive until"),
        ([ParkPin("1", "1", 2000, 4000), TimePin("1", "2", 3000)], "stands still then"),
        ([DriverPin("1", "2", 3000, 2)], "the site has 1 driver"),
    ],
)
def test_a_pin_that_cannot_hold_is_refused(pins, words):
    with pytest.raises(ImpossibleError, match=words):
        solved(NIGHT, pins=pins, concede=True)


def test_the_new_pins_are_saved_and_read(tmp_path):
    pins = (TimePin("1", "2", 7000), TimePin("1", "2", 8000, "cleaning"), DriverPin("1", "2", 7000, 2))
    write_pins(pins, tmp_path / "pins.json")
    assert read_pins(tmp_path / "pins.json", NIGHT) == pins


def test_a_fresh_search_keeps_the_time_pins_of_another_plan(tmp_path):
    kinds = set()

    @examples(25)
    @given(SEEDS)
    def holds(seed):
        scenario = random_site(tmp_path, seed)[2]
        assume(not diagnose(scenario))
        other = solved(scenario, 20_000, first_feasible=True, seed=1).report
        assume(other.valid and usable_pins(other))
        pins = random.Random(seed).sample(usable_pins(other), min(2, len(usable_pins(other))))
        kinds.update(pin.task is None for pin in pins)
        assert solved(scenario, 40_000, pins=pins, concede=True).drivable

    holds()
    assert kinds == {True, False}


def test_no_search_changes_the_past_or_breaks_a_time_pin():
    known = solved(generated(16, 7), 10**6, first_feasible=True).report

    @examples(12)
    @given(SEEDS)
    def holds(seed):
        rng = random.Random(seed)
        timetable = known.scenario.timetable
        delayed = rng.choice(timetable.arrivals)
        now = delayed.time - rng.randrange(3600)
        arrivals = tuple(
            replace(train, time=train.time + 300) if train is delayed else train for train in timetable.arrivals
        )
        scenario = replace(known.scenario, timetable=replace(timetable, arrivals=arrivals))
        others = [pin for pin in usable_pins(known) if not delayed.time <= pin.start < delayed.time + 7200]
        pins = rng.sample(others, 3)
        goal = rng.choice([{}, {"stay_close": False}, {"stay_close": False, "against": Disturbances()}])
        result = solved(scenario, 80_000, start_from=known.plan, fixed_before=now, pins=pins, concede=True, **goal)
        before, after = ([each for each in plan.activities if each.start < now] for plan in (known.plan, result.plan))
        assert before == after
        assert result.drivable, result.report.faults

    holds()
