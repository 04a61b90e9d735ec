"""The projects that are installed with the program."""

from dataclasses import replace
from pathlib import Path

from tusp_core.formats.project_file import SUFFIX, read_project
from tusp_core.formats.resources import resource_path as resource_path
from tusp_core.model import Project, Timetable

KLEINE_BINCKHORST = "kleine-binckhorst"
THESIS_EXAMPLE = "thesis-example"
OVERLOADED_NIGHT = "overloaded-night"
TEMPLATES = {"ladder": "Ladder yard", "through": "Through yard", KLEINE_BINCKHORST: "Kleine Binckhorst"}


def sample_path(name: str) -> Path:
    return resource_path("samples", name + SUFFIX)


def read_sample(name: str) -> Project:
    return read_project(sample_path(name))


def lesson_paths() -> list[Path]:
    return sorted(resource_path("lessons").glob(f"*{SUFFIX}"))


def new_project(template: str) -> Project:
    """One of `TEMPLATES`: a yard and a fleet, without trains."""
    folder = "samples" if template == KLEINE_BINCKHORST else "yards"
    project = read_project(resource_path(folder, template + SUFFIX))
    rules = replace(project.scenario.rules, needs_overhead_line=True)
    scenario = replace(project.scenario, timetable=Timetable(8 * 3600, 33 * 3600, keeps_spares=True), rules=rules)
    return Project(TEMPLATES[template], scenario, project.drawing)
