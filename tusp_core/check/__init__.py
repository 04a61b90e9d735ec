"""Judges plans and inputs in plain Python. It shares no code with the solver's kernel, so each tests the other."""

from tusp_core.check.conflicts import Conflict, ConflictKind
from tusp_core.check.diagnosis.proofs import ImpossibleError, diagnose
from tusp_core.check.replay import check
from tusp_core.check.report import Report, Stop

__all__ = ["Conflict", "ConflictKind", "ImpossibleError", "Report", "Stop", "check", "diagnose"]
