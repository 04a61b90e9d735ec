from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.properties import examples
from tusp_core import InputError
from tusp_core.capacity.generator import generate_day
from tusp_core.capacity.traffic import HOUR, THESIS_TRAFFIC, Shift
from tusp_core.formats.samples import new_project


def day(site, units=24, seed=0, **options):
    return generate_day(site, site.gateways, units, seed, **options)


def test_the_preset_follows_the_thesis_tables(binckhorst):
    units = [unit for seed in range(60) for unit in day(binckhorst.scenario, 50, seed).timetable.units.values()]
    shares = {name: count / len(units) for name, count in Counter(unit.subtype for unit in units).items()}
    assert shares == pytest.approx(
        {"SLT-4": 0.28, "SLT-6": 0.17, "VIRM-4": 0.41, "VIRM-6": 0.1, "DDZ-6": 0.04}, abs=0.03
    )
    tasks = Counter(task.name for unit in units for task in unit.tasks)
    assert tasks["cleaning"] == len(units)
    assert tasks["washing"] / len(units) == pytest.approx(0.16, abs=0.02)


@examples(20)
@given(units=st.integers(1, 60), seed=st.integers())
def test_two_yards_get_the_same_trains(binckhorst, units, seed):
    def trains(site):
        timetable = day(site, units, seed).timetable
        arrivals = [(train.time, [(unit.id, unit.subtype) for unit in train.units]) for train in timetable.arrivals]
        return arrivals, [(train.time, train.positions) for train in timetable.departures]

    assert trains(binckhorst.scenario) == trains(new_project("ladder").scenario)


@examples(20)
@given(seed=st.integers())
def test_trains_keep_their_headway_when_shifts_overlap(binckhorst, seed):
    shifts = (Shift(1, 8 * HOUR, 12 * HOUR, 10 * HOUR, 14 * HOUR), Shift(2, 9 * HOUR, 11 * HOUR, 12 * HOUR, 13 * HOUR))
    traffic = replace(THESIS_TRAFFIC, shifts=shifts, train_sizes=(1.0,), headway=300)
    timetable = day(binckhorst.scenario, 31, seed, traffic=traffic).timetable
    times = sorted(train.time for train in (*timetable.arrivals, *timetable.departures))
    assert len(times) == 62
    assert min(later - earlier for earlier, later in pairwise(times)) == 300


def test_traffic_can_be_counted_in_a_timetable(binckhorst):
    fleet = THESIS_TRAFFIC.with_fleet_of(binckhorst.scenario).fleet
    units = Counter(unit.subtype for unit in binckhorst.scenario.timetable.units.values())
    assert {kind.subtype.name: round(kind.share * units.total()) for kind in fleet if kind.share} == units


@pytest.mark.parametrize("change", [{"fleet": ()}, {"train_sizes": (0, 0)}, {"shifts": ()}, {"headway": -1}])
def test_unusable_traffic_is_refused(change):
    with pytest.raises(InputError):
        replace(THESIS_TRAFFIC, **change)
