"""What a command and a menu are. `app.command_actions` turns them into Qt's actions and menus."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto

from tusp_gui.workspace import Workspace
from tusp_gui.workspace.display import Mode

Condition = Callable[[Workspace], object]  # holds if its answer is true


@dataclass(frozen=True)
class Command:
    id: str
    title: str  # with & before the letter that picks it in its menu
    shortcuts: str  # separated by spaces
    tip: str
    run: Callable[[Workspace], object]
    _: KW_ONLY
    enabled: Condition | None = None
    checked: Condition | None = None  # makes it a switch
    icon: str | Callable[[Workspace], str] | None = None  # a name in resources/icons
    button_title: str | None = None  # on the toolbar, where that is shorter
    subject: Callable[[Workspace], str] | None = None  # follows the title, as in "Undo Repair"
    in_yard_editor: bool = True  # False for one that works on what the yard editor hides

    def is_enabled(self, workspace: Workspace) -> bool:
        if workspace.display.mode is Mode.YARD_EDITOR and not self.in_yard_editor:
            return False
        return self.enabled is None or bool(self.enabled(workspace))


class _Separator(Enum):
    LINE = auto()


SEPARATOR = _Separator.LINE


@dataclass(frozen=True)
class ListMenu:
    """Its commands are listed anew whenever it opens. They have no shortcuts."""

    title: str
    commands: Callable[[], Sequence[Command]]
    when_empty: str


@dataclass(frozen=True)
class Menu:
    title: str
    entries: Sequence["Command | Menu | ListMenu | _Separator"]

    def commands(self) -> Iterator[Command]:
        for entry in self.entries:
            if isinstance(entry, Menu):
                yield from entry.commands()
            elif isinstance(entry, Command):
                yield entry
