"""The projects and icons that are installed with the program."""

from importlib.resources import files
from pathlib import Path

from tusp_core.formats.project_file import SUFFIX, read_project
from tusp_core.model import Project

KLEINE_BINCKHORST = "kleine-binckhorst"
THESIS_EXAMPLE = "thesis-example"


def resource_path(*names: str) -> Path:
    return Path(str(files("tusp_resources"))).joinpath(*names)


def sample_path(name: str) -> Path:
    return resource_path("samples", name + SUFFIX)


def read_sample(name: str) -> Project:
    return read_project(sample_path(name))


def lesson_paths() -> list[Path]:
    return sorted(resource_path("lessons").glob(f"*{SUFFIX}"))
