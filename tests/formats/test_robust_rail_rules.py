"""What Robust-Rail's own tools write, and what their evaluator needs of us."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.days import generated
from tests.support.shared import SHARED, needs_shared
from tests.support.sites import arrival, balloon, day, departure, ladder, solved, unit
from tusp_core import (
    DailyHours,
    Driver,
    Facility,
    InputError,
    Position,
    RemainingTrain,
    StandingTrain,
    Walk,
    check_plan,
)
from tusp_core.editing.day_changes import keeping_spares
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.robust_rail import export_robust_rail
from tusp_core.formats.samples import TEMPLATES, new_project

REPORTS = SHARED / "reports"
NAMES = ("location.json", "scenario.json", "plan.json")


def exported(folder, scenario, plan):
    export_robust_rail(scenario, plan, folder)
    return [json.loads((folder / name).read_text()) for name in NAMES if plan or name != "plan.json"]


def replay_heads(location, scenario, plan):
    """Follows each train's head by the files alone, and returns how many trains left in the order asked for."""
    parts = {part["id"]: part for part in location["trackParts"]}
    units = {member["id"]: member for train in scenario["in"] + scenario["inStanding"] for member in train["members"]}
    trains = {}  # by id: its units from the head, and the side of its track that it faces
    members_of = {action["shuntingUnit"]["id"]: action["shuntingUnit"]["memberIDs"] for action in plan["actions"][::-1]}
    exits = 0

    def subtypes(members):
        return [(member["typePrefix"], member["carriages"]) for member in members]

    def facing_away(track, neighbour):
        return "bSide" if neighbour in parts[track]["aSide"] else "aSide"

    for action in plan["actions"]:
        kind = action["taskType"].get("predefined")
        train = action["shuntingUnit"]
        members = train["memberIDs"]
        path = [action["location"], *(resource["id"] for resource in action["resources"])]
        if kind in ("Arrive", "StandIn"):
            listed = scenario["in" if kind == "Arrive" else "inStanding"]
            assert members in [[member["id"] for member in each["members"]] for each in listed]
            trains[train["id"]] = (members, facing_away(path[1], path[0]) if kind == "Arrive" else "aSide")
            continue
        order, side = trains[train["id"]]
        if kind is None:
            assert action["taskType"] in [task["type"] for task in units[members[0]]["tasks"]]
            continue
        assert members == order
        if kind == "Reverse":
            trains[train["id"]] = (order[::-1], "aSide" if side == "bSide" else "bSide")
        elif kind == "Move":
            assert path[1] in parts[path[0]][side]
            assert all(before != after for before, after in zip(path, path[2:], strict=False))
            trains[train["id"]] = (order, facing_away(path[-1], path[-2]))
        elif kind == "Split":
            for child in train["childIDs"]:
                trains[child] = ([each for each in order if each in members_of[child]], side)
        elif kind == "Combine":
            [child] = train["childIDs"]
            ahead, their_side = trains.get(child, ([], side))
            assert their_side == side
            trains[child] = (ahead + order, side)
        elif kind == "Exit":
            [request] = [each for each in scenario["out"] if each["departure"] == action["startTime"]]
            assert subtypes(request["trainUnits"]) == subtypes(units[each] for each in order)
            assert path[1] in parts[path[0]][side]
            exits += 1
        if kind in ("Split", "Combine", "Exit", "StandOut"):
            del trains[train["id"]]
    assert not trains
    return exits


@pytest.mark.parametrize("seed", [4, 5])
def test_an_exported_plan_passes_a_replay_of_their_head_rule(tmp_path, seed):
    scenario = generated(14, seed)
    result = solved(scenario, 2_000_000, first_feasible=True)
    assert result.feasible
    assert replay_heads(*exported(tmp_path, scenario, result.plan)) == len(scenario.timetable.departures)
    again = open_inputs([tmp_path / name for name in NAMES]).project
    assert check_plan(again.scenario, again.plan).valid


def test_the_thesis_example_passes_it_and_would_not_without_its_reversals(tmp_path, example):
    location, scenario, plan = exported(tmp_path, example.scenario, example.plan)
    assert replay_heads(location, scenario, plan) == len(scenario["out"])
    plan["actions"] = [action for action in plan["actions"] if action["taskType"] != {"predefined": "Reverse"}]
    with pytest.raises(AssertionError):
        replay_heads(location, scenario, plan)


