"""Every command of the window is a `QAction` with a menu entry, a shortcut and a tooltip."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from tusp_gui.widgets.theme import icon

Condition = Callable[[], object]


class Commands(Mapping[str, QAction]):
    def __init__(self, window: QWidget) -> None:
        self._window = window
        self._actions: dict[str, QAction] = {}
        self._symbols: dict[QAction, Callable[[], str]] = {}
        self._conditions: dict[QAction, Condition] = {}
        self._states: dict[QAction, Condition] = {}
        self._suspended: set[QAction] = set()

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._actions)

    def __len__(self) -> int:
        return len(self._actions)

    def add(
        self,
        menu: QMenu,
        name: str,
        text: str,
        keys: str,
        tip: str,
        run: Callable[[], object],
        *,
        symbol: str | Callable[[], str] | None = None,
        when: Condition | None = None,
        checked: Condition | None = None,
    ) -> QAction:
        """Several shortcuts are separated by spaces. `when` enables the command; `checked` makes it a switch."""
        action = self._actions[name] = QAction(text, self._window, checkable=checked is not None)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        action.setStatusTip(tip)
        action.setToolTip(f"{tip} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        action.triggered.connect(lambda: self._run(run))
        menu.addAction(action)
        self._window.addAction(action)  # shortcuts then work with the menu bar hidden too
        menu.setToolTipsVisible(True)
        if symbol:
            self._symbols[action] = symbol if callable(symbol) else lambda: symbol
        if when:
            self._conditions[action] = when
        if checked:
            self._states[action] = checked
        return action

    def _run(self, run: Callable[[], object]) -> None:
        run()
        self.refresh()

    def suspend(self, actions: Iterable[QAction]) -> None:
        """Disable these whatever their conditions say, and release the ones suspended before."""
        for action in self._suspended:
            action.setEnabled(True)
        self._suspended = set(actions)
        for action in self._suspended:
            action.setEnabled(False)
        self.refresh()

    def refresh(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(action not in self._suspended and bool(condition()))
        for action, state in self._states.items():
            action.setChecked(bool(state()))
        for action, symbol in self._symbols.items():
            wanted = icon(symbol())
            if wanted.cacheKey() != action.icon().cacheKey():
                action.setIcon(wanted)
