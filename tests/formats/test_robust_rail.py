import copy
import csv
import json
import re
from dataclasses import fields, is_dataclass, replace

import pytest

from benchmarks.days import generated
from tests.support.random_sites import load, random_site
from tests.support.shared import BENCH, PUBLIC, needs_shared
from tests.support.sites import solved
from tusp_core import InputError, Split, check_plan, diagnose, read_robust_rail
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.robust_rail import export_robust_rail, import_robust_rail
from tusp_core.model import Closure, End, PartKind, Task, TrackEnd

INDEX = list(csv.DictReader((PUBLIC / "INDEX.tsv").read_text().splitlines(), delimiter="\t")) if PUBLIC.exists() else []
REFUSED = {"evaluator/enkhuizen-2025/scenario.json": r"in\[0\]: .* does not adjoin track t-402.* look like centimetres"}


def files_of(row):
    return [PUBLIC / name for name in dict.fromkeys((row["location"], row["scenario"], row["file"])) if name]


def round_trip(folder, scenario, plan=None):
    notes = export_robust_rail(scenario, plan, folder)
    paths = [folder / "location.json", folder / "scenario.json"]
    if plan:
        paths.append(folder / "plan.json")
    return open_inputs(paths).project, notes


def announced_ids(notes):
    """The numbers that an export says it gave to units and trains. It may lose nothing else but a crew's name."""
    numbers = {}
    for note in notes:
        if note.startswith("The schema needs numbers as"):
            numbers.update(re.findall(r"(\S+) is (\d+)", note))
        else:
            assert "marks a crew by the type Unknown" in note or "Reverse action" in note
    return numbers


def with_nameless_crews(scenario):
    facilities = tuple(replace(each, name="Crews") if each.crew else each for each in scenario.yard.facilities)
    return replace(scenario, yard=replace(scenario.yard, facilities=facilities))


def without_prices(value):
    """A priority makes a task cheap to skip only in the solver's dialect."""
    if isinstance(value, Task):
        return replace(value, price=None)
    if is_dataclass(value):
        return replace(value, **{field.name: without_prices(getattr(value, field.name)) for field in fields(value)})
    return tuple(map(without_prices, value)) if isinstance(value, tuple) else value


def renamed(value, names):
    if is_dataclass(value):
        return replace(value, **{field.name: renamed(getattr(value, field.name), names) for field in fields(value)})
    if isinstance(value, tuple):
        return tuple(renamed(item, names) for item in value)
    return names.get(value, value)


@pytest.mark.parametrize("row", INDEX, ids=lambda row: row["file"])
def test_every_public_file_opens_and_survives_export_or_is_refused_for_its_reason(row, tmp_path):
    if row["file"] in REFUSED:
        with pytest.raises(InputError, match=REFUSED[row["file"]]):
            open_inputs(files_of(row))
        return
    project = open_inputs(files_of(row)).project
    assert len(project.scenario.timetable.units) == int(row["units"] or 0)
    assert bool(project.plan and project.plan.moves) == (row["kind"] == "plan")
    again, notes = round_trip(tmp_path, project.scenario, project.plan)
    if row["kind"] == "location":  # read without a scenario, as it was at first
        again = open_inputs([tmp_path / "location.json"]).project
    numbers = announced_ids(notes)
    assert again.scenario == renamed(with_nameless_crews(project.scenario), numbers)
    assert again.plan == renamed(project.plan, numbers)


def test_names_that_are_no_numbers_are_replaced_as_the_export_says(tmp_path):
    _, _, scenario = random_site(tmp_path, 1)
    scenario = replace(scenario, timetable=renamed(scenario.timetable, {"1": "first"}))
    again, notes = round_trip(tmp_path, scenario)
    numbers = announced_ids(notes)
    assert {"first", "in0", "out0"} <= numbers.keys()
    assert again.scenario.timetable == renamed(scenario.timetable, numbers)


@needs_shared
@pytest.mark.parametrize("name", ["kb-demo", "kb-standing", "kb-setting-A"])
def test_two_dialects_give_the_same_day_and_it_is_solved(name):
    first = read_robust_rail(
        PUBLIC / "evaluator" / name / "location.json", PUBLIC / "evaluator" / name / "scenario.json"
    )
    second = read_robust_rail(
        PUBLIC / "solver" / name / "location_solver.json", PUBLIC / "solver" / name / "scenario_solver.json"
    )
    assert (first.timetable.incoming, first.timetable.outgoing) == (
        without_prices(second.timetable.incoming),
        second.timetable.outgoing,
    )
    assert (first.subtype_of, first.rules, first.yard.links) == (second.subtype_of, second.rules, second.yard.links)
    assert solved(first, 2_000_000, first_feasible=True).feasible
    assert solved(second, 2_000_000, first_feasible=True).feasible


@needs_shared
def test_the_2026_days_give_one_model_in_both_dialects():
    """The solver's dialect has no opening hours, and lists only the types that it uses."""
    for path in (PUBLIC / "evaluator/kb-2026").glob("scenario_*"):
        first = read_robust_rail(path.with_name("location.json"), path)
        twin = PUBLIC / "solver/kb-2026" / path.name.replace("scenario_", "scenario_solver_")
        second = read_robust_rail(twin.with_name("location_solver.json"), twin)
        always_open = tuple(replace(facility, hours=()) for facility in first.yard.facilities)
        assert (first.timetable, replace(first.yard, facilities=always_open)) == (
            without_prices(second.timetable),
            second.yard,
        )
        assert [each.length for each in first.subtype_of.values()] == [
            each.length for each in second.subtype_of.values()
        ]


