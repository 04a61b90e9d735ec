"""How an annealer is steered between its steps."""

import pytest

from benchmarks.days import generated
from tests.support.kernel import come, go, scribe, shunt, start_annealer
from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import Disturbances
from tusp_core.model import Facility
from tusp_core.solver.kernel.state.cost_kinds import LATE_DEPARTURE, OVERFLOW, RISK, UNDONE_TASK
from tusp_core.solver.running.conceding_schedule import ConcedingSchedule
from tusp_core.solver.running.schedule import Schedule, raise_urgency
from tusp_core.solver.settings import Annealing, OperatorShares

ARRIVALS = [arrival("a", 1000, unit("1")), arrival("b", 2000, unit("2"))]
WITH_A_PLATFORM = ladder(300, 300, 300, facilities=[Facility("p", "Platform", ("3",), ("cleaning",))])


def weight_of_conflicts(annealer, outline, kind):
    """How many times their cost the annealing takes them for."""
    annealer.load(outline)
    energy = annealer.memory.record["proposal"]["current"]["tally"]["lasting_energy"]
    return round(energy / annealer.score.costs[kind], 6)


def test_the_urgency_of_an_over_full_track_stays_with_the_track():
    scenario = day(ladder(100, 100), *ARRIVALS, departure("c", 5000, "S-3"), departure("d", 6000, "S-3"))

    def both_on(track):
        return [come("a", 1000, "1", track), come("b", 2000, "2", track), go("c", 5000, "2"), go("d", 6000, "1")]

    annealer = scribe(scenario, both_on("1"))
    raise_urgency(annealer, rise=2, fade=0)
    assert weight_of_conflicts(annealer, both_on("1"), OVERFLOW) == 3
    assert weight_of_conflicts(annealer, both_on("2"), OVERFLOW) == 1


def test_the_urgency_of_a_late_departure_is_not_shed_by_trading_units():
    scenario = day(ladder(100, 100), *ARRIVALS, departure("c", 5000, "S-3"), departure("d", 5010, "S-3"))

    def leaving(first, second):
        return [come("a", 1000, "1", "1"), come("b", 2000, "2", "2"), go("c", 5000, first), go("d", 5010, second)]

    annealer = scribe(scenario, leaving("1", "2"))
    raise_urgency(annealer, rise=2, fade=0)
    assert weight_of_conflicts(annealer, leaving("2", "1"), LATE_DEPARTURE) == 3


def test_the_urgency_of_an_undone_task_is_not_shed_by_trading_departures():
    dirty = arrival("a", 1000, unit("1", cleaning=600))
    scenario = day(WITH_A_PLATFORM, dirty, ARRIVALS[1], departure("c", 5000, "S-3"), departure("d", 6000, "S-3"))

    def leaving(first, second):
        return [come("a", 1000, "1", "1"), come("b", 2000, "2", "2"), go("c", 5000, first), go("d", 6000, second)]

    annealer = scribe(scenario, leaving("1", "2"))
    raise_urgency(annealer, rise=2, fade=0)
    assert weight_of_conflicts(annealer, leaving("2", "1"), UNDONE_TASK) == 3


def test_a_backlog_weighs_by_how_full_the_site_is_but_is_no_cost():
    dirty = arrival("a", 1000, unit("1", cleaning=3600))
    departures = [departure("c", 30_000, "S-3"), departure("d", 31_000, "S-3")]
    scenario = day(WITH_A_PLATFORM, dirty, arrival("b", 9000, unit("2")), *departures)
    leaving = [go("c", 30_000, "1"), go("d", 31_000, "2")]
    cleaned_late = [come("a", 1000, "1", "1"), come("b", 9000, "2", "2"), shunt(9500, "1", "3"), *leaving]
    cleaned_early = [come("a", 1000, "1", "1"), shunt(1500, "1", "3"), come("b", 9000, "2", "2"), *leaving]

    def backlog(outline):
        annealer = scribe(scenario, outline)
        score = annealer.score
        annealer.set_priorities(diligence=1)
        annealer.anneal(0)
        assert annealer.score == score
        return annealer.memory.record["proposal"]["current"]["tally"]["lasting_energy"]

    # With one, two, one and no units there, the four trains count for 3, 8, 3 and 0 parts.
    assert backlog(cleaned_early) == pytest.approx(3 / 14)
    assert backlog(cleaned_late) == pytest.approx(11 / 14)


def test_a_day_is_taken_for_hard_only_from_when_it_resists_until_it_is_solved():
    annealer = start_annealer(generated(44, 1), seed=0)
    emphasis = annealer.memory.record["run"]["emphasis"]
    shares = annealer.memory.record["operators"]["share"]
    usual_shares = shares.tolist()
    schedule = Schedule(annealer, Annealing(), repairing=False)
    schedule.run(40_000, until_valid=True)
    assert emphasis["diligence"] == 0
    schedule.run(20_000, until_valid=True)
    assert emphasis["diligence"] > 0
    assert emphasis["gravity"][OVERFLOW] > 1
    assert shares.tolist() != usual_shares
    schedule.start_tidying()
    assert emphasis["diligence"] == 0
    assert set(emphasis["gravity"]) == {1}
    assert shares.tolist() == usual_shares


def test_a_lasting_risk_comes_to_weigh_more():
    scenario = day(ladder(100), ARRIVALS[0], departure("c", 2000, "S-3"))
    annealer = scribe(scenario, [come("a", 1000, "1", "1"), go("c", 2000, "1")], against=Disturbances(mean_delay=600))
    tally = annealer.memory.record["proposal"]["current"]["tally"]
    energy = tally["energy"]
    raise_urgency(annealer, rise=2, fade=0)
    annealer.anneal(0)
    assert not annealer.score.conflicts
    assert tally["energy"] - energy == pytest.approx(2 * annealer.score.costs[RISK])
    assert annealer.score.costs[RISK] > 1


def test_a_squeeze_lets_one_more_unit_in_and_keeps_it():
    annealer = start_annealer(generated(56, 1), seed=0, conceding=True)
    schedule = ConcedingSchedule(annealer, OperatorShares(), worker=1, repairing=False)
    for _ in range(12):
        schedule.step(2000)
    units = annealer.current().units_coming
    schedule.tell_best(annealer.current(), is_short_of_room=True)
    coming = set()
    for _ in range(40):
        schedule.step(500)
        coming.add(annealer.current().units_coming)
    assert coming == {units + 1}
