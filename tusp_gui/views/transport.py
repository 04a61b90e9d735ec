"""The replay controls under the yard: buttons, clock, speed, scrubber and a caption."""

from PySide6.QtCore import QPointF, QSize, Qt, Slot
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QSlider, QStyle, QToolButton, QVBoxLayout, QWidget

from tusp_core.model.words import clock
from tusp_gui.views.captions import caption_at
from tusp_gui.views.concession_mark import paint_diamond
from tusp_gui.widgets.basics import Actions, configured, tooltip
from tusp_gui.widgets.theme import current_theme, font
from tusp_gui.workspace import Workspace
from tusp_gui.workspace.playback import SPEEDS

_BUTTONS = ("to_start", "previous", "play_back", "play", "play_one", "next", "next_conflict", "skip_idle", "follow")


class _Scrubber(QSlider):
    """Goes straight to where it is clicked, and marks the conflicts and the open concessions."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        configured(
            self, singleStep=60, pageStep=1800, accessibleName="Playhead", toolTip="Drag to move through the day"
        )
        self._workspace = workspace

    def mousePressEvent(self, event: QMouseEvent) -> None:
        position = round(event.position().x()) - 7
        self.setValue(QStyle.sliderValueFromPosition(self.minimum(), self.maximum(), position, self.width() - 14))
        super().mousePressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for conflict in self._workspace.snapshot.conflicts:
                x = QStyle.sliderPositionFromValue(self.minimum(), self.maximum(), conflict.time, self.width() - 14)
                painter.fillRect(x + 6, 0, 2, self.height(), QColor(current_theme().conflict))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for concession in self._workspace.snapshot.open_concessions:
                x = QStyle.sliderPositionFromValue(self.minimum(), self.maximum(), concession.time, self.width() - 14)
                paint_diamond(painter, QPointF(x + 7, 3), 3.5, current_theme(), settled=False)
        super().paintEvent(event)


class _Caption(QWidget):
    """A label would lay the window out anew whenever its text changed."""

    def __init__(self, lines: int) -> None:
        super().__init__()
        self.text = ""
        self.alarming = False
        self._lines = lines
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, self._lines * self.fontMetrics().lineSpacing() + 2)

    def say(self, text: str, *, alarming: bool = False) -> None:
        if (text, alarming) != (self.text, self.alarming):
            self.text = text
            self.alarming = alarming
            self.setAccessibleName(text)
            self.setToolTip(tooltip(text))  # it may be cut short
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        room = self.width() * (1 if self._lines == 1 else self._lines * 0.92)
        with QPainter(self) as painter:
            painter.setPen(QColor(theme.conflict if self.alarming else theme.text))
            text = self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideRight, int(room))
            alignment = Qt.AlignmentFlag.AlignVCenter if self._lines == 1 else Qt.AlignmentFlag.AlignCenter
            painter.drawText(self.rect(), alignment | Qt.TextFlag.TextWordWrap, text)


class Transport(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions, *, type_size: int | None = None) -> None:
        """A type size is for a projector; the caption then comes first, on two lines."""
        super().__init__()
        self._workspace = workspace
        if type_size:
            self.setFont(font(type_size))
        self.clock = _Caption(1)
        self.caption = _Caption(2 if type_size else 1)
        self.scrubber = _Scrubber(workspace)
        self.clock.setFont(font(type_size or 13, bold=True))
        self.clock.setFixedWidth(self.clock.fontMetrics().horizontalAdvance("00:00:00+1") + 8)
        self.clock.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._speed = configured(QComboBox(), toolTip="Replay speed ([ and ])", accessibleName="Replay speed")
        self._speed.addItems([f"×{speed}" for speed in SPEEDS])
        self.controls = QHBoxLayout()
        controls = self.controls
        controls.setSpacing(1)
        for name in _BUTTONS:
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(actions[name])
            button.setIconSize(QSize(1, 1) * (type_size * 3 // 2 if type_size else 17))
            controls.addWidget(button)
        for widget in (self._speed, self.scrubber, self.clock):
            controls.addSpacing(6)
            controls.addWidget(widget)
        controls.setStretchFactor(self.scrubber, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 1, 4, 1)
        column.setSpacing(0)
        column.addWidget(self.caption)
        column.addLayout(controls)

        selector = workspace.selector
        playhead = workspace.playhead
        playback = workspace.playback
        self.scrubber.valueChanged.connect(playhead.seek)
        self._speed.activated.connect(lambda index: playback.set_speed(SPEEDS[index]))
        for signal in (
            playhead.moved,
            selector.changed,
            playback.changed,
            workspace.document.changed,
        ):
            signal.connect(self._request_refresh)
        self._refresh()

    @Slot()
    def _request_refresh(self) -> None:
        self._workspace.document.refreshes.request(self._refresh)

    def _refresh(self) -> None:
        snapshot = self._workspace.snapshot
        selector = self._workspace.selector
        playhead = self._workspace.playhead
        playback = self._workspace.playback
        self.scrubber.blockSignals(True)
        self.scrubber.setRange(*playhead.hours)
        self.scrubber.setValue(int(playhead.time))
        self.scrubber.blockSignals(False)
        self.scrubber.update()
        self._speed.setCurrentIndex(SPEEDS.index(playback.speed))
        self.clock.say(clock(int(playhead.time), seconds=True))
        caption = caption_at(snapshot, playhead.time, selector.selection, playback.followed)
        self.caption.say(caption.text, alarming=caption.is_alarming)
