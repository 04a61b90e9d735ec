"""Every panel. An entry here gives it its dock or tab, its place in the View menu and its shortcut."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtWidgets import QWidget

from tusp_core.editing.rulings import refusals
from tusp_gui.panels.activity_graph import ActivityGraphView
from tusp_gui.panels.changes import ChangesPanel, ComparisonPanel
from tusp_gui.panels.concessions import ConcessionsPanel
from tusp_gui.panels.conflicts import ConflictsPanel
from tusp_gui.panels.curves import CurvesPanel
from tusp_gui.panels.inspector import Inspector
from tusp_gui.panels.matching import MatchingView
from tusp_gui.panels.movements import MovementsPanel
from tusp_gui.panels.pins import PinsPanel
from tusp_gui.panels.remedies import RemediesPanel
from tusp_gui.panels.risk import RiskPanel
from tusp_gui.panels.timetable import TimetablePanel
from tusp_gui.panels.variants import VariantsPanel
from tusp_gui.training.lesson_editor import LessonEditor
from tusp_gui.views.gantt.view import GanttView
from tusp_gui.widgets.basics import Actions
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot


class Place(Enum):
    """Panels in one place are tabs, with the first in front. All but those under the yard are docks."""

    UNDER_YARD = auto()
    LEFT = auto()
    LOWER_LEFT = auto()
    UPPER_RIGHT = auto()
    MIDDLE_RIGHT = auto()
    LOWER_RIGHT = auto()


@dataclass(frozen=True)
class PanelEntry:
    id: str
    title: str  # also its name in a saved layout
    shortcut: str
    place: Place
    create: Callable[[Workspace, Actions], QWidget]
    scrolls: bool = False  # when there is less room than its minimum size
    needed: Callable[[Snapshot], bool] | None = None  # for a dock that comes and goes with the need for it


def _has_concessions_or_refusals(snapshot: Snapshot) -> bool:
    return bool(snapshot.concessions or refusals(snapshot.scenario))


PANELS = (
    PanelEntry("tracks", "Tracks", "Ctrl+1", Place.UNDER_YARD, lambda workspace, _: GanttView(workspace)),
    PanelEntry(
        "matching", "Matching", "Ctrl+2", Place.UNDER_YARD, lambda workspace, _: MatchingView(workspace), scrolls=True
    ),
    PanelEntry(
        "graph", "Activity graph", "Ctrl+3", Place.UNDER_YARD, lambda workspace, _: ActivityGraphView(workspace)
    ),
    PanelEntry("variants", "Variants", "Ctrl+4", Place.UNDER_YARD, lambda workspace, _: VariantsPanel(workspace)),
    PanelEntry("risk", "Risk", "Ctrl+5", Place.UNDER_YARD, RiskPanel),
    PanelEntry(
        "lesson", "Lesson", "Ctrl+6", Place.UNDER_YARD, lambda workspace, _: LessonEditor(workspace), scrolls=True
    ),
    PanelEntry("movements", "Movements", "Alt+1", Place.LEFT, lambda workspace, _: MovementsPanel(workspace)),
    PanelEntry("timetable", "Timetable", "Alt+2", Place.LEFT, lambda workspace, _: TimetablePanel(workspace)),
    PanelEntry("pins", "Pins", "Alt+3", Place.LEFT, lambda workspace, _: PinsPanel(workspace)),
    PanelEntry("inspector", "Inspector", "Alt+4", Place.UPPER_RIGHT, Inspector),
    PanelEntry("conflicts", "Conflicts", "Alt+5", Place.MIDDLE_RIGHT, lambda workspace, _: ConflictsPanel(workspace)),
    PanelEntry("changes", "Changes", "Alt+6", Place.MIDDLE_RIGHT, lambda workspace, _: ChangesPanel(workspace)),
    PanelEntry("curves", "Cost curves", "Alt+7", Place.LOWER_RIGHT, lambda workspace, _: CurvesPanel(workspace)),
    PanelEntry(
        "concessions", "Concessions", "Alt+8", Place.LOWER_LEFT, ConcessionsPanel, needed=_has_concessions_or_refusals
    ),
    PanelEntry(
        "remedies",
        "What would help",
        "Alt+9",
        Place.LOWER_LEFT,
        lambda workspace, _: RemediesPanel(workspace),
        needed=_has_concessions_or_refusals,
    ),
    # It opens when a comparison begins.
    PanelEntry("comparison", "Comparison", "Ctrl+Shift+K", Place.LOWER_LEFT, ComparisonPanel, needed=lambda _: False),
)
