"""The search for the cheapest drivable plan."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.days import generated
from tests.support.kernel import walk
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, overloaded_site
from tests.support.sites import arrival, day, departure, ladder, solved, unit
from tusp_core import ConcessionKind as Kind
from tusp_core import ConflictKind, Disturbances, ImpossibleError, MatchPin, ParkPin, check_plan
from tusp_core.analysis.bottlenecks import bottlenecks
from tusp_core.analysis.changes import kept_moves
from tusp_core.analysis.summary import search_summary
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.editing import edits, rulings
from tusp_core.editing.editor import Editor
from tusp_core.editing.holding_pins import day_pins
from tusp_core.editing.remedies import remedies_for, try_remedy
from tusp_core.model import Closure, End, Facility, Period, Position, RemainingTrain, StandingTrain, TrackEnd
from tusp_core.solver import search

PLATFORM = Facility("p", "The platform", ("3",), ("cleaning",))


def cheapest(scenario, iterations=60_000, **options):
    return solved(scenario, iterations, concede=True, **options)


def given_up(result):
    return Counter(concession.kind for concession in result.concessions)


def too_much_cleaning(platform=PLATFORM):
    """The platform can clean two of the three."""
    coming = [arrival(f"a{n}", 1000 + 600 * n, unit(str(n), cleaning=3600)) for n in range(3)]
    going = [departure(f"d{n}", 10_000 + 600 * n, "S-3") for n in range(3)]
    return day(ladder(200, 200, 70, facilities=[platform]), *coming, *going)


@pytest.fixture(scope="module")
def crowded():
    report = cheapest(generated(44, 3), 300_000).report
    assert given_up(report)[Kind.SKIPPED]
    return report


def test_a_minute_of_overlap_holds_one_train():
    trains = [arrival("a", 1000, unit("1")), arrival("b", 1090, unit("2"))]
    scenario = day(ladder(200, 200), *trains, departure("c", 5000, "S-3", "S-3"))
    with pytest.raises(ImpossibleError) as refusal:
        solved(scenario)
    assert refusal.value.can_concede
    result = cheapest(scenario)
    assert (result.feasible, result.drivable, result.price) == (False, True, 1)


def test_a_task_is_skipped_when_there_is_no_time_for_it():
    assert cheapest(too_much_cleaning()).price == 30


def test_a_train_parks_at_the_platform_without_being_cleaned():
    yard = ladder(100, facilities=[replace(PLATFORM, tracks=("1",))])
    result = cheapest(day(yard, arrival("a", 1000, unit("1", cleaning=9000)), departure("c", 3000, "S-3")))
    assert (result.price, len(result.plan.activities)) == (30, 2)


def test_a_unit_that_fits_nowhere_is_turned_away():
    scenario = day(ladder(100), arrival("a", 1000, unit("1"), unit("2", "S-4")), departure("c", 5000, "S-3", "S-4"))
    assert given_up(cheapest(scenario)) == {Kind.TURNED_AWAY: 1, Kind.UNFILLED: 1}


def test_a_standing_unit_without_a_train_is_left_over_and_kept_out_of_the_way():
    standing = [StandingTrain("s", "1", (unit("8", "V-4"),)), StandingTrain("t", "1", (unit("9"),))]
    result = cheapest(day(ladder(200, 200), departure("c", 5000, "S-3"), standing=standing))
    assert [(each.kind, each.units) for each in result.concessions] == [(Kind.LEFT_OVER, ("8",))]


def test_an_arrival_waits_for_a_closure_to_end():
    scenario = day(ladder(200), arrival("a", 1000, unit("1")), departure("c", 5000, "S-3"))
    closed = replace(scenario.timetable, closures=(Closure("1", 0, 1600),))
    assert cheapest(replace(scenario, timetable=closed)).price == 10


def test_a_day_that_fits_gets_the_same_plan_as_without_concessions():
    scenario = generated(16, 7)
    assert cheapest(scenario, 10**6, first_feasible=True).plan == solved(scenario, 10**6, first_feasible=True).plan


def test_every_plan_that_is_shown_can_be_driven_and_the_price_only_falls(monkeypatch):
    monkeypatch.setattr(search, "_CHECK_INTERVAL", 0)
    prices = []
    result = cheapest(generated(44, 3), 200_000, on_progress=lambda progress: prices.append(progress.report.price))
    assert None not in prices
    assert prices == sorted(prices, reverse=True)
    assert prices[0] > prices[-1]
    assert result.plan == cheapest(generated(44, 3), 200_000).plan


def test_kernel_and_checker_agree_on_the_price(tmp_path):
    verdicts = set()

    @examples(30)
    @given(SEEDS, st.integers(1, 3), st.booleans())
    def agree(seed, drivers, is_closed):
        scenario = overloaded_site(tmp_path, seed)[2]
        closures = (Closure(scenario.yard.parts[seed % len(scenario.yard.parts)].id, 2000, 4000),) if is_closed else ()
        timetable = replace(scenario.timetable, closures=closures)
        verdicts.update(
            walk(replace(scenario, timetable=timetable, rules=replace(scenario.rules, drivers=drivers)), seed, 24, True)
        )

    agree()
    assert verdicts == {True, False}


@pytest.mark.parametrize("remains", [False, True])
def test_kernel_and_checker_agree_on_standing_stock(remains):
    standing = [
        StandingTrain("s", "1", (unit("1", cleaning=600), unit("2", "S-4"))),
        StandingTrain("t", "1", (unit("4"),)),
    ]
    remaining = [
        RemainingTrain("r", "2", (Position("S-3"), Position("S-4")), 1),
        RemainingTrain("q", "2", (Position("V-4"),), 0),
    ]
    trains = [arrival("a", 3000, unit("3", "V-4", cleaning=900)), departure("c", 3500, ("S-3", "4"))]
    yard = ladder(200, 250, 200, facilities=[PLATFORM])
    scenario = day(yard, *trains, standing=standing, remaining=remaining if remains else (), end=5000)
    assert set(walk(scenario, 0, 150, conceding=True)) == {True, False}


def test_any_random_day_is_drivable_with_its_pins_kept(tmp_path):
    """The pins are those of some other drivable plan, so they can be kept."""
    pinned = []

    @examples(30)
    @given(SEEDS)
    def holds(seed):
        scenario = overloaded_site(tmp_path, seed)[2]
        other = cheapest(scenario, 4000, seed=1).report
        units = random.Random(seed).sample(sorted(other.matching), min(2, len(other.matching)))
        pins = day_pins(other, units, ())
        pinned.extend(pins)
        report = cheapest(scenario, 40_000, pins=pins).report
        assert report.drivable, report.faults

    holds()
    assert {type(pin) for pin in pinned} == {MatchPin, ParkPin}


def test_wild_pins_are_never_traded_away(tmp_path):
    @examples(25)
    @given(SEEDS)
    def holds(seed):
        scenario = overloaded_site(tmp_path, seed)[2]
        timetable = scenario.timetable
        rng = random.Random(seed)
        pins = []
        for name in rng.choices(list(timetable.units), k=8):
            start = rng.randrange(20_000)
            pin = ParkPin(name, rng.choice(list(scenario.yard.tracks)), start, start + 600)
            if timetable.departures and rng.random() < 0.5:
                pin = MatchPin(name, rng.choice(timetable.departures).id)
            if not why_pins_cannot_hold(scenario, [*pins, pin], concede=True):
                pins.append(pin)
        report = cheapest(scenario, 8000, pins=pins).report
        for pin in pins:
            if isinstance(pin, MatchPin):
                assert report.matching[pin.unit][0] == pin.departure
            else:
                assert any(stop.track == pin.track and stop.end >= pin.end for stop in report.stops_of[pin.unit])

    holds()


def test_a_departure_waits_for_its_pinned_unit():
    scenario = day(ladder(200), arrival("a", 5000, unit("1")), departure("c", 1000, "S-3"))
    assert given_up(cheapest(scenario, pins=[MatchPin("1", "c")])) == {Kind.LATE: 1}


def test_a_pin_on_a_closed_track_is_named_as_the_cause():
    scenario = day(ladder(200, 200), arrival("a", 1000, unit("1")), departure("c", 9000, "S-3"))
    scenario = replace(scenario, timetable=replace(scenario.timetable, closures=(Closure("1", 0, 6000),)))
    pins = [ParkPin("1", "1", 3000, 4000)]
    with pytest.raises(ImpossibleError, match="nothing may stand on track 1, as it is closed"):
        cheapest(scenario, pins=pins)
    advice = search_summary(solved(scenario, 2000, pins=pins), pins, None)[0]
    assert "nothing may stand on track 1" in advice
    assert "More time" not in advice


def test_a_forbidden_concession_is_repaired_away_and_most_moves_stay(crowded):
    skipped = next(each for each in crowded.concessions if each.kind is Kind.SKIPPED)
    strict = rulings.forbid(crowded.scenario, [skipped])
    assert not check_plan(strict, crowded.plan).drivable
    result = cheapest(strict, 300_000, start_from=crowded.plan)
    assert result.drivable
    assert kept_moves(crowded.plan, result.plan) > 0.5 * len(crowded.plan.moves)


def test_a_plan_whose_concessions_are_accepted_needs_no_repair(crowded):
    result = cheapest(rulings.accept(crowded.scenario, crowded.concessions), start_from=crowded.plan)
    assert (result.plan, result.evaluations) == (crowded.plan, 0)


@pytest.mark.parametrize("against", [None, Disturbances()])
def test_improving_never_raises_the_price(crowded, against):
    result = cheapest(crowded.scenario, 40_000, start_from=crowded.plan, stay_close=False, against=against)
    assert result.price <= crowded.price


def test_the_past_of_a_drivable_plan_is_kept(crowded):
    now = crowded.plan.moves[len(crowded.plan.moves) // 2].start
    result = cheapest(crowded.scenario, start_from=crowded.plan, stay_close=False, fixed_before=now)
    before, after = ([each for each in plan.activities if each.start < now] for plan in (crowded.plan, result.plan))
    assert result.drivable
    assert before == after


def test_an_edit_by_hand_keeps_what_is_given_up(crowded):
    editor = Editor(crowded.scenario)
    assert editor.editable(crowded, ()) is crowded
    assert editor.apply(edits.Draft.of(crowded), ()).concessions == crowded.concessions


def test_sending_a_train_to_the_platform_gets_it_cleaned():
    scenario = day(
        ladder(200, 200, 70, facilities=[PLATFORM]),
        arrival("a", 1000, unit("1", cleaning=600)),
        departure("c", 5000, "S-3"),
    )
    editor = Editor(scenario)
    report = solved(scenario).report
    for track, faults in (("1", [ConflictKind.UNDONE_TASK]), ("3", [])):
        report = editor.apply(edits.send_to(edits.Draft.of(report), report.stops_of["1"], TrackEnd(track, End.A)), ())
        assert [conflict.kind for conflict in report.conflicts] == faults


def test_remedies_are_really_tried_and_the_platform_is_named():
    report = cheapest(too_much_cleaning(replace(PLATFORM, hours=(Period(0, 6000),)))).report
    prices = {
        remedy.description: try_remedy(report, remedy, workers=2).report.price for remedy in remedies_for(report, ())
    }
    assert prices == {
        "Only search on": 60,
        "Another driver": 60,
        "The platform opens 2 hours earlier and closes 2 hours later": 30,
        "Every cleaning takes a fifth less time": 60,
    }
    assert bottlenecks(report, ())[0].message.startswith("The platform is full from 00:")


def test_releasing_a_pin_is_a_remedy():
    trains = [arrival("a", 1000, unit("1")), arrival("b", 6000, unit("2"))]
    scenario = day(ladder(200, 200), *trains, departure("c", 5000, "S-3"), departure("d", 9000, "S-3"))
    pins = [MatchPin("2", "c")]
    report = cheapest(scenario, pins=pins).report
    (remedy,) = (each for each in remedies_for(report, pins) if not each.pins)
    assert remedy.description == "Release the pin of 2 in departure c"
    assert report.price > 0
    assert try_remedy(report, remedy).report.valid
