"""Opens what a command line names: PROJECT [PLAN] or LOCATION SCENARIO [PLAN]."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tusp_core.formats.files import PathLike, located, read_json
from tusp_core.formats.plan_file import read_plan
from tusp_core.formats.project_file import is_project, read_project
from tusp_core.formats.robust_rail import import_robust_rail
from tusp_core.model import Plan, Project
from tusp_core.model.errors import require


@dataclass(frozen=True)
class Inputs:
    project: Project
    project_path: Path | None  # None when it was put together from other files
    notes: tuple[str, ...] = ()


def _holds_project(path: PathLike) -> bool:
    with located(path):
        return is_project(read_json(path))


def read_any_plan(path: PathLike) -> Plan:
    """The plan in a plan file or in a project file."""
    if not _holds_project(path):
        return read_plan(path)
    plan = read_project(path).plan
    require(plan, f"{path}: this project holds no plan")
    assert plan is not None
    return plan


def open_inputs(paths: Sequence[PathLike], *, with_plan: bool = True) -> Inputs:
    if len(paths) == 1 or _holds_project(paths[0]):
        inputs, rest = Inputs(read_project(paths[0]), Path(paths[0])), paths[1:]
    else:
        imported = import_robust_rail(paths[0], paths[1])
        inputs, rest = Inputs(Project(Path(paths[1]).stem, imported.scenario), None, imported.notes), paths[2:]
    require(len(rest) <= with_plan, f"{paths[-1]}: one file too many")
    if rest:
        return Inputs(replace(inputs.project, plan=read_any_plan(rest[0])), None, inputs.notes)
    return inputs
