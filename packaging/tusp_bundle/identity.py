"""The names by which a desktop knows the application and its project files."""

from pathlib import Path

from tusp_core.formats.project_file import SUFFIX
from tusp_core.formats.resources import resource_path

NAME = "tusp"
TITLE = "Shunting Planner"
SUMMARY = "Plan the shunting of a railway service site"
IDENTIFIER = "org.tusp.planner"
GUI_PROGRAM = "tusp-gui"
CLI_PROGRAM = "tusp"

PROJECT_SUFFIX = SUFFIX
PROJECT_TITLE = "Shunting project"
PROJECT_MIME_TYPE = "application/x-tusp-project"


def icon_source() -> Path:
    return resource_path("icons", "tusp.svg")
