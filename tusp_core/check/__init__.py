"""Judges plans and inputs in plain Python. It shares no code with the solver's kernel, so each tests the other."""

from tusp_core.check.concessions import Concession
from tusp_core.check.conflicts import Conflict, ConflictKind
from tusp_core.check.diagnosis.proofs import ImpossibleError, diagnose
from tusp_core.check.replay import check
from tusp_core.check.report import Report, Stop
from tusp_core.model import ConcessionKind

__all__ = [
    "Concession",
    "ConcessionKind",
    "Conflict",
    "ConflictKind",
    "ImpossibleError",
    "Report",
    "Stop",
    "check",
    "diagnose",
]
