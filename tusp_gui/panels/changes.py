"""What the last edit or search changed, and how the present plan differs from one that it is compared with."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRect, QSize, Slot
from PySide6.QtWidgets import QApplication, QGridLayout, QStyledItemDelegate, QStyleOptionViewItem

from tusp_core.analysis.changes import Change, ChangeKind, changes, move_tally
from tusp_core.analysis.summary import price_words
from tusp_core.model.words import counted
from tusp_gui.widgets.basics import Actions, ElidedLabel, action_button, button, label, row_of
from tusp_gui.widgets.panel import Panel
from tusp_gui.widgets.table import Index, Row, Table
from tusp_gui.widgets.theme import current_theme
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.snapshot import Snapshot

_MOST_LISTED = 500  # wrapped rows are slow to lay out
_ABOUT_RISK = "Risk is the share of simulated days on which any departure is later than planned."


def _hours(seconds: int) -> str:
    """9 h 16, which is narrow enough for two to stand side by side."""
    hours, minutes = divmod(seconds // 60, 60)
    return f"{hours} h {minutes:02}" if hours else f"{minutes} min"


_MEASURES: dict[str, Callable[[Snapshot], str]] = {
    "Conflicts": lambda snapshot: str(len(snapshot.conflicts)),
    "Price": lambda snapshot: "–" if snapshot.report.price is None else price_words(snapshot.report.price),
    "Risk of delay": lambda snapshot: "–" if snapshot.conflicts else f"{1 - snapshot.risk.holds:.0%}",
    "Moves": lambda snapshot: str(len(snapshot.report.plan.moves)),
    "Driver time": lambda snapshot: _hours(snapshot.report.plan.driver_time),
}


def _in_order(found: Sequence[Change]) -> list[Change]:
    """Small shifts in time come last, so that they do not bury the rest."""
    return sorted(found, key=lambda change: change.kind is ChangeKind.NUDGED)


class _TightRows(QStyledItemDelegate):
    """Each row is as high as its wrapped text, and no higher."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        within_column = QStyleOptionViewItem(option)
        within_column.rect = QRect(0, 0, self._table.columnWidth(0), 1)
        return super().sizeHint(within_column, index) + QSize(0, 2)


class ChangeList(Table):
    def __init__(self, workspace: Workspace, name: str, when_empty: str) -> None:
        super().__init__(name, ["Change"], when_empty)
        self._workspace = workspace
        self.setItemDelegate(_TightRows(self))
        self.picked.connect(self._pick)

    def _pick(self, change: Change | None) -> None:
        if change and change.activity:
            self._workspace.selector.pick_activity(change.activity)
        elif change:
            self._workspace.playhead.seek(change.time)
            self._workspace.selector.pick_units(change.units, change.time + 1)

    def show_changes(self, found: Sequence[Change]) -> None:
        faint = current_theme().faint
        rows = [
            Row(change, [change.message], change.kind.value, colour=faint if change.kind is ChangeKind.NUDGED else None)
            for change in _in_order(found)[:_MOST_LISTED]
        ]
        if len(found) > _MOST_LISTED:
            rows.append(Row(None, [f"And {len(found) - _MOST_LISTED} more."]))
        self.fill(rows)


class ChangesPanel(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.tally = label(wrap=True, faint=True)
        self.tally.setContentsMargins(6, 2, 6, 0)
        self.table = ChangeList(workspace, "Changes", "After an edit or a repair, what changed is listed here.")
        self.copy_button = button("Copy", "Copy the whole list as text, to pass on to the crew")
        self.copy_button.clicked.connect(self._copy)
        self.column.addWidget(self.tally)
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(self.copy_button))

    @Slot()
    def _copy(self) -> None:
        found = self.workspace.snapshot.changes
        QApplication.clipboard().setText("\n".join(change.message for change in _in_order(found)))
        self.workspace.messages.inform(f"Copied {counted(len(found), 'change')} as text.")

    def refresh(self) -> None:
        snapshot = self.workspace.snapshot
        self.table.show_changes(snapshot.changes)
        self.tally.setVisible(bool(snapshot.changes))
        self.copy_button.setVisible(bool(snapshot.changes))
        if snapshot.before:
            self.tally.setText(f"{move_tally(snapshot.before.report.plan, snapshot.report.plan)}.")


class ComparisonPanel(Panel):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__(workspace)
        self._other_name = ElidedLabel()
        self._other_name.setFont(label(bold=True).font())
        self.figures = {name: (label(), label()) for name in _MEASURES}
        self.about_risk = label(_ABOUT_RISK, wrap=True, faint=True)
        self.about_risk.setContentsMargins(6, 0, 6, 0)
        self._count = label(wrap=True, faint=True)
        self._count.setContentsMargins(6, 2, 6, 0)
        self.table = ChangeList(workspace, "Differences", "")
        grid = QGridLayout()
        grid.setContentsMargins(6, 2, 6, 2)
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(8)
        grid.addWidget(label("This plan", bold=True), 0, 1)
        grid.addWidget(self._other_name, 0, 2)
        for row, (name, cells) in enumerate(self.figures.items(), start=1):
            for column, cell in enumerate((label(name, faint=True), *cells)):
                grid.addWidget(cell, row, column)
        self.column.addLayout(grid)
        self.column.addWidget(self.about_risk)
        self.column.addWidget(self._count)
        self.column.addWidget(self.table)
        self.column.addLayout(row_of(action_button(actions["stop_comparing"], "Stop comparing")))
        workspace.display.compared_changed.connect(self.invalidate)

    def refresh(self) -> None:
        display = self.workspace.display
        present = self.workspace.snapshot
        other = display.compared
        self._other_name.setText(display.compared_name)
        self.about_risk.setVisible(other is not None)
        for name, cells in self.figures.items():
            for cell, snapshot in zip(cells, (present, other), strict=True):
                cell.setText(_MEASURES[name](snapshot) if other and snapshot and snapshot.has_plan else "")
        found = changes(other.report, present.report) if other else []
        self._count.setText(f"{counted(len(found), 'difference')}, as they are in this plan:")
        self._count.setVisible(bool(found))
        self.table.when_empty = "The two are the same." if other else "Select a variant (Ctrl+4) and press Compare."
        self.table.show_changes(found)
