"""Zooming, going to a panel, and the colours."""

from tusp_gui.actions.command import SEPARATOR, Command, Menu
from tusp_gui.panels.registry import PANELS, PanelEntry, Place
from tusp_gui.workspace.display import Overlay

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
