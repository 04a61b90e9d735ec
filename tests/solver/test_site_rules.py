"""For each rule of chapter 6, a small case whose right plan differs with the rule on."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given

from benchmarks.days import generated
from tests.support.kernel import walk
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, random_site
from tests.support.sites import GATE, arrival, day, departure, ladder, solved, track, unit
from tusp_core import ConflictKind as Kind
from tusp_core import Disturbances, Service, check_plan, diagnose
from tusp_core.analysis import prices
from tusp_core.analysis.positions import Positions
from tusp_core.analysis.robustness import simulate
from tusp_core.formats.handover import driver_sheets
from tusp_core.model import Closure, Crew, End, Facility, Gateway, Part, PartKind, Period, Yard

EAST = Gateway("H", End.A)
IN_AND_OUT = (arrival("a", 1000, unit("1")), departure("d", 9000, "S-3"))


def ruled(scenario, **rules):
    return replace(scenario, rules=replace(scenario.rules, **rules))


def closed(scenario, *closures):
    return replace(scenario, timetable=replace(scenario.timetable, closures=closures))


def both(plain, with_rule, iterations=30_000):
    """The reports on the best plan for each, and what the rule finds wrong with the first."""
    first, second = solved(plain, iterations), solved(with_rule, iterations)
    assert second.feasible, second.conflicts
    return first.report, second.report, {conflict.kind for conflict in check_plan(with_rule, first.plan).conflicts}


def tracks_used(report):
    return [stop.track for stop in report.stops]


def two_sided(*lengths):
    """Free tracks between gateways G and H; a second one lies behind a short link, and so takes longer to reach."""
    ends = [Part("w", PartKind.MAIN_LINE, "", (), ("G",)), Part("e", PartKind.MAIN_LINE, "", ("H",), ())]
    gates = [track("G", "w", "sw", 300, False, False), track("H", "se", "e", 300, False, False)]
    switches = [
        Part("sw", PartKind.SWITCH, "", ("G",), ("1", "x")),
        Part("se", PartKind.SWITCH, "", ("1", "2"), ("H",)),
    ]
    tracks = [
        track("1", "sw", "se", lengths[0]),
        track("x", "sw", "2", 20, False, False),
        track("2", "x", "se", lengths[1]),
    ]
    return Yard((*ends, *gates, *switches, *tracks))


def test_a_price_on_repositioning_avoids_it():
    trains = [arrival("a", 1000, unit("1", "V-4")), arrival("b", 2000, unit("2")), arrival("c", 5000, unit("3", "S-4"))]
    trains += [
        replace(departure(name, time, kind), gateway=EAST)
        for name, time, kind in (("d", 4000, "V-4"), ("e", 8000, "S-3"), ("f", 9000, "S-4"))
    ]
    scenario = day(two_sided(165, 90), *trains)
    free, priced, _ = both(scenario, ruled(scenario, repositioning_price=2))
    (glide,) = Positions(free).repositionings
    assert (glide.units, glide.room_for, Positions(priced).repositionings) == (("2",), ("3",), [])
    assert ["2", "Move up", "1", "80 m towards the H end, to make room for 3."] in [
        list(row[2:]) for row in driver_sheets(free)[0].rows
    ]


def test_overtime_is_forbidden_or_priced():
    platform = Facility("p", "Platform", ("1",), ("cleaning",), hours=(Period(0, 2000), Period(7000, 9000)))
    scenario = day(
        ladder(200, facilities=[platform]), arrival("a", 1000, unit("1", cleaning=1000)), departure("d", 9000, "S-3")
    )
    forbidden, priced, _ = both(scenario, ruled(scenario, overtime_price=0.01), 3000)
    assert [
        next(each.start for each in report.plan.activities if isinstance(each, Service))
        for report in (forbidden, priced)
    ] == [7000, 1120]
    assert prices.overtime(priced) == 120
    assert {conflict.kind for conflict in check_plan(scenario, priced.plan).conflicts} == {Kind.SERVICE}


def test_a_shared_crew_serves_one_facility_at_a_time():
    facilities = [Facility(name, name, (name,), (task,)) for name, task in (("1", "cleaning"), ("2", "washing"))]
    trains = [arrival("a", 1000, unit("1", cleaning=3000)), arrival("b", 2000, unit("2", "S-4", washing=3000))]
    scenario = day(
        ladder(200, 200, facilities=facilities), *trains, departure("d", 9000, "S-3"), departure("e", 9900, "S-4")
    )
    shared = replace(scenario, yard=replace(scenario.yard, crews=(Crew("Cleaners", 1, ("1", "2")),)))
    _, report, faults = both(scenario, shared)
    first, second = (each for each in report.plan.activities if isinstance(each, Service))
    assert (faults, second.start) == ({Kind.SERVICE}, first.end)


@pytest.mark.parametrize("closure", [Closure("1", 4000, 5000), Closure("1", 1000, 1010, for_traffic=True)])
def test_a_closed_track_is_avoided(closure):
    scenario = day(ladder(200, 200, 200), *IN_AND_OUT)
    before, after, faults = both(scenario, closed(scenario, closure))
    assert (tracks_used(before), faults, "1" in tracks_used(after)) == (["1"], {Kind.CLOSED}, False)


def test_a_price_on_night_moves_brings_a_move_forward():
    platform = Facility("p", "Platform", ("3",), ("cleaning",))
    trains = [arrival("a", 1000, unit("1", cleaning=600)), arrival("b", 9000, unit("2", "S-4", cleaning=600))]
    scenario = ruled(
        day(
            ladder(90, 90, 90, facilities=[platform]),
            *trains,
            departure("d", 20_000, "S-3"),
            departure("e", 21_000, "S-4"),
        ),
        quiet_from=0,
        quiet_until=5000,
    )
    free, priced, _ = both(scenario, ruled(scenario, night_move_price=3), 60_000)
    assert (prices.night_moves(free), prices.night_moves(priced)) == (2, 1)


def test_a_sound_screen_draws_a_train():
    scenario = day(ladder(200, 200, 200), *IN_AND_OUT)
    free, priced, _ = both(
        scenario, ruled(scenario, screens=("3",), open_screen_price=1, quiet_from=2000, quiet_until=8000)
    )
    assert (tracks_used(free), tracks_used(priced), prices.open_screen_seconds(priced)) == (["1"], ["3"], 0)


def test_two_drivers_move_at_once_on_paths_that_share_nothing():
    trains = [arrival("a", 1000, unit("1")), replace(arrival("b", 1030, unit("2", "S-4")), gateway=EAST)]
    scenario = day(two_sided(200, 200), *trains, departure("d", 8000, "S-3"), departure("e", 9000, "S-4"))
    assert "too close together for 1 driver" in diagnose(scenario)[0]
    result = solved(ruled(scenario, drivers=2), 30_000)
    assert result.feasible
    assert {move.driver for move in result.plan.moves} == {1, 2}
    assert {conflict.kind for conflict in check_plan(scenario, result.plan).conflicts} == {Kind.OVERLAP, Kind.DRIVER}
    first, second, *rest = result.plan.activities
    onto_one_track = replace(second, path=(second.path[0], replace(second.path[1], track=first.destination)))
    report = check_plan(ruled(scenario, drivers=2), replace(result.plan, activities=(first, onto_one_track, *rest)))
    assert f"2 cannot use track {first.destination} at 00:17:10: 1 has it until" in report.conflicts[0].message


def test_electric_units_keep_to_the_overhead_line():
    yard = ladder(200, 200, 200)
    scenario = day(
        replace(yard, parts=tuple(replace(part, electrified=part.id != "1") for part in yard.parts)), *IN_AND_OUT
    )
    before, after, faults = both(scenario, ruled(scenario, needs_overhead_line=True))
    assert (tracks_used(before), faults, "1" in tracks_used(after)) == (["1"], {Kind.OVERHEAD_LINE}, False)


def test_a_switch_takes_time_only_when_it_is_thrown():
    scenario = day(ladder(200, 200, 200), *IN_AND_OUT)
    before, after, faults = both(scenario, ruled(scenario, throw_time=60))
    assert [[move.end - move.start for move in report.plan.moves] for report in (before, after)] == [
        [150, 150],
        [180, 120],
    ]
    assert faults == {Kind.DURATION}


def test_a_train_reverses_over_a_chain_of_short_tracks():
    parts = [
        Part("w", PartKind.MAIN_LINE, "", (), ("G",)),
        track("G", "w", "s", 300, False, False),
        track("P", "stop", "s"),
    ]
    parts += [Part("s", PartKind.SWITCH, "", ("G", "P"), ("x",)), Part("stop", PartKind.BUFFER_STOP, "", (), ("P",))]
    parts += [
        track("x", "s", "y", 40, parking=False),
        track("y", "x", "end", 30, parking=False),
        Part("end", PartKind.BUFFER_STOP, "", ("y",)),
    ]
    scenario = day(Yard(tuple(parts)), *IN_AND_OUT)
    without, report, _ = both(scenario, ruled(scenario, chain_reversals=True), 3000)
    assert {conflict.kind for conflict in without.conflicts} == {Kind.REVERSAL}
    assert [step.track for step in report.plan.moves[0].path] == [GATE.track, "x", "P"]


def test_kernel_and_checker_agree_under_random_rules(tmp_path):
    verdicts = Counter()

    @examples(70)
    @given(SEEDS)
    def agree(seed):
        rng = random.Random(seed)
        scenario = random_site(tmp_path, seed, tracks=4 + seed % 5, units=2 + seed % 4)[2]
        options = {"drivers": 2 + seed % 2, "needs_overhead_line": True, "throw_time": 45, "chain_reversals": True}
        options |= {"overtime_price": 0.1, "repositioning_price": 1, "night_move_price": 0.5}
        yard = scenario.yard
        parts = tuple(replace(part, electrified=rng.random() < 0.9) for part in yard.parts)
        yard = replace(yard, parts=parts, crews=(Crew("c", 1, ("9000", "9001")),) * (seed % 2))
        closures = [
            Closure(rng.choice(parts).id, start := rng.randrange(30_000), start + 2000) for _ in range(seed % 3)
        ]
        fleet = tuple(replace(subtype, electric=subtype.type == "S") for subtype in scenario.fleet)
        scenario = ruled(
            closed(replace(scenario, yard=yard, fleet=fleet), *closures), **dict(rng.sample(sorted(options.items()), 3))
        )
        if not diagnose(scenario):
            verdicts.update(walk(scenario, seed, 28))

    agree()
    assert set(verdicts) == {True, False}


@pytest.fixture(scope="module")
def known():
    return solved(generated(20, 11), 300_000).report


def test_without_disturbances_a_valid_plan_always_holds(known):
    assert simulate(known, Disturbances(0, 0, 0)).holds == 1


def test_the_simulation_matches_the_distribution():
    platform = Facility("p", "Platform", ("1",), ("cleaning",))
    scenario = day(
        ladder(200, facilities=[platform]), arrival("a", 1000, unit("1", cleaning=1000)), departure("d", 2440, "S-3")
    )
    risk = simulate(solved(scenario, 100).report, Disturbances(0, 0, 0.2), days=20_000).departures["d"]
    assert (risk.chance, risk.mean_delay) == pytest.approx((0.368, 200), rel=0.05)  # 200 s of slack is one mean overrun


def test_make_robust_at_least_halves_the_days_with_a_late_departure(known):
    robust = solved(known.scenario, 300_000, start_from=known.plan, stay_close=False, against=Disturbances())
    before, after = (1 - simulate(report, Disturbances(), seed=5).holds for report in (known, robust.report))
    assert robust.feasible
    assert after <= before / 2 > 0


@pytest.mark.parametrize("now", [75_000, 84_321, 90_000])
def test_what_if_keeps_the_past(known, now):
    timetable = known.scenario.timetable
    late = replace(timetable.arrivals[-1], time=max(now, timetable.arrivals[-1].time) + 1500)
    arrivals = (*timetable.arrivals[:-1], late) if timetable.arrivals[-1].time >= now else timetable.arrivals
    scenario = closed(
        replace(known.scenario, timetable=replace(timetable, arrivals=arrivals)),
        Closure("54", now + 5400, timetable.end),
    )
    result = solved(scenario, 600_000, first_feasible=True, start_from=known.plan, fixed_before=now)
    assert result.feasible, result.conflicts
    assert [each for each in result.plan.activities if each.start < now] == [
        each for each in known.plan.activities if each.start < now
    ]
