from dataclasses import replace

from tusp_core import MatchPin, Plan, Settings, check_plan, solve
from tusp_core.capacity.generator import generate_day
from tusp_core.solver.running.periods import split_into_periods

SETTINGS = Settings(iterations=5_000_000, first_feasible=True, workers=2)


def four_days(project):
    return generate_day(project.scenario, project.scenario.gateways, 16, seed=1, days=4)


def test_a_long_timetable_is_planned_day_by_day(binckhorst):
    scenario = four_days(binckhorst)
    assert [len(period.timetable.units) for period in split_into_periods(scenario, ())] == [16] * 4
    result = solve(scenario, SETTINGS)
    assert check_plan(scenario, result.plan).valid
    assert result.plan == solve(scenario, SETTINGS).plan


def test_a_matching_pin_joins_the_days_that_it_spans(binckhorst):
    scenario = four_days(binckhorst)
    first, second, *_ = split_into_periods(scenario, ())
    unit = first.timetable.arrivals[-1].units[0]
    train = next(t for t in second.timetable.departures if unit.subtype in [place.subtype for place in t.positions])
    for period in split_into_periods(scenario, [MatchPin(unit.id, train.id)]):
        assert (unit.id in period.timetable.units) == (train.id in period.timetable.outgoing_by_id)


def with_a_train_at_the_seam(scenario):
    """The second day's first train comes just when the first day's own plan has the driver busy."""
    timetable = scenario.timetable
    first, second, *_ = split_into_periods(scenario, ())
    all_in = max(train.time for train in first.timetable.arrivals)
    shunts = [move for move in solve(first, SETTINGS).plan.moves if not move.arrival and not move.departure]
    busy = next(move.start for move in shunts if move.start > all_in + 1800)
    coming = min(second.timetable.arrivals, key=timetable.time_of)
    arrivals = tuple(replace(train, time=busy) if train == coming else train for train in timetable.arrivals)
    return replace(scenario, timetable=replace(timetable, arrivals=arrivals))


def test_days_whose_plans_clash_are_mended_as_a_whole(binckhorst):
    scenario = four_days(binckhorst)
    scenario = with_a_train_at_the_seam(scenario)
    apart = [solve(period, SETTINGS) for period in split_into_periods(scenario, ())]
    assert [result.feasible for result in apart] == [True] * 4
    joined = Plan(tuple(activity for result in apart for activity in result.plan.activities))
    assert not check_plan(scenario, joined).valid
    assert check_plan(scenario, solve(scenario, SETTINGS).plan).valid


def test_the_iterations_are_shared_among_the_days(binckhorst):
    assert 0 < solve(four_days(binckhorst), Settings(iterations=50_000, workers=2)).evaluations <= 50_000
