"""Lines of text that lead somewhere when they are clicked. Unlike a table, they scroll with what is around them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from tusp_gui.widgets.basics import laid_out_once, wrapped_height
from tusp_gui.widgets.theme import current_theme, tint

_MARGIN = 2
_GAP = 6


@dataclass(frozen=True)
class Line:
    lead: str  # in the margin, such as a time
    text: str
    go: Callable[[], object] | None = None
    is_current: bool = False
    is_faint: bool = False


class LineWidget(QWidget):
    """It writes its own text. Two labels in a layout of their own take several times as long to lay out."""

    def __init__(self) -> None:
        super().__init__()
        self.line = Line("", "")
        self._lead_width = 0
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def write(self, line: Line, lead_width: int) -> None:
        if (line.text, lead_width) != (self.line.text, self._lead_width):
            self.updateGeometry()
        self.line = line
        self._lead_width = lead_width
        self.setAccessibleName(f"{line.lead} {line.text}")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if line.go else Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor if line.go else Qt.CursorShape.ArrowCursor)
        self.update()

    def _text_area(self, width: int, height: int) -> QRect:
        return QRect(0, 0, width, height).adjusted(_MARGIN + self._lead_width + _GAP, _MARGIN, -_MARGIN, -_MARGIN)

    def heightForWidth(self, width: int) -> int:
        return wrapped_height(self.fontMetrics(), self._text_area(width, 0).width(), self.line.text) + 2 * _MARGIN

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
        theme = current_theme()
        area = self._text_area(self.width(), self.height())
        with QPainter(self) as painter:
            if self.line.is_current or is_pointed_at:
                painter.fillRect(self.rect(), tint(theme.accent, 0.22 if self.line.is_current else 0.1))
            painter.setPen(QColor(theme.faint))
            painter.drawText(QRect(_MARGIN, _MARGIN, self._lead_width, area.height()), 0, self.line.lead)
            painter.setPen(QColor(theme.faint if self.line.is_faint else theme.text))
            painter.drawText(area, Qt.TextFlag.TextWordWrap, self.line.text)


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
        with laid_out_once(self._column):
            for number, widget in enumerate(self._widgets):
                widget.setVisible(number < len(lines))
        self.setVisible(bool(lines))
