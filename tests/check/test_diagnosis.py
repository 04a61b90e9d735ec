from collections import Counter
from dataclasses import replace

import pytest

from tests.support.random_sites import random_site
from tests.support.sites import arrival, day, departure, ladder, solved, unit
from tusp_core import InputError, MatchPin, ParkPin, diagnose
from tusp_core.check.diagnosis.pin_faults import why_pins_cannot_hold
from tusp_core.check.diagnosis.proofs import examine
from tusp_core.check.matching import why_no_matching
from tusp_core.editing.mends import mend_for
from tusp_core.model import Facility, Part, PartKind
from tusp_core.solver import search

PLATFORM = Facility("p", "Platform", ("1",), ("cleaning",))


def test_the_samples_have_nothing_wrong(example, binckhorst):
    assert diagnose(example.scenario) == diagnose(binckhorst.scenario) == []


def test_the_first_departure_that_cannot_be_made_up_is_named():
    trains = [arrival("a", 1000, unit("1")), arrival("b", 9000, unit("2"))]
    trains += [departure("early", 5000, "S-3"), departure("second", 7000, "S-3")]
    assert diagnose(day(ladder(200), *trains)) == [
        "Not every train can be formed: departure second at 01:56:40 needs a S-3, "
        "and every one that is ready by then (1) is needed for departure early."
    ]


def test_work_counts_against_the_matching():
    scenario = day(
        ladder(200, facilities=[PLATFORM]), arrival("a", 1000, unit("1", cleaning=5000)), departure("c", 5000, "S-3")
    )
    assert "departure c at 01:23:20 needs a S-3" in diagnose(scenario)[0]


@pytest.mark.parametrize(
    ("yard", "units", "words"),
    [
        (ladder(200), [unit("1"), unit("2")], "brings 2 S-3 units and asks for 1"),
        (ladder(200), [unit("1", cleaning=60)], "No facility offers cleaning"),
        (ladder(50, 200, facilities=[PLATFORM]), [unit("1", cleaning=60)], "(50 m) is too short for 1"),
    ],
)
def test_other_proofs(yard, units, words):
    assert words in " ".join(diagnose(day(yard, arrival("a", 1000, *units), departure("c", 9000, "S-3"))))


@pytest.mark.parametrize(
    ("new", "held", "words"),
    [
        (MatchPin("3", "201"), [], "3 is a ICM-4, and departure 201 takes ICM-3"),
        (MatchPin("1", "202", 0), [], "takes ICM-4 there"),
        (MatchPin("1", "201", 0), [MatchPin("2", "201", 0)], "taken by the pin of 2 in departure 201"),
        (MatchPin("1", "201"), [MatchPin("2", "201")], "no more room"),
        (MatchPin("1", "201"), [MatchPin("1", "202")], "contradicts the pin of 1 in departure 202"),
        (MatchPin("1", "201"), [ParkPin("1", "1", 44_000, 48_000)], "before the end of the pin of 1 on track 1"),
        (ParkPin("3", "G", 46_000, 47_000), [], "track G is closed to parking"),
        (ParkPin("3", "1", 44_000, 47_000), [], "does not arrive until 12:30"),
        (ParkPin("3", "1", 46_000, 47_000), [ParkPin("3", "4", 46_500, 48_000)], "two places at once"),
        (ParkPin("3", "2", 46_000, 47_000), [ParkPin("1", "2", 46_500, 48_000)], "too short at 12:55, with 1 pinned"),
        (ParkPin("2", "4", 44_000, 47_000), [ParkPin("1", "1", 44_000, 47_000)], "departure 201 at 12:45 needs"),
    ],
)
def test_pins_that_cannot_hold_name_the_cause(example, new, held, words):
    assert why_pins_cannot_hold(example.scenario, held) is None
    assert words in why_pins_cannot_hold(example.scenario, [new], held)


def test_a_pin_on_a_track_that_is_too_short_or_a_departure_before_the_work_is_done():
    trains = [
        arrival("a", 1000, unit("1", cleaning=5000), unit("2")),
        departure("c", 5000, "S-3"),
        departure("d", 9000, "S-3"),
    ]
    scenario = day(ladder(200, 50, facilities=[PLATFORM]), *trains)
    assert "60 m long and track 2 only 50 m" in why_pins_cannot_hold(scenario, [ParkPin("1", "2", 2000, 3000)])
    assert "of work, which cannot be done before" in why_pins_cannot_hold(scenario, [MatchPin("1", "c")])


