"""How the project is shown. Commands change this, and the window and its views follow."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Signal

from tusp_gui.workspace.storage import save_theme, stored_theme

if TYPE_CHECKING:  # the bare frame loads this module, and must stay light
    from tusp_gui.workspace.snapshot import Snapshot


class Mode(Enum):
    """What fills the window."""

    PLAN = auto()
    YARD_EDITOR = auto()
    PRESENTATION = auto()


class Pane(Enum):
    YARD = "yard"
    CHART = "chart"


class Overlay(Enum):
    """What the chart draws only on request."""

    GHOSTS = auto()
    RISKS = auto()
    LEGEND = auto()


class Display(QObject):
    mode_changed = Signal()
    overlays_changed = Signal()
    showing_changed = Signal()
    panes_changed = Signal()
    theme_changed = Signal(str)
    compared_changed = Signal()

    fit_requested = Signal()
    zoom_requested = Signal(float)
    row_zoom_requested = Signal(float)
    panel_requested = Signal(str, bool)  # its id, and whether it takes the keyboard
    panel_dismissed = Signal(str)
    legend_requested = Signal()
    lesson_title_requested = Signal()
    layout_reset_requested = Signal()
    menu_requested = Signal(QPoint)  # for the selection, at this place on the screen
    close_requested = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.mode = Mode.PLAN
        self.overlays = frozenset({Overlay.GHOSTS})
        self.showing: frozenset[str] = frozenset()  # values of `Showing`
        self.enlarged: Pane | None = None  # it has the whole window
        self.detached: frozenset[Pane] = frozenset()  # each is also in a window of its own
        self.theme = stored_theme()
        self.compared: Snapshot | None = None  # the plan that the present one is being compared with
        self.compared_name = ""

    def compare_with(self, snapshot: "Snapshot | None", name: str = "") -> None:
        if snapshot is not self.compared or name != self.compared_name:
            self.compared = snapshot
            self.compared_name = name
            self.compared_changed.emit()

    def set_mode(self, mode: Mode) -> None:
        if mode is not self.mode:
            self.mode = mode
            self.mode_changed.emit()

    def leave(self, mode: Mode) -> None:
        if mode is self.mode:
            self.set_mode(Mode.PLAN)

    def toggle_mode(self, mode: Mode) -> None:
        self.set_mode(Mode.PLAN if mode is self.mode else mode)

    def toggle_overlay(self, overlay: Overlay) -> None:
        self.overlays ^= {overlay}
        self.overlays_changed.emit()

    def show_overlay(self, overlay: Overlay) -> None:
        if overlay not in self.overlays:
            self.toggle_overlay(overlay)

    def set_showing(self, showing: Iterable[str]) -> None:
        self.showing = frozenset(showing)
        self.showing_changed.emit()

    def enlarge(self, pane: Pane | None) -> None:
        if pane is not self.enlarged:
            self.enlarged = pane
            self.panes_changed.emit()

    def toggle_detached(self, pane: Pane) -> None:
        self.detached ^= {pane}
        self.panes_changed.emit()

    def set_theme(self, choice: str) -> None:
        self.theme = choice
        save_theme(choice)
        self.theme_changed.emit(choice)

    def show_panel(self, panel_id: str, *, focus: bool = True) -> None:
        self.panel_requested.emit(panel_id, focus)
