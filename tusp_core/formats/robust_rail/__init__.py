"""The public Robust-Rail / TORS files. Every dialect is read; the current schema is written."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from tusp_core.check import ConflictKind, check
from tusp_core.formats.files import Json, PathLike, located, read_json, validate, write_json
from tusp_core.formats.imported import Imported
from tusp_core.formats.robust_rail import schema
from tusp_core.formats.robust_rail.approaches import approach_of, with_ways_out
from tusp_core.formats.robust_rail.location import build_rules, build_yard, location_notes
from tusp_core.formats.robust_rail.plan import PlanReader
from tusp_core.formats.robust_rail.plan_writer import PlanWriter
from tusp_core.formats.robust_rail.scenario import ScenarioReader
from tusp_core.formats.robust_rail.workers import read_roster, roster_notes
from tusp_core.formats.robust_rail.writer import Writer
from tusp_core.model import InputError, Plan, Scenario, Timetable
from tusp_core.model.errors import require


def _read(path: PathLike, kind: str) -> Json:
    """An evaluator run holds both a scenario and a plan."""
    content = read_json(path)
    found = schema.kind_of(content)
    if found == "run" and kind != "location":
        require(isinstance(content[kind], dict), f"{kind}: should be an object in {{ }}")
        inner: Json = content[kind]
        return inner
    require(found, f"not a Robust-Rail {kind}")
    require(found == kind, f"a {found}, where a {kind} is expected")
    return content


def _unused(what: str, file: schema.File, ignore: Iterable[str] = ()) -> list[str]:
    keys = [key for key in dict.fromkeys(schema.unused_keys(file)) if key not in ignore]
    return [f"Not used from the {what}: {', '.join(keys)}."] if keys else []


def import_location(path: PathLike) -> Imported:
    """A yard without trains. Any line that ends at a bumper may become a gateway, so it counts as a track."""
    with located(path):
        location = validate(schema.Location, _read(path, "location"))
        ends = {other for part in location.track_parts if part.type == "Bumper" for other in part.a_side + part.b_side}
        yard = build_yard(location, ends, ())
        notes = (*location_notes(location, yard), *_unused("location", location))
        return Imported(Scenario(yard, (), Timetable(0, 0), build_rules(location)), notes)


def import_robust_rail(location_path: PathLike, scenario_path: PathLike) -> Imported:
    with located(location_path):
        location = validate(schema.Location, _read(location_path, "location"))
    with located(scenario_path):
        file = validate(schema.Scenario, _read(scenario_path, "scenario"))
    with located(location_path):
        location = with_ways_out(location, file)
        approaches = [approach_of(location, train) for train in file.arrivals + file.departures]
        tracks = {approach.track for approach in approaches}
        bumpers = {approach.bumper for approach in approaches}
        yard = build_yard(location, tracks, bumpers)
        rules = build_rules(location)
    with located(scenario_path):
        reader = ScenarioReader(location, file, yard)
        try:
            timetable = reader.timetable()
        except InputError as error:
            hints = [note.rstrip(".") for note in reader.notes()]
            raise InputError(". ".join([str(error), *hints])) from None
        scenario = Scenario(yard, reader.fleet, timetable, replace(rules, roster=read_roster(file.workers, timetable)))
    notes = [
        *location_notes(location, yard),
        *reader.notes(),
        *roster_notes(file.workers),
        *_unused("location", location),
    ]
    notes += _unused("scenario", file, ignore=("in", "out", "inStanding", "outStanding"))
    return Imported(scenario, tuple(notes))


def read_robust_rail(location: PathLike, scenario: PathLike) -> Scenario:
    return import_robust_rail(location, scenario).scenario


def import_plan(path: PathLike, scenario: Scenario) -> tuple[Plan, tuple[str, ...]]:
    with located(path):
        file = validate(schema.Plan, _read(path, "plan"))
        reader = PlanReader(scenario, file)
        unused = _unused("plan", file, ignore=("task", "movement", "trackParts"))
        return reader.plan(), (*reader.notes(), *unused)


def export_robust_rail(scenario: Scenario, plan: Plan | None, folder: PathLike) -> list[str]:
    """Writes location.json, scenario.json and plan.json, and returns what they cannot hold."""
    report = check(scenario, plan) if plan else None
    unknown = report and any(conflict.kind is ConflictKind.UNKNOWN_NAME for conflict in report.conflicts)
    require(not unknown, "the plan names units or tracks that the scenario does not have; repair it first")
    writer = Writer(scenario, report)
    files = {"location.json": writer.location(), "scenario.json": writer.scenario()}
    notes = list(writer.notes())
    if report:
        plan_writer = PlanWriter(report, writer.ids)
        files["plan.json"] = plan_writer.plan()
        notes += plan_writer.notes()
    Path(folder).mkdir(exist_ok=True)
    for name, content in files.items():
        write_json(Path(folder, name), content)
    return notes
