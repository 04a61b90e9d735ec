"""Lines of text that lead somewhere when they are clicked. Unlike a table, they scroll with what is around them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from tusp_gui.widgets.basics import label
from tusp_gui.widgets.theme import current_theme, tint


@dataclass(frozen=True)
class Line:
    lead: str  # in the margin, such as a time
    text: str
    go: Callable[[], object] | None = None
    is_current: bool = False
    is_faint: bool = False


class LineWidget(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.line = Line("", "")
        self.lead = label(faint=True)
        self._text = label(wrap=True)
        self.lead.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        row = QHBoxLayout(self)
        row.setContentsMargins(2, 2, 2, 2)
        row.addWidget(self.lead)
        row.addWidget(self._text, stretch=1)

    def write(self, line: Line, lead_width: int) -> None:
        self.line = line
        self.lead.setText(line.lead)
        self.lead.setFixedWidth(lead_width)
        self._text.setText(line.text)
        self._text.setForegroundRole(self.lead.foregroundRole() if line.is_faint else self.foregroundRole())
        self.setAccessibleName(f"{line.lead} {line.text}")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if line.go else Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor if line.go else Qt.CursorShape.ArrowCursor)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.line.go:
            self.line.go()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.line.go:
            self.line.go()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        is_pointed_at = self.line.go is not None and (self.underMouse() or self.hasFocus())
        if self.line.is_current or is_pointed_at:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), tint(current_theme().accent, 0.22 if self.line.is_current else 0.1))


class Lines(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._widgets: list[LineWidget] = []
        self._count = 0
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)

    @property
    def shown(self) -> list[LineWidget]:
        return self._widgets[: self._count]

    def fill(self, lines: Sequence[Line]) -> None:
        """Widgets are used again, because a click on one is often what brings the next lines."""
        while len(self._widgets) < len(lines):
            self._widgets.append(LineWidget())
            self._column.addWidget(self._widgets[-1])
        self._count = len(lines)
        lead_width = max((self.fontMetrics().horizontalAdvance(line.lead) for line in lines), default=0) + 1
        for widget, line in zip(self._widgets, lines, strict=False):
            widget.write(line, lead_width)
        for number, widget in enumerate(self._widgets):
            widget.setVisible(number < len(lines))
        self.setVisible(bool(lines))
