"""Walks, breaks, shifts and set times in the activity graph and the risk; and what waiting and track choices cost."""

from dataclasses import replace

import pytest

from tests.solver.test_drivers import NIGHT, OUTLINE, ruled
from tests.support.kernel import come, go, scribe, shunt
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import check_plan
from tusp_core.analysis.activity_graph import ActivityGraph, ArcKind
from tusp_core.analysis.driver_hours import end_of_walk, off_shift, start_of_walk
from tusp_core.analysis.prices import price_lines, prices
from tusp_core.analysis.robustness import simulate
from tusp_core.model import DailyHours, Disturbances, Driver, Facility, Period, Preference, TimePin

# Each move takes 150 s. A walk takes 184 s between the tracks, and 224 s to the gateway.
LONE = day(ladder(200, 200), arrival("a", 1000, unit("1")), departure("c", 9000, "S-3"))
PAIR = day(
    ladder(200, 200),
    arrival("a", 1000, unit("1")),
    arrival("b", 1400, unit("2", "S-4")),
    departure("c", 2000, "S-3"),
    departure("d", 9000, "S-4"),
)
ALWAYS_LATE = Disturbances(late_share=1, mean_delay=60, mean_overrun=0)


def report_on(scenario, outline):
    return check_plan(scenario, scribe(scenario, outline).plan())


def moved_at(start, **rules):
    move = replace(shunt(start, "1", "2"), wished_start=start)
    report = report_on(ruled(LONE, **rules), [come("a", 1000, "1", "1"), move, go("c", 9000, "1")])
    assert report.valid
    return report


@pytest.mark.parametrize(("start", "end"), [(0, 100), (900, 1000), (950, 1650), (1000, 1700), (1600, 1700)])
def test_the_break_interrupts_a_walk(start, end):
    driver = Driver(rest=DailyHours(1000, 1600))
    assert end_of_walk(driver, start, 100) == end
    assert start_of_walk(driver, end, 100) == (1600 if end == 1700 else start)


def test_the_hours_off_shift():
    night = Driver(shift=DailyHours(22 * 3600, 6 * 3600))
    assert off_shift(night, 12 * 3600, 32 * 3600) == [Period(6 * 3600, 22 * 3600), Period(30 * 3600, 46 * 3600)]
    assert off_shift(Driver(), 0, 10**6) == []


def test_a_walk_is_the_lag_of_the_drivers_arc():
    graph = ActivityGraph(report_on(ruled(NIGHT, walking=True), OUTLINE))
    assert graph.graph.edges[0, 1] == {"kind": ArcKind.DRIVER, "lag": 224}
    assert graph.explain(1).waits_for == "It waits until 00:22:54 for the driver, who walks 3 min 44 s after arrival a."
    assert graph.explain(1).slack == "It starts 1 min 14 s too late, so arrival b has to wait outside."
    on_time = "It is on time, but what follows it takes 1 min 14 s too long, so arrival b has to wait outside."
    assert graph.explain(0).slack == on_time


def test_a_timetabled_move_says_how_much_delay_it_can_take():
    assert ActivityGraph(report_on(NIGHT, OUTLINE)).explain(1).slack == (
        "It keeps its time if arrival a is up to 2 min 30 s late."
    )


def test_trains_with_their_own_crews_wait_for_the_path_alone():
    graph = ActivityGraph(report_on(ruled(NIGHT, own_crews=True, walking=True), OUTLINE))
    assert graph.graph.edges[0, 1] == {"kind": ArcKind.PATH, "lag": 0}


def test_a_move_that_would_run_into_the_break_has_to_come_before_it():
    free = ActivityGraph(moved_at(3000))
    move = free.activities[1]
    latest = 3000 + int(free.slack(1))
    resting = ActivityGraph(moved_at(3000, roster=(Driver(rest=DailyHours(6000, latest + 1)),)))
    assert resting.slack(1) == 6000 - move.end


def test_a_move_waits_for_the_end_of_the_break():
    report = moved_at(3000, roster=(Driver("Night turn", rest=DailyHours(2900, 3600)),))
    assert ActivityGraph(report).explain(1).waits_for == "It waits for Night turn, whose break ends at 01:00."


def test_the_end_of_the_shift_limits_the_slack():
    roster = (Driver("Early", DailyHours(0, 4200)), Driver("Late", DailyHours(4200, 20_000)))
    graph = ActivityGraph(moved_at(3000, drivers=2, roster=roster))
    assert graph.slack(1) == 4200 - graph.activities[1].end
    assert graph.explain(1).slack.endswith("Any later, and Early works past the end of the shift.")


def test_a_time_that_was_set_leaves_no_slack():
    graph = ActivityGraph(moved_at(3000), [TimePin("1", "2", 3000)])
    assert (graph.slack(1), graph.explain(1).waits_for, graph.tightest()) == (0, "You set this time.", None)


def test_walks_and_breaks_add_to_the_risk_of_the_same_plan():
    plan = scribe(
        PAIR, [come("a", 1000, "1", "1"), come("b", 1400, "2", "2"), go("c", 2000, "1"), go("d", 9000, "2")]
    ).plan()
    risks = []
    for rules in ({}, {"walking": True}, {"walking": True, "roster": (Driver(rest=DailyHours(2000, 3800)),)}):
        report = check_plan(ruled(PAIR, **rules), plan)
        assert report.valid
        assert simulate(report, Disturbances(0, 0, 0)).holds == 1
        risks.append(simulate(report, ALWAYS_LATE).departures["c"])
    plain, walking, resting = risks
    assert plain.chance < walking.chance == resting.chance
    assert walking.mean_delay < 300 < 1800 < resting.mean_delay


def with_track(scenario, name, **terms):
    parts = tuple(replace(part, **terms) if part.name == name else part for part in scenario.yard.parts)
    return replace(scenario, yard=replace(scenario.yard, parts=parts))


def assert_priced_as_in_the_search(scenario, plain, outline, lines):
    report = report_on(scenario, outline)
    assert price_lines(report) == lines
    extra = scribe(scenario, outline).score.cost - scribe(plain, outline).score.cost
    assert sum(priced.amount for priced in prices(report)) == pytest.approx(extra, abs=1e-3)


def test_waiting_without_parking_is_listed_with_its_price():
    yard = ladder(200, 200, facilities=[Facility("w", "Wash", ("1",), ("wash",))])
    washed = day(yard, arrival("a", 1000, unit("1", wash=500)), departure("c", 9000, "S-3"))
    washed = with_track(washed, "1", parking=False)
    free = ruled(washed, waiting_price=0)
    outline = [come("a", 1000, "1", "1"), go("c", 9000, "1")]
    assert_priced_as_in_the_search(
        washed, free, outline, ["2 h of waiting on track 1, without parking, priced at 2.0."]
    )
    assert price_lines(report_on(free, outline)) == []


@pytest.mark.parametrize(
    ("preference", "line"),
    [
        (Preference.AVOIDED, "1 stop on an avoided track, priced at 1.5."),
        (Preference.PREFERRED, "1 stop away from the preferred tracks, priced at 0.3."),
    ],
)
def test_the_choice_of_tracks_is_listed_with_its_price(preference, line):
    assert_priced_as_in_the_search(with_track(NIGHT, "1", preference=preference), NIGHT, OUTLINE, [line])
