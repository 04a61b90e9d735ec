"""What a reader of another program's files gives."""

from dataclasses import dataclass

from tusp_core.model import Scenario


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]  # warnings, and what the files hold that planning does not act on
