"""Draws each train of a timetable as it stands on its track, so that the order of its units can be checked by eye."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from tusp_core.model import Arrival, Departure, End, Incoming, Outgoing, Position, Scenario, StandingTrain, Unit
from tusp_core.model.calendar import weekday_clock
from tusp_core.model.words import capitalised, duration
from tusp_gui.widgets.theme import TRAIN_TEXT, current_theme, font
from tusp_gui.workspace.type_colours import colours_of

_ROW_HEIGHT = 58
_BODY_HEIGHT = 24
_LABEL_WIDTH = 150
_END_WIDTH = 62
_WIDEST_UNIT = 150
_NOSE = 11
_MARGIN = 8
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter


def _members(train: Incoming | Outgoing) -> tuple[Unit | Position, ...]:
    return train.units if isinstance(train, Arrival | StandingTrain) else train.positions


def _name(member: Unit | Position) -> str:
    unit = member.id if isinstance(member, Unit) else member.unit
    return f"{unit} · {member.subtype}" if unit else member.subtype


def _leading_end(train: Incoming | Outgoing) -> End | None:
    if isinstance(train, Arrival):
        return train.gateway.yard_end
    return train.gateway.yard_end.other if isinstance(train, Departure) else None


def describe_order(train: Incoming | Outgoing) -> str:
    names = [_name(member) for member in _members(train)]
    if end := _leading_end(train):
        return f"{capitalised(train.label)}: {', then '.join(names if end is End.A else reversed(names))}"
    return f"{capitalised(train.label)}, from A to B: {', '.join(names)}"


def _write(painter: QPainter, area: QRectF, text: str, colour: str, alignment: Qt.AlignmentFlag) -> None:
    painter.setPen(QColor(colour))
    line = painter.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, int(area.width()))
    painter.drawText(area, alignment, line)


def _outline(body: QRectF, nose: End | None) -> QPolygonF:
    left = body.left() + _NOSE if nose is End.A else body.left()
    right = body.right() - _NOSE if nose is End.B else body.right()
    middle = body.center().y()
    corners = (
        (left, body.top()),
        (right, body.top()),
        (body.right(), middle),
        (right, body.bottom()),
        (left, body.bottom()),
        (body.left(), middle),
    )
    return QPolygonF([QPointF(*corner) for corner in corners])


class FormationPicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The trains as they are read")
        self._scenario: Scenario | None = None
        self.trains: list[Incoming | Outgoing] = []

    def show_trains(self, scenario: Scenario | None) -> None:
        self._scenario = scenario
        self.trains = []
        if scenario:
            timetable = scenario.timetable
            listed: list[Incoming | Outgoing] = [*timetable.incoming, *timetable.departures, *timetable.remaining]
            self.trains = sorted(listed, key=timetable.time_of)
        self.setAccessibleDescription(". ".join(map(describe_order, self.trains)))
        self.setMinimumHeight(len(self.trains) * _ROW_HEIGHT)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(event.rect(), QColor(theme.paper))
            if self._scenario is None:
                words = "The trains are drawn here once the problems below are settled."
                _write(painter, QRectF(self.rect()), words, theme.faint, _CENTRE)
                return
            for number, train in enumerate(self.trains):
                row = QRectF(0, number * _ROW_HEIGHT, self.width(), _ROW_HEIGHT)
                if row.intersects(QRectF(event.rect())):
                    painter.fillRect(row, QColor(theme.stripe if number % 2 else theme.paper))
                    self._paint_words(painter, row.adjusted(_MARGIN, 3, -_MARGIN, 0), self._scenario, train)
                    self._paint_train(painter, row.adjusted(_LABEL_WIDTH, 4, -_MARGIN, 0), self._scenario, train)

    @staticmethod
    def _paint_words(painter: QPainter, row: QRectF, scenario: Scenario, train: Incoming | Outgoing) -> None:
        theme = current_theme()
        line = QRectF(row.left(), row.top(), _LABEL_WIDTH - 2 * _MARGIN, 18)
        painter.setFont(font(12, bold=True))
        _write(painter, line, capitalised(train.label), theme.text, _LEFT)
        painter.setFont(font(11))
        track = train.gateway.track if isinstance(train, Arrival | Departure) else train.track
        time = weekday_clock(scenario.timetable.time_of(train), scenario.timetable)
        _write(painter, line.translated(0, 17), f"{time} · {track or 'anywhere'}", theme.text, _LEFT)
        notes = [
            train.note,
            *(f"{unit.id}: {unit.note}" for unit in _members(train) if isinstance(unit, Unit) and unit.note),
        ]
        foot = QRectF(row.left(), row.top() + 38, row.width(), 15)
        _write(painter, foot, "; ".join(filter(None, notes)), theme.accent, _LEFT)

    @staticmethod
    def _paint_train(painter: QPainter, area: QRectF, scenario: Scenario, train: Incoming | Outgoing) -> None:
        theme = current_theme()
        members = _members(train)
        width = min(_WIDEST_UNIT, (area.width() - 2 * _END_WIDTH) / len(members))
        left = area.left() + _END_WIDTH
        ends = {End.A: "A", End.B: "B"}
        if isinstance(train, Arrival | Departure):
            ends = {train.gateway.yard_end: "site", train.gateway.yard_end.other: "main line"}
        _write(painter, QRectF(area.left(), area.top(), _END_WIDTH - 6, _BODY_HEIGHT), ends[End.A], theme.faint, _RIGHT)
        beyond = QRectF(left + len(members) * width + 4, area.top(), _END_WIDTH - 4, _BODY_HEIGHT)
        _write(painter, beyond, ends[End.B], theme.faint, _LEFT)
        colours = colours_of(subtype.type for subtype in scenario.fleet)
        leading_end = _leading_end(train)
        leader = 0 if leading_end is End.A else len(members) - 1
        for index, member in enumerate(members):
            body = QRectF(left + index * width, area.top(), width - 3, _BODY_HEIGHT)
            painter.setPen(QColor(theme.rail))
            painter.setBrush(QColor(colours[scenario.subtypes[member.subtype].type]))
            painter.drawPolygon(_outline(body, leading_end if index == leader else None))
            painter.setFont(font(11))
            _write(painter, body.adjusted(3, 0, -3, 0), _name(member), TRAIN_TEXT, _CENTRE)
            if isinstance(member, Unit):
                work = ", ".join(f"{task.name} {duration(task.duration).removesuffix(' min')}" for task in member.tasks)
                painter.setFont(font(10))
                _write(painter, QRectF(body.left(), body.bottom(), body.width(), 14), work, theme.faint, _CENTRE)
