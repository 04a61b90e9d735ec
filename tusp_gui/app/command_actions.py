"""Turns the commands into Qt's actions and menus, and keeps those in step with the workspace."""

from collections.abc import Iterator, Mapping
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction, QIcon, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from tusp_gui.actions.command import Command, ListMenu, Menu
from tusp_gui.actions.placement import MENU_BAR, context_menu
from tusp_gui.widgets.basics import menu_text
from tusp_gui.widgets.theme import current_theme, icon
from tusp_gui.workspace import Workspace


class CommandActions(Mapping[str, QAction]):
    """The action of each command, by its id."""

    def __init__(self, workspace: Workspace, window: QMainWindow) -> None:
        self._workspace = workspace
        self._window = window
        self._commands = [command for menu in MENU_BAR for command in menu.commands()]
        self._actions = {command.id: self._action(command) for command in self._commands}
        self._icons: dict[str, QIcon] = {}
        window.addActions(list(self._actions.values()))  # shortcuts then work with the menu bar hidden too
        for menu in MENU_BAR:
            self._fill(window.menuBar().addMenu(menu.title), menu)

    def __getitem__(self, command_id: str) -> QAction:
        return self._actions[command_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._actions)

    def __len__(self) -> int:
        return len(self._actions)

    def _action(self, command: Command) -> QAction:
        action = QAction(command.title, self._window)
        action.setCheckable(command.checked is not None)
        action.setShortcuts([QKeySequence(keys) for keys in command.shortcuts.split()])
        action.setStatusTip(command.tip)
        action.setToolTip(f"{command.tip} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        if command.button_title:
            action.setIconText(command.button_title)
        action.triggered.connect(lambda: self._run(command))
        return action

    def _run(self, command: Command) -> None:
        command.run(self._workspace)
        self.refresh()

    def _fill(self, widget: QMenu, menu: Menu) -> None:
        widget.setToolTipsVisible(True)
        for entry in menu.entries:
            if isinstance(entry, Command):
                widget.addAction(self[entry.id])
            elif isinstance(entry, Menu):
                self._fill(widget.addMenu(entry.title), entry)
            elif isinstance(entry, ListMenu):
                submenu = widget.addMenu(entry.title)
                submenu.aboutToShow.connect(partial(self._list, submenu, entry))
            else:
                widget.addSeparator()

    def _list(self, widget: QMenu, menu: ListMenu) -> None:
        widget.clear()
        for command in menu.commands():
            action = widget.addAction(command.title, partial(self._run, command))
            action.setStatusTip(command.tip)
        if widget.isEmpty():
            widget.addAction(menu.when_empty).setEnabled(False)

    def pop_up(self, position: QPoint) -> None:
        """The menu of what can be done with the selection."""
        menu = QMenu(self._window)
        for group in context_menu(self._workspace):
            menu.addActions([self[command_id] for command_id in group if self[command_id].isEnabled()])
            menu.addSeparator()
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(position)

    def refresh(self) -> None:
        workspace = self._workspace
        colour = current_theme().text
        for command in self._commands:
            action = self._actions[command.id]
            action.setEnabled(command.is_enabled(workspace))
            if command.checked:
                action.setChecked(bool(command.checked(workspace)))
            if command.subject:
                action.setText(f"{command.title} {menu_text(command.subject(workspace))}".rstrip())
            if command.icon:
                wanted = icon(command.icon(workspace) if callable(command.icon) else command.icon, colour)
                if wanted is not self._icons.get(command.id):
                    self._icons[command.id] = wanted
                    action.setIcon(wanted)
