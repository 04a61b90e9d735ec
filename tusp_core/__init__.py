"""Shunting plans for railway service sites.

The names in `__all__` are the public API, which later releases keep working. All other modules are internal.
"""

from tusp_core.check import Conflict, ConflictKind, ImpossibleError, Report, diagnose
from tusp_core.check import check as check_plan
from tusp_core.formats.pins_file import read_pins, write_pins
from tusp_core.formats.plan_file import read_plan, write_plan
from tusp_core.formats.project_file import read_project, write_project
from tusp_core.formats.robust_rail import read_robust_rail
from tusp_core.model import (
    Combine,
    Disturbances,
    InputError,
    MatchPin,
    Move,
    ParkPin,
    Plan,
    Project,
    Scenario,
    Service,
    Split,
    Step,
)
from tusp_core.solver.progress import Progress, Result
from tusp_core.solver.search import solve
from tusp_core.solver.settings import Settings

__all__ = [
    "Combine", "Conflict", "ConflictKind", "Disturbances",
    "ImpossibleError", "InputError", "MatchPin", "Move", "ParkPin", "Plan",
    "Progress", "Project", "Report", "Result", "Scenario", "Service", "Settings", "Split", "Step", "check_plan",
    "diagnose", "read_pins", "read_plan", "read_project", "read_robust_rail", "solve", "write_pins", "write_plan",
    "write_project",
]  # fmt: skip
