import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QMenu

from tests.gui.frozen import EXAMPLE
from tusp_gui.actions.placement import MENU_BAR
from tusp_gui.panels.registry import PANELS
from tusp_gui.widgets.theme import DARK, LIGHT, current_theme
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode, Overlay

COMMANDS = {command.id: command for menu in MENU_BAR for command in menu.commands()}


def test_no_two_commands_share_an_id():
    assert len(COMMANDS) == sum(len(list(menu.commands())) for menu in MENU_BAR)


def test_commands_work_on_a_workspace_without_a_window(qapp, example):
    workspace = Workspace(example)
    assert not COMMANDS["pin_stop"].is_enabled(workspace)
    workspace.selector.pick_units(["3"], 47_000)
    for name in ("pin_stop", "show_risk", "ghosts", "edit_yard"):
        assert COMMANDS[name].is_enabled(workspace)
        COMMANDS[name].run(workspace)
    assert [pin.unit for pin in workspace.document.project.pins] == ["3"]
    assert (workspace.display.overlays, workspace.display.mode) == ({Overlay.RISKS}, Mode.YARD_EDITOR)
    assert not COMMANDS["play"].is_enabled(workspace)
    workspace.shut_down()


def test_every_panel_is_reached_by_its_shortcut(user):
    for entry in PANELS:
        user.press(entry.shortcut)
        panel, focus = user.panels[entry.id], QApplication.focusWidget()
        assert panel.isVisible(), entry.id
        user.wait_until(lambda panel=panel: panel.mapTo(user.window, QPoint()).x() >= 0)  # not behind another tab
        assert focus is panel or panel.isAncestorOf(focus), entry.id


def test_the_views_follow_zoom_fit_and_theme(user):
    whole_day, row_scale, yard_scale = user.gantt.chart.span, user.gantt.chart.scale, user.yard.viewport.scale
    user.press("=", "Ctrl+=")
    assert user.gantt.chart.span != whole_day
    assert user.gantt.chart.scale > row_scale
    assert user.yard.viewport.scale == yard_scale
    user.yard.setFocus()
    user.press("=")
    assert user.yard.viewport.scale > yard_scale
    user.press("F")
    assert (user.gantt.chart.span, user.gantt.chart.scale, user.yard.viewport.scale) == (
        whole_day,
        row_scale,
        yard_scale,
    )
    user.press("Ctrl+Alt+K")
    assert (current_theme(), user.window.commands["theme dark"].isChecked()) == (DARK, True)
    user.press("Ctrl+Alt+W")
    assert (current_theme(), user.window.commands["theme dark"].isChecked()) == (LIGHT, False)


def test_undo_names_its_step_and_the_context_menu_fits_the_selection(user):
    user.press("Down", "Shift+P")
    assert user.window.commands["undo"].text() == "&Undo Pin a whole day"
    user.workspace.display.menu_requested.emit(QPoint(300, 300))
    menu = QApplication.activePopupWidget()
    assert user.window.commands["unpin"] in menu.actions()
    assert user.window.commands["earlier"] not in menu.actions()
    menu.close()


def test_a_recent_project_is_opened_from_the_menu(start, binckhorst, example):
    start(EXAMPLE)
    user = start()
    assert user.project == binckhorst
    recent = next(menu for menu in user.window.findChildren(QMenu) if menu.title() == "Open r&ecent")
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    assert user.project == example


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ("Ctrl+Alt+L", "plan.json"),
        ("Ctrl+Alt+N", "pins.json"),
        ("Ctrl+Shift+T", "day.xlsx"),
        ("Ctrl+Alt+E", "blank.xlsx"),
        ("Ctrl+Alt+R", "folder"),
    ],
)
def test_each_part_of_a_project_is_exported(start, tmp_path, keys, name):
    user = start(EXAMPLE)
    user.press("Down", "P")
    user.answering(keys, tmp_path / name)
    assert (tmp_path / name).exists()


def test_the_yard_editor_gives_way_to_a_presentation_and_the_docks_come_back(user):
    user.press("F2", "F11")
    user.activate()
    assert (user.window.isFullScreen(), user.window.commands["edit_yard"].isChecked()) == (True, False)
    user.press("F2")
    user.activate()
    assert (user.window.isFullScreen(), user.page.canvas.isVisible()) == (False, True)
    user.press("F2")
    hidden = {name for name, dock in user.window.desk.docks.items() if not dock.isVisible()}
    assert hidden == {"concessions", "remedies", "comparison"}
    assert user.window.verdict.isVisible()