def test_standing_trains_spares_crews_and_a_task_of_the_rear_unit(tmp_path):
    crew = Facility("c", "Fitters", ("1", "2"), ("check",), crew=True)
    scenario = day(
        ladder(400, 400, facilities=[crew]),
        arrival("10", 1000, unit("1", check=300), unit("2", "S-4")),
        departure("20", 9000, "S-3", "S-4"),
        standing=[StandingTrain("30", "2", (unit("3", "V-4"),)), StandingTrain("31", "2", (unit("4"), unit("5")))],
        remaining=[RemainingTrain("40", "2", (Position("V-4"),), 0), RemainingTrain("41", "2", (Position("S-3"),))],
    )
    scenario = keeping_spares(scenario)
    result = solved(scenario, first_feasible=True)
    assert result.feasible
    location, written, plan = exported(tmp_path, scenario, result.plan)
    assert replay_heads(location, written, plan) == 1
    kinds = [action["taskType"].get("predefined") for action in plan["actions"]]
    assert (kinds.count("StandIn"), kinds.count("StandOut")) == (2, 3)
    assert location["facilities"][0]["type"] == "Unknown"
    on_track_2 = [train["standingIndex"] for train in written["outStanding"] if train["lastParkingTrackPart"] == 2]
    assert None not in on_track_2
    assert len(set(on_track_2)) == len(on_track_2)
    again = open_inputs([tmp_path / name for name in NAMES]).project
    assert check_plan(again.scenario, again.plan).valid


def test_a_train_that_drives_round_a_loop_needs_no_reverse(tmp_path):
    scenario = day(balloon(), arrival("1", 1000, unit("1"), unit("2", "S-4")), departure("2", 9000, "S-4", "S-3"))
    _, _, plan = exported(tmp_path, scenario, solved(scenario, first_feasible=True).plan)
    assert [action["taskType"]["predefined"] for action in plan["actions"]] == ["Arrive", "Move", "Move", "Exit"]
    assert all(action["shuntingUnit"]["memberIDs"] == [2, 1] for action in plan["actions"])


def test_walks_and_drivers_come_back_without_changing_the_rules(tmp_path):
    scenario = day(replace(ladder(200, 200), walks=(Walk("1", "2", 45),)), end=120_000)
    roster = (Driver("early"), Driver("late", DailyHours(79_200, 21_600), DailyHours(7200, 9000)))
    exported(tmp_path, replace(scenario, rules=replace(scenario.rules, drivers=2, roster=roster, walking=True)), None)
    again = open_inputs([tmp_path / name for name in NAMES[:2]]).project.scenario
    assert again.yard.walks == (Walk("1", "2", 45), Walk("2", "1", 45))
    assert (again.rules.roster, again.rules.drivers, again.rules.walking) == (roster, 1, False)


def test_new_sites_heed_the_overhead_line_unless_that_could_change_a_verdict(tmp_path):
    assert all(new_project(template).scenario.rules.needs_overhead_line for template in TEMPLATES)
    yard = ladder(200, 200)
    unwired = replace(yard, parts=tuple(replace(part, electrified=part.name != "2") for part in yard.parts))
    for each in (yard, unwired):
        exported(tmp_path, day(each), None)
        assert open_inputs([tmp_path / "location.json"]).project.scenario.rules.needs_overhead_line == (each is yard)


def reported(name):
    return open_inputs([REPORTS / name / file for file in NAMES[:2]])


@needs_shared
def test_parts_may_lie_between_the_main_line_and_the_first_track(tmp_path):
    scenario = reported("approach-track").project.scenario
    result = solved(scenario, 2_000_000, first_feasible=True)
    assert result.feasible
    assert exported(tmp_path, scenario, result.plan)[1]["in"][0]["entryTrackPart"] == 0
    short = reported("approach-track-short").project.scenario
    assert {str(train.gateway.yard_end) for train in short.timetable.arrivals} == {"B"}
    assert not solved(short, 5000).feasible


@needs_shared
def test_a_closure_that_ends_at_0_lasts_all_day():
    inputs = reported("open-ended-closure")
    timetable = inputs.project.scenario.timetable
    assert (timetable.closures[0].start, timetable.closures[0].end) == (33_000, timetable.end)
    assert "A closure that ends at 0 is read as lasting until the end of the day." in inputs.notes


@needs_shared
@pytest.mark.parametrize(("name", "conflicts"), [("s01", 1), ("s04", 0)])
def test_plans_of_schema_2_and_3_keep_their_verdict(name, conflicts):
    files = ("location.json", f"scenario_marginal_length_{name}.json", f"plan_marginal_length_{name}.json")
    project = open_inputs([REPORTS / "schema-2-and-3" / file for file in files]).project
    assert len(check_plan(project.scenario, project.plan).conflicts) == conflicts


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"image": "yard.png", "tracks": {"1": {"x": 3, "y": 4}}}, "a layout for the Robust-Rail viewer"),
        ({"businessRules": {}, "actions": {"move": {"on": True}}}, "a configuration of the Robust-Rail evaluator"),
        ({"location": "Yard", "trains_given": False}, "a configuration of the Robust-Rail scenario generator"),
        ({"data folder": "data", "scenario": "day.json"}, "a Robust-Rail configuration"),
    ],
)
def test_their_other_files_are_refused_as_what_they_are(tmp_path, content, words):
    other = tmp_path / "other.json"
    other.write_text(json.dumps(content))
    for paths in ([other], [Path(__file__).parents[1] / "samples/project-v1.tusp", other]):
        with pytest.raises(InputError, match=f"other.json: {words}"):
            open_inputs(paths)
