from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu

from tusp_gui.dialogs.solver_settings import SettingsDialog
from tusp_gui.dialogs.what_if import ask_what_if
from tusp_gui.workspace.solving import Goal
from tusp_gui.workspace.storage import load_solver_settings, preferences, save_solver_settings

if TYPE_CHECKING:
    from tusp_gui.app.main_window import MainWindow


def _edit_settings(window: "MainWindow") -> None:
    solving = window.workspace.solving
    dialog = SettingsDialog(solving.settings, solving.progress.operators if solving.progress else (), window)
    if dialog.exec():
        solving.settings = dialog.settings
        save_solver_settings(dialog.settings)
    dialog.deleteLater()


def _keep_variant(window: "MainWindow") -> None:
    window.charts.setCurrentWidget(window.variants)
    window.variants.keep()


def _switch_risks(window: "MainWindow") -> None:
    window.gantt.shows_risks = not window.gantt.shows_risks
    window.gantt.content_changed()
    if window.gantt.shows_risks and window.workspace.snapshot.has_plan:
        window.workspace.messages.inform(f"{window.workspace.snapshot.risk.summary} The Risk tab has the details.")


def _make_robust(window: "MainWindow") -> None:
    window.gantt.shows_risks = True
    window.workspace.solving.start(Goal.ROBUST)


def build(window: "MainWindow", menu: QMenu) -> None:
    workspace, add = window.workspace, partial(window.commands.add, menu)
    solving = workspace.solving
    solving.settings = load_solver_settings(solving.settings)
    solving.repairs_automatically = bool(preferences().value("solver/auto_repair", False, bool))

    def switch_auto_repair() -> None:
        solving.repairs_automatically = not solving.repairs_automatically
        preferences().setValue("solver/auto_repair", solving.repairs_automatically)

    on_plan = partial(add, when=lambda: workspace.snapshot.has_plan and not solving.goal)
    solve = add(
        "solve",
        "&Solve afresh",
        "F5",
        "Search for a new plan that keeps the pins",
        partial(solving.start, Goal.SOLVE),
        symbol="solve",
        when=lambda: not solving.goal,
    )
    solve.setIconText("Solve")
    on_plan(
        "repair",
        "&Repair",
        "F6",
        "Mend the conflicts, changing as little as possible",
        partial(solving.start, Goal.REPAIR),
        symbol="repair",
    )
    on_plan(
        "improve",
        "&Improve",
        "F7",
        "Search on from this plan for fewer moves and reversals",
        partial(solving.start, Goal.IMPROVE),
        symbol="improve",
    )
    add(
        "stop",
        "S&top",
        "Shift+F5",
        "End the search and keep its best plan",
        solving.stop,
        symbol="stop",
        when=lambda: solving.goal,
    )
    add(
        "auto_repair",
        "Repair &after each edit",
        "Ctrl+F6",
        "Start a repair whenever an edit leaves conflicts",
        switch_auto_repair,
        checked=lambda: solving.repairs_automatically,
    )
    menu.addSeparator()
    add(
        "show_risk",
        "Show the risk",
        "R",
        "Mark on the chart how likely each departure is to be late",
        partial(_switch_risks, window),
        checked=lambda: window.gantt.shows_risks,
    )
    on_plan(
        "make_robust",
        "Make ro&bust",
        "F8",
        "Buy slack where late arrivals and long tasks would hurt",
        partial(_make_robust, window),
    )
    on_plan(
        "what_if",
        "&What if…",
        "F9",
        "Delay a train or close a track at the playhead, keep the past, and repair",
        partial(ask_what_if, workspace, window),
    )
    menu.addSeparator()
    add(
        "keep_variant",
        "&Keep as a variant…",
        "Ctrl+K",
        "Keep this plan under a name, to compare or return to",
        partial(_keep_variant, window),
        when=lambda: workspace.snapshot.has_plan,
    )
    menu.addSeparator()
    settings = add(
        "settings",
        "Solver s&ettings…",
        "Ctrl+,",
        "Time limit, seed, preset and weights",
        partial(_edit_settings, window),
        symbol="settings",
    )
    settings.setIconText("Settings")
