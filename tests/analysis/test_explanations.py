from dataclasses import replace

import networkx as nx
import pytest

from tusp_core import Move, ParkPin, Plan, check_plan
from tusp_core.analysis.activity_graph import ActivityGraph
from tusp_core.analysis.changes import ChangeKind, changes
from tusp_core.analysis.narration import caption, route_of


@pytest.fixture(scope="module")
def report(example):
    return check_plan(example.scenario, example.plan)


def index_at(report, start):
    return next(index for index, move in report.driven.items() if move.start == start)


def test_a_move_says_what_it_waits_for_and_its_slack(report):
    graph = ActivityGraph(report)
    assert nx.is_directed_acyclic_graph(graph.graph)
    after_cleaning = graph.explain(index_at(report, 48_570))
    assert after_cleaning.waits_for == "It waits for the cleaning of 1, which ends at 13:29:30."
    assert after_cleaning.slack == "It can start up to 3 min 30 s later. Any later, and departure 202 is late."
    assert "the driver, busy with departure 201" in graph.explain(index_at(report, 45_900)).waits_for
    assert (
        graph.explain(index_at(report, 43_470)).slack
        == "It has no time to spare. Any later, and departure 201 is late."
    )


def test_the_critical_chain_runs_from_the_arrival_to_the_departure(report):
    chain = ActivityGraph(report).critical_chain(index_at(report, 43_470))
    assert [report.plan.activities[index].start for index in chain] == [43_200, 43_350, 43_470, 43_620, 45_660]


def test_a_pin_limits_the_slack(report):
    graph = ActivityGraph(report, [ParkPin("1", "4", 43_800, 44_000)])
    assert graph.slack(index_at(report, 43_620)) == 30
    assert "1 is late for its pin on track 4" in graph.explain(index_at(report, 43_620)).slack


def test_changes_are_listed_in_words(report):
    def edited(activity):
        if isinstance(activity, Move) and activity.start == 43_620:
            return replace(activity, path=(activity.path[0], replace(activity.path[1], track="1")))
        return activity

    (change,) = changes(report, check_plan(report.scenario, Plan(tuple(map(edited, report.plan.activities)))))
    assert (change.kind, change.message) == (ChangeKind.REDIRECTED, "1 goes to track 1 instead of 4.")
    assert changes(report, report) == []


def test_captions(report):
    activities = report.plan.activities
    assert route_of(activities[-1]) == "1 → 3 → 4 ↩ 3 → G"
    assert caption(activities, 45_100) == "3 arrives on G and goes to track 1, reversing on 3."
    assert caption(activities, 45_100, ["2"]) == "2 gets its cleaning on track 2."
    assert caption(activities, 49_000).startswith("Next, at 13:44:30: 3+1 leaves track 1")
