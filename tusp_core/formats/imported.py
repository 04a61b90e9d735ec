"""What a reader of another program's files gives."""

from dataclasses import dataclass, field

from tusp_core.model import Scenario
from tusp_core.model.memory import SiteMemory


@dataclass(frozen=True)
class Imported:
    scenario: Scenario
    notes: tuple[str, ...]  # warnings, and what the files hold that planning does not act on
    memory: SiteMemory = field(default_factory=SiteMemory)