@needs_shared
def test_crossings_that_duplicate_links_are_warned_of_and_true_ones_are_not():
    def notes(*names):
        return " ".join(open_inputs(names).notes)

    assert "Kruis2 and Kruis1 only duplicate" in notes(PUBLIC / "evaluator/kb-demo/location.json")
    assert "duplicate" not in notes(PUBLIC / "solver/ns-json/location.json") + notes(BENCH / "location.json")


@needs_shared
def test_the_diagnosis_of_the_real_days():
    folder = PUBLIC / "solver"
    first, second = diagnose(read_robust_rail(folder / "ns-json/location.json", folder / "ns-json/scenario.json"))
    assert "departure 53000 at 14:34 and departure 57000 at 14:36" in first
    assert "departure 70000 at 05:32+1 and departure 65000 at 05:34+1" in second
    (reason,) = diagnose(
        read_robust_rail(folder / "ns-decoded/location-10418.json", folder / "ns-decoded/scenario-10418.json")
    )
    assert "departure 53000 leaves at 08:29, before any arrival. Was the next day meant" in reason


def test_a_solved_day_with_saw_moves_splits_and_closures_survives_export(tmp_path):
    days = (generated(20, seed) for seed in range(4, 12))  # whether a plan splits a train is up to the search
    plans = ((day, solved(day, 2_000_000, first_feasible=True).plan) for day in days)
    scenario, plan = next((day, plan) for day, plan in plans if plan.reversals and plan.splits and plan.combines)
    first, _ = round_trip(tmp_path, scenario, plan)  # its parts and facilities get numbers as ids
    assert check_plan(first.scenario, first.plan).valid
    assert first.scenario.timetable == scenario.timetable
    assert first.plan.moves == tuple(replace(move, driver=None) for move in plan.moves)
    closures = (Closure("52", 10, 20), Closure("963", 30, 40, for_traffic=True))
    closed = replace(first.scenario, timetable=replace(first.scenario.timetable, closures=closures))
    second, notes = round_trip(tmp_path, closed, first.plan)
    assert (second.scenario, second.plan, announced_ids(notes)) == (closed, first.plan, {})


def test_schema_3_lists_trains_head_first(tmp_path):
    location, older, scenario = random_site(tmp_path, 1, units=8)
    newer, towards_b = copy.deepcopy(older) | {"schemaVersion": 3}, scenario.gateways[0].yard_end is End.B
    for train in newer["in"] if towards_b else newer["out"]:
        train["members" if towards_b else "trainUnits"].reverse()
    assert newer["in"] != older["in"] or newer["out"] != older["out"]
    assert load(tmp_path, location, newer) == load(tmp_path, location, older | {"schemaVersion": 2}) == scenario
    with pytest.raises(InputError, match="schemaVersion: is 4"):
        load(tmp_path, location, older | {"schemaVersion": 4})


def test_what_is_not_acted_on_is_listed(tmp_path):
    location, scenario, _ = random_site(tmp_path, 1)
    scenario["in"][0]["colour"] = "yellow"
    load(tmp_path, location | {"movementConstant": 5}, scenario | {"workers": [{"id": 1}]})
    notes = import_robust_rail(tmp_path / "location.json", tmp_path / "scenario.json").notes
    assert notes[-3:] == (
        "Workers who do not move trains are not used.",
        "Not used from the location: movementConstant.",
        "Not used from the scenario: colour.",
    )


def test_a_half_english_switch_joins_three_ways(tmp_path):
    parts = [{"id": 9, "type": "HalfEnglishSwitch", "aSide": [1, 2], "bSide": [3, 4]}]
    parts += [{"id": n, "name": f"t{n}", "length": 100, "aSide" if n > 2 else "bSide": [9]} for n in (1, 2, 3, 4)]
    yard = load(tmp_path, {"trackParts": parts}, {"in": []}).yard
    assert yard.part_by_id["9"].kind is PartKind.HALF_ENGLISH_SWITCH
    assert [sorted(end.track for end in yard.links[TrackEnd(name, End.B)]) for name in ("t1", "t2")] == [
        ["t3", "t4"],
        ["t4"],
    ]


def test_an_evaluator_run_is_scenario_and_plan_in_one(tmp_path, example):
    export_robust_rail(example.scenario, None, tmp_path)
    ids = {part["name"]: part["id"] for part in json.loads((tmp_path / "location.json").read_text())["trackParts"]}
    actions = [
        {"suggestedStartingTime": 43_200, "suggestedFinishingTime": 43_350, "trainUnitIds": ["2", "1"]}
        | {"movement": {"path": [ids["G"], ids["α"], ids["3"]]}},  # noqa: RUF001
        {"suggestedStartingTime": 43_350, "suggestedFinishingTime": 43_470, "trainUnitIds": ["2", "1"]}
        | {"task": {"type": {"predefined": "Split"}, "location": ids["3"], "trainUnitIds": ["2"]}},
        {"suggestedStartingTime": 43_470, "suggestedFinishingTime": 44_000, "trainUnitIds": ["1"], "break": {}},
    ]
    run = {"scenario": json.loads((tmp_path / "scenario.json").read_text()), "plan": {"actions": actions}}
    (tmp_path / "run.json").write_text(json.dumps(run))
    plan = open_inputs([tmp_path / "location.json", tmp_path / "run.json"]).project.plan
    assert plan.activities == example.plan.activities[:2]
    assert isinstance(plan.activities[1], Split)