def test_a_pin_with_an_unknown_name_is_bad_input(example):
    with pytest.raises(InputError, match="no unit 99"):
        diagnose(example.scenario, [MatchPin("99", "201")])


def test_more_metres_than_the_yard_holds():
    trains = [arrival(str(n), 1000 * n, unit(str(n), "V-4")) for n in (1, 2, 3)]
    trains += [departure(f"d{n}", 10_000 * n, "V-4", "V-4") for n in (1,)] + [departure("e", 20_000, "V-4")]
    assert "With arrival 3 at 00:50 there are 300 m of trains on the site. Its tracks hold 290 m." in diagnose(
        day(ladder(200, 90), *trains)
    )
    assert "of which whole units can fill 200" in diagnose(day(ladder(210, 95), *trains))[0]


def test_more_work_than_a_facility_can_do():
    def reasons(leaves):
        trains = [arrival(str(n), 1000 * n, unit(str(n), cleaning=3600)) for n in (1, 2, 3)]
        return diagnose(day(ladder(200, 200, facilities=[PLATFORM]), *trains, departure("d", leaves, *["S-3"] * 3)))

    assert "at least 3 h of cleaning has to be done. Platform can do 2 h in that time." in reasons(8200)[0]
    assert reasons(12_000) == []


def test_events_too_close_for_one_driver():
    def reasons(gap):
        trains = arrival("a", 1000, unit("1")), arrival("b", 1000 + gap, unit("2"))
        return diagnose(day(ladder(200, 200), *trains, departure("d", 9000, "S-3", "S-3")))

    assert "arrival a at 00:16:40 and arrival b at 00:19:09 are too close together" in reasons(149)[0]
    assert reasons(150) == []


def test_an_unreachable_facility_and_a_train_that_fits_nowhere():
    yard = ladder(100)
    island = replace(
        yard,
        parts=(*yard.parts, Part("9", PartKind.TRACK, "9", length=200)),
        facilities=(replace(PLATFORM, tracks=("9",)),),
    )
    trains = arrival("a", 1000, unit("1", cleaning=60)), departure("d", 9000, "S-3")
    assert diagnose(day(island, *trains)) == ["No route leads to the cleaning on track 9 for 1."]
    trains = arrival("a", 1000, unit("1"), unit("2")), departure("d", 9000, "S-3"), departure("e", 9900, "S-3")
    assert "arrival a (120 m) fits on no track" in diagnose(day(ladder(100, 100), *trains))[0]


def test_a_day_with_a_valid_plan_is_never_called_impossible(tmp_path, monkeypatch):
    monkeypatch.setattr(search, "require_possible", lambda *_: [])
    verdicts = Counter()
    for seed in range(120):
        scenario = random_site(tmp_path, seed, tracks=2 + seed % 3, units=2 + seed % 6)[2]
        timetable, factor = scenario.timetable, (0.06, 0.12, 0.3, 1)[seed % 4]
        arrivals, departures = (
            tuple(replace(each, time=int(each.time * factor)) for each in trains)
            for trains in (timetable.arrivals, timetable.departures)
        )
        scenario = replace(scenario, timetable=replace(timetable, arrivals=arrivals, departures=departures))
        if why_no_matching(scenario) is None:
            verdicts[solved(scenario, 8000, first_feasible=True).feasible, bool(diagnose(scenario))] += 1
    assert verdicts[True, True] == 0
    assert min(verdicts[True, False], verdicts[False, True]) >= 10


@pytest.mark.parametrize(
    ("unwired", "words", "mend"),
    [
        ("12", "The S-3 units are electric, and no overhead line leads from G", "All tracks are electrified"),
        ("1", "No overhead line leads to the cleaning on track 1 for 1.", "Drop the cleaning of 1 unit"),
    ],
)
def test_a_missing_overhead_line_is_named_as_the_cause(unwired, words, mend):
    yard = ladder(200, 200, facilities=[PLATFORM])
    bare = {yard.tracks[name] for name in unwired}
    yard = replace(yard, parts=tuple(replace(part, electrified=part not in bare) for part in yard.parts))
    scenario = day(yard, arrival("a", 1000, unit("1", cleaning=60)), departure("c", 9000, "S-3"))
    scenario = replace(scenario, rules=replace(scenario.rules, needs_overhead_line=True))
    [finding] = examine(scenario)
    assert finding.message.startswith(words)
    assert mend_for(scenario, (), finding).label == mend
    assert diagnose(replace(scenario, fleet=tuple(replace(each, electric=False) for each in scenario.fleet))) == []
    assert diagnose(replace(scenario, rules=replace(scenario.rules, needs_overhead_line=False))) == []
