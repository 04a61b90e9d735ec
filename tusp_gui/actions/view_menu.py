"""Zooming, going to a panel, and the colours."""

from tusp_core.model import Showing
from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.panels.registry import PANELS, PanelEntry, Place
from tusp_gui.workspace.display import Mode, Overlay, Pane

_ZOOM_STEP = 1.5


def _show_panel(panel: PanelEntry) -> Command:
    tip = "Show this under the yard" if panel.place is Place.UNDER_YARD else "Go to this panel"
    return Command(
        f"show {panel.id}",
        panel.title,
        panel.shortcut,
        tip,
        lambda workspace: workspace.display.show_panel(panel.id),
        in_yard_editor=False,
    )


def _use_theme(choice: str, shortcut: str) -> Command:
    return Command(
        f"theme {choice}",
        f"&{choice.capitalize()}",
        shortcut,
        f"Use the {choice} colours",
        lambda workspace: workspace.display.set_theme(choice),
        checked=lambda workspace: workspace.display.theme == choice,
    )


def _toggle_showing(showing: Showing, title: str, shortcut: str, tip: str) -> Command:
    return Command(
        f"showing {showing}",
        title,
        shortcut,
        tip,
        lambda workspace: workspace.display.set_showing(workspace.display.showing ^ {showing}),
        checked=lambda workspace: showing in workspace.display.showing,
        in_yard_editor=False,
    )


def _pane_commands(pane: Pane, key: str) -> list[Command]:
    return [
        Command(
            f"enlarge {pane.value}",
            f"{pane.value.capitalize()} in the whole window",
            key,
            f"Give the {pane.value} the whole window, or bring the rest back",
            lambda workspace: workspace.display.enlarge(None if workspace.display.enlarged is pane else pane),
            enabled=lambda workspace: workspace.display.mode is Mode.PLAN,
            checked=lambda workspace: workspace.display.enlarged is pane,
        ),
        Command(
            f"detach {pane.value}",
            f"{pane.value.capitalize()} on a second screen",
            f"Ctrl+Shift+{key}",
            f"Show the {pane.value} in a window of its own too, on another screen if there is one",
            lambda workspace: workspace.display.toggle_detached(pane),
            checked=lambda workspace: pane in workspace.display.detached,
        ),
    ]


_ON_TRAINS = Menu(
    "Show on the trai&ns",
    [
        _toggle_showing(Showing.TYPE, "&Type", "V,T", "Write each unit's subtype on it"),
        _toggle_showing(Showing.LENGTH, "&Length", "V,L", "Write each unit's length on it"),
        _toggle_showing(Showing.DEPARTURE, "&Departure", "V,D", "Write on each unit when it leaves"),
        _toggle_showing(Showing.WORK, "Outstanding &work", "V,W", "Mark the tasks that each unit still needs"),
    ],
)
MENU = Menu(
    "&View",
    [
        Command(
            "fit",
            "&Fit",
            "F",
            "Show the whole yard and the whole day",
            lambda workspace: workspace.display.fit_requested.emit(),
            icon="fit",
        ),
        Command(
            "zoom_in",
            "Zoom &in",
            "+ =",
            "Zoom in on the chart, or on the yard if that was clicked last",
            lambda workspace: workspace.display.zoom_requested.emit(_ZOOM_STEP),
        ),
        Command(
            "zoom_out",
            "Zoom &out",
            "-",
            "Zoom out of the chart, or of the yard if that was clicked last",
            lambda workspace: workspace.display.zoom_requested.emit(1 / _ZOOM_STEP),
        ),
        Command(
            "taller",
            "Taller ro&ws",
            "Ctrl++ Ctrl+=",
            "Make the chart's rows taller",
            lambda workspace: workspace.display.row_zoom_requested.emit(_ZOOM_STEP),
        ),
        Command(
            "lower",
            "&Lower rows",
            "Ctrl+-",
            "Make the chart's rows lower",
            lambda workspace: workspace.display.row_zoom_requested.emit(1 / _ZOOM_STEP),
        ),
        Command(
            "chart_legend",
            "Chart lege&nd",
            "Ctrl+Shift+G",
            "Explain the chart's marks",
            lambda workspace: workspace.display.toggle_overlay(Overlay.LEGEND),
            checked=lambda workspace: Overlay.LEGEND in workspace.display.overlays,
        ),
        Command(
            "ghosts",
            "Show &ghosts",
            "G",
            "Outline where trains stood before the last edit or repair",
            lambda workspace: workspace.display.toggle_overlay(Overlay.GHOSTS),
            checked=lambda workspace: Overlay.GHOSTS in workspace.display.overlays,
        ),
        _ON_TRAINS,
        Command(
            "legend",
            "L&egend",
            "V,K",
            "Explain every mark in the yard",
            lambda workspace: workspace.display.legend_requested.emit(),
        ),
        Menu(
            "Yard &and chart",
            [
                *_pane_commands(Pane.YARD, "Y"),
                *_pane_commands(Pane.CHART, "B"),
                _toggle_showing(Showing.CHART, "Chart in a presentation", "V,C", "Present the chart under the yard"),
            ],
        ),
        SEPARATOR,
        *(_show_panel(panel) for panel in PANELS if panel.place is Place.UNDER_YARD),
        SEPARATOR,
        *(_show_panel(panel) for panel in PANELS if panel.place is not Place.UNDER_YARD),
        Command(
            "reset_layout",
            "&Reset the layout",
            "Alt+0",
            "Put all panels back in their first places",
            lambda workspace: workspace.display.layout_reset_requested.emit(),
            in_yard_editor=False,
        ),
        SEPARATOR,
        Menu(
            "&Theme",
            [_use_theme("system", "Ctrl+Alt+Y"), _use_theme("light", "Ctrl+Alt+W"), _use_theme("dark", "Ctrl+Alt+K")],
        ),
    ],
)
