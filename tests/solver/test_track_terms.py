"""Plans that look sensible: tracks with terms of use, spares, coupling groups, and no detours."""

import random
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import assume, given

from tests.support.kernel import come, go, scribe, shunt, walk
from tests.support.properties import examples
from tests.support.random_sites import SEEDS, random_site
from tests.support.shared import SHARED, needs_shared
from tests.support.sites import arrival, day, departure, ladder, solved, unit
from tusp_core import MatchPin, check_plan, diagnose, read_project
from tusp_core.check.diagnosis.proofs import examine
from tusp_core.editing.mends import mend_for
from tusp_core.model import DailyHours, Facility, Period, Preference

WASH = Facility("w", "Wash", ("1",), ("washing",))
NIGHT = day(
    ladder(200, 200, 200, facilities=[WASH]), arrival("a", 1000, unit("1", washing=900)), departure("c", 30_000, "S-3")
)
IN_THE_WASH = [come("a", 1000, "1", "1"), go("c", 30_000, "1")]


def with_track(scenario, name, **terms):
    parts = tuple(replace(part, **terms) if part.name == name else part for part in scenario.yard.parts)
    return replace(scenario, yard=replace(scenario.yard, parts=parts))


def with_timetable(scenario, **changes):
    return replace(scenario, timetable=replace(scenario.timetable, **changes))


def stays(report):
    return [(stop.track, stop.end - stop.start) for stop in report.stops]


def messages(scenario, outline):
    return [conflict.message for conflict in check_plan(scenario, scribe(NIGHT, outline).plan()).conflicts]


def test_a_train_does_not_sleep_in_the_wash_although_that_is_valid():
    night = with_track(NIGHT, "1", parking=False)
    assert messages(night, IN_THE_WASH) == []
    assert ("1", 900) in stays(solved(night).report)
    assert len(solved(replace(night, rules=replace(night.rules, waiting_price=0))).plan.moves) == 2


def test_a_drive_through_wash_allows_no_wait():
    night = with_track(NIGHT, "1", longest_wait=0)
    assert messages(night, IN_THE_WASH) == [
        "1 waits 7 h 43 min 20 s on track 1 from 00:19:10, where no train may wait."
    ]
    result = solved(night)
    assert result.feasible
    assert ("1", 900) in stays(result.report)


@pytest.mark.parametrize(
    ("terms", "words"), [({"only_for": ("V", "S-4")}, "reserved for V and S-4"), ({"barred_to": ("S",)}, "barred to S")]
)
def test_a_track_is_reserved_or_barred(terms, words):
    night = with_track(NIGHT, "2", **terms)
    outline = [IN_THE_WASH[0], shunt(2000, "1", "2"), IN_THE_WASH[1]]
    assert messages(night, outline)[0].endswith(f"it is {words}.")
    assert [track for track, _ in stays(solved(with_track(night, "1", longest_wait=0)).report)][-1] == "3"


def test_a_track_is_preferred_or_avoided():
    night = day(ladder(200, 200, 200), arrival("a", 1000, unit("1")), departure("c", 9000, "S-3"))
    assert stays(solved(night).report)[0][0] == "1"
    assert stays(solved(with_track(night, "3", preference=Preference.PREFERRED)).report)[0][0] == "3"
    assert stays(solved(with_track(night, "1", preference=Preference.AVOIDED)).report)[0][0] != "1"


def test_kernel_and_checker_agree_on_random_terms_and_spares(tmp_path):
    verdicts = set()

    @examples(30)
    @given(SEEDS)
    def agree(seed):
        rng = random.Random(seed)
        scenario = random_site(tmp_path, seed)[2]
        for track in rng.sample(sorted(scenario.yard.tracks), 3):
            terms = rng.choice([{"longest_wait": rng.choice([0, 3000])}, {"only_for": ("S",)}, {"barred_to": ("S-3",)}])
            scenario = with_track(scenario, track, **terms)
        scenario = with_timetable(scenario, departures=scenario.timetable.departures[seed % 3 :], keeps_spares=True)
        assume(not diagnose(scenario))
        verdicts.update(walk(scenario, seed, 24))

    agree()
    assert verdicts == {True, False}


def test_a_surplus_unit_stays_as_a_spare_once_that_is_allowed():
    trains = [arrival("a", 1000, unit("1"), unit("2", washing=600)), departure("c", 9000, "S-3")]
    night = day(ladder(200, 200, facilities=[WASH]), *trains)
    (finding,) = examine(night)
    mended = mend_for(night, (), finding).scenario
    report = solved(mended, pins=[MatchPin("2", "spare S-3")]).report
    assert (report.valid, report.matching) == (True, {"1": ("c", 0), "2": ("spare S-3", 0)})
    assert report.warnings == ("More units come than leave. The spares stay on the site, wherever suits: 1 × S-3.",)
    assert not check_plan(night, report.plan).drivable


def test_types_couple_once_they_are_in_one_group():
    night = day(
        ladder(200, 200),
        arrival("a", 1000, unit("1")),
        arrival("b", 2000, unit("2", "V-4")),
        departure("c", 9000, "S-3", "V-4"),
    )
    (finding,) = examine(night)
    assert finding.message.startswith("Departure c asks for S-3 and V-4, which do not couple. If they can, give them")
    assert solved(mend_for(night, (), finding).scenario).feasible


def test_opening_hours_repeat_on_their_weekdays():
    friday_and_sunday = DailyHours(22 * 3600, 2 * 3600, (4, 6))
    night = day(ladder(200, facilities=[replace(WASH, repeats=(friday_and_sunday,))]), end=2 * 86_400)

    def hours(first_day):
        return with_timetable(night, first_day=first_day).yard.facilities[0].hours

    assert hours(date(2027, 1, 2)) == (Period(0, 7200), Period(46 * 3600, 50 * 3600))
    assert hours(date(2027, 1, 5)) == (Period(0, 0),)


def test_a_track_without_overhead_line_warns_while_the_rule_is_off():
    night = with_track(NIGHT, "2", electrified=False)
    plan = scribe(NIGHT, IN_THE_WASH).plan()
    assert check_plan(night, plan).warnings[0].startswith("Track 2 has no overhead line")
    assert not check_plan(replace(night, rules=replace(night.rules, needs_overhead_line=True)), plan).warnings


def test_needless_moves_are_dropped_without_any_search():
    annealer = scribe(NIGHT, [come("a", 1000, "1", "3"), shunt(2000, "1", "2"), shunt(3000, "1", "1"), IN_THE_WASH[1]])
    annealer.drop_detours()
    assert [move.destination for move in annealer.plan().moves] == ["1", "G"]


@needs_shared
def test_no_search_leaves_the_reported_detour():
    project = read_project(SHARED / "reports" / "detour.tusp")

    def route(plan):
        return [step.track for move in plan.moves if move.arrival == "A15" for step in move.path]

    assert route(project.plan) == ["906a", "57", "60", "57"]
    assert route(solved(project.scenario, 0, start_from=project.plan, stay_close=False).plan) == ["906a", "57"]
