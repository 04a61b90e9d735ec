"""Shunting plans for railway service sites.

The names in `__all__` are the public API, which later releases keep working. Each is imported when it is first used
(PEP 562), so that a program loads only what it needs. A new name goes in all three lists; a test compares them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Arrival", "Case", "Closure", "Combine", "Concession", "ConcessionKind", "Conflict", "ConflictKind", "Crew",
    "DailyHours", "Departure", "Disturbances", "Driver", "DriverPin", "End", "Facility", "Findings", "Gateway",
    "ImpossibleError", "InputError", "MatchPin", "Move", "ParkPin", "Part", "PartKind", "Period", "Plan", "Position",
    "Preference", "Prices", "Progress", "Project", "Purpose", "RemainingTrain", "Report", "Result", "Scenario",
    "Service", "Settings", "SiteRules", "Split", "StandingTrain", "Step", "Study", "Subtype", "Task", "TaskTerms",
    "TimePin", "Timetable", "TrainTerms", "Unit", "Walk", "Yard", "check_plan", "diagnose", "read_pins", "read_plan",
    "read_project", "read_robust_rail", "read_study", "run_capacity_study", "solve", "write_pins", "write_plan",
    "write_project", "write_study",
]  # fmt: skip

_NAMES_BY_MODULE = {
    "tusp_core.capacity.findings": ("Findings",),
    "tusp_core.capacity.runner": ("run_capacity_study",),
    "tusp_core.capacity.study": ("Case", "Study"),
    "tusp_core.check": (
        "Concession", "ConcessionKind", "Conflict", "ConflictKind", "ImpossibleError", "Report", "check_plan",
        "diagnose",
    ),
    "tusp_core.formats.pins_file": ("read_pins", "write_pins"),
    "tusp_core.formats.plan_file": ("read_plan", "write_plan"),
    "tusp_core.formats.project_file": ("read_project", "write_project"),
    "tusp_core.formats.robust_rail": ("read_robust_rail",),
    "tusp_core.formats.study_file": ("read_study", "write_study"),
    "tusp_core.model": (
        "Arrival", "Closure", "Combine", "Crew", "DailyHours", "Departure", "Disturbances", "Driver", "DriverPin",
        "End", "Facility", "Gateway", "InputError", "MatchPin", "Move", "ParkPin", "Part", "PartKind", "Period",
        "Plan", "Position", "Preference", "Prices", "Project", "Purpose", "RemainingTrain", "Scenario", "Service",
        "SiteRules", "Split", "StandingTrain", "Step", "Subtype", "Task", "TaskTerms", "TimePin", "Timetable",
        "TrainTerms", "Unit", "Walk", "Yard",
    ),
    "tusp_core.solver.progress": ("Progress", "Result"),
    "tusp_core.solver.search": ("solve",),
    "tusp_core.solver.settings": ("Settings",),
}  # fmt: skip
_ORIGINAL_NAMES = {"check_plan": "check"}
# A program may reach these as attributes, without importing them by name.
_PUBLIC_PACKAGES = ("check", "formats", "model", "solver")


def _load(name: str) -> object:
    if name in _PUBLIC_PACKAGES:
        for module in _NAMES_BY_MODULE:
            if module.startswith(f"tusp_core.{name}"):
                import_module(module)
        return import_module(f"tusp_core.{name}")
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(module), _ORIGINAL_NAMES.get(name, name))
    raise AttributeError(f"module 'tusp_core' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if TYPE_CHECKING:
    from tusp_core.capacity.findings import Findings
    from tusp_core.capacity.runner import run_capacity_study
    from tusp_core.capacity.study import Case, Study
    from tusp_core.check import Concession, ConcessionKind, Conflict, ConflictKind, ImpossibleError, Report, diagnose
    from tusp_core.check import check as check_plan
    from tusp_core.formats.pins_file import read_pins, write_pins
    from tusp_core.formats.plan_file import read_plan, write_plan
    from tusp_core.formats.project_file import read_project, write_project
    from tusp_core.formats.robust_rail import read_robust_rail
    from tusp_core.formats.study_file import read_study, write_study
    from tusp_core.model import (
        Arrival,
        Closure,
        Combine,
        Crew,
        DailyHours,
        Departure,
        Disturbances,
        Driver,
        DriverPin,
        End,
        Facility,
        Gateway,
        InputError,
        MatchPin,
        Move,
        ParkPin,
        Part,
        PartKind,
        Period,
        Plan,
        Position,
        Preference,
        Prices,
        Project,
        Purpose,
        RemainingTrain,
        Scenario,
        Service,
        SiteRules,
        Split,
        StandingTrain,
        Step,
        Subtype,
        Task,
        TaskTerms,
        TimePin,
        Timetable,
        TrainTerms,
        Unit,
        Walk,
        Yard,
    )
    from tusp_core.solver.progress import Progress, Result
    from tusp_core.solver.search import solve
    from tusp_core.solver.settings import Settings
else:  # a type checker that saw this would accept any name

    def __getattr__(name: str) -> object:
        globals()[name] = _load(name)
        return globals()[name]
