"""Opens what a command line names, by content: a project or a location, then a timetable, then a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tusp_core.editing.carrying_over import with_scenario
from tusp_core.formats import spreadsheet
from tusp_core.formats.files import PathLike, located, read_json
from tusp_core.formats.plan_file import read_plan
from tusp_core.formats.project_file import is_project, read_project
from tusp_core.formats.robust_rail import import_location, import_plan, import_robust_rail
from tusp_core.formats.robust_rail.schema import kind_of
from tusp_core.model import InputError, Plan, Project, Scenario
from tusp_core.model.errors import require


@dataclass(frozen=True)
class Inputs:
    project: Project
    project_path: Path | None  # None when it was put together from other files
    notes: tuple[str, ...] = ()


def kind_of_file(path: PathLike) -> str | None:
    if Path(path).suffix.lower() in spreadsheet.SUFFIXES:
        return "spreadsheet"
    with located(path):
        is_map = Path(path).suffix.lower() in (".osm", ".geojson")
        require(not is_map, "a map extract, which has to become a project first: use tusp convert, or File > New")
        content = read_json(path)
        return "project" if is_project(content) else kind_of(content)


def read_any_plan(path: PathLike, scenario: Scenario) -> tuple[Plan, tuple[str, ...]]:
    """The plan in a plan file, a project or a Robust-Rail plan, and notes on it."""
    kind = kind_of_file(path)
    if kind in ("plan", "run"):
        return import_plan(path, scenario)
    require(kind in (None, "project"), f"{path}: a {kind}, where a plan is expected")
    plan = read_project(path).plan if kind else read_plan(path)
    if plan is None:
        raise InputError(f"{path}: this project holds no plan")
    return plan, ()


def _heeding_overhead_line(scenario: Scenario) -> Scenario:
    """A new site has the rule on, unless that could change the verdict on its files."""
    if not all(track.electrified for track in scenario.yard.tracks.values()):
        return scenario
    return replace(scenario, rules=replace(scenario.rules, needs_overhead_line=True))


def _open_site(paths: list[PathLike], *, bare_location: bool) -> Inputs:
    """Takes the files that it uses off the list."""
    first = paths.pop(0)
    kind = kind_of_file(first)
    following = kind_of_file(paths[0]) if paths else None
    require(
        kind not in ("spreadsheet", "scenario", "run", "plan"),
        f"{first}: a {kind}, which needs a yard before it: a project or a location",
    )
    if kind == "project" or (kind is None and not paths):
        return Inputs(read_project(first), Path(first))
    if following == "spreadsheet" or not paths:
        require(paths or bare_location, f"{first}: a Robust-Rail location, which needs a scenario after it")
        imported = import_location(first)
        name = Path(first).stem
    else:
        imported = import_robust_rail(first, paths[0])
        name = Path(paths[0]).stem
        if following != "run" or len(paths) > 1:  # a run is its own plan too
            paths.pop(0)
    return Inputs(Project(name, _heeding_overhead_line(imported.scenario)), None, imported.notes)


def with_timetable(inputs: Inputs, sheet: PathLike, options: spreadsheet.Options | None = None) -> Inputs:
    imported = spreadsheet.import_timetable(sheet, inputs.project.scenario, inputs.project.memory, options)
    unplanned = replace(inputs.project, plan=None, name=Path(sheet).stem, memory=imported.memory)
    project, dropped_pins = with_scenario(unplanned, imported.scenario)
    return Inputs(project, None, (*inputs.notes, *imported.notes, *dropped_pins))


def open_inputs(paths: Sequence[PathLike], *, with_plan: bool = True, bare_location: bool = True) -> Inputs:
    rest = list(paths)
    inputs = _open_site(rest, bare_location=bare_location)
    if rest and kind_of_file(rest[0]) == "spreadsheet":
        inputs = with_timetable(inputs, rest.pop(0))
    if rest and with_plan:
        plan, notes = read_any_plan(rest.pop(0), inputs.project.scenario)
        inputs = Inputs(replace(inputs.project, plan=plan), None, inputs.notes + notes)
    require(all(kind_of_file(path) == "run" for path in rest), f"{paths[-1]}: one file too many")
    return inputs
