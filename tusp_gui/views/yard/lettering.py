"""What is written on a unit: its number and, on request, its type, length, departure and outstanding work."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QTransform

from tusp_core.model import Departure, Service, Showing
from tusp_core.model.words import clock, metres
from tusp_gui.views.yard.bodies import DrawnBody
from tusp_gui.widgets.theme import font
from tusp_gui.workspace.snapshot import Snapshot

_SMALLEST_TYPE = 7
_SMALLEST_DETAIL = 10
_NARROWEST = 0.68  # how far letters may be condensed


@dataclass(frozen=True)
class _Text:
    lines: tuple[str, ...]
    size: int
    width: float
    squeeze: float = 1.0

    @property
    def height(self) -> float:
        return self.size * (len(self.lines) * 1.05 - 0.3)


@dataclass(frozen=True)
class Lettering:
    unit: str
    text: _Text
    transform: QTransform  # from its own middle to the screen

    @property
    def shape(self) -> QPainterPath:
        box = QPainterPath()
        box.addRect(QRectF(-self.text.width / 2, -self.text.height / 2, self.text.width, self.text.height))
        return self.transform.map(box)


def tasks_left(snapshot: Snapshot, time: float) -> dict[str, list[str]]:
    services = (each for each in snapshot.activities if isinstance(each, Service) and each.end <= time)
    done = {(unit, service.task) for service in services for unit in service.units}
    return {
        unit.id: [task.name for task in unit.tasks if (unit.id, task.name) not in done]
        for unit in snapshot.scenario.timetable.units.values()
    }


def details_of(snapshot: Snapshot, unit: str, wanted: Collection[str], tasks: Sequence[str]) -> tuple[str, ...]:
    scenario = snapshot.scenario
    details = []
    if Showing.TYPE in wanted:
        details.append(scenario.subtype_of[unit].name)
    if Showing.LENGTH in wanted:
        details.append(metres(scenario.subtype_of[unit].length))
    if Showing.DEPARTURE in wanted and unit in snapshot.report.matching:
        train = scenario.timetable.outgoing_by_id[snapshot.report.matching[unit][0]]
        details.append(
            f"out {clock(train.time, seconds=False, day=False)}" if isinstance(train, Departure) else "stays"
        )
    if Showing.WORK in wanted and tasks:
        details.append(" + ".join(tasks))
    return tuple(details)


@lru_cache(maxsize=4096)
def _advance(text: str, size: int) -> float:
    return QFontMetricsF(font(size)).horizontalAdvance(text)


def _wordings(unit: str, details: tuple[str, ...], size: int, height: float) -> Iterator[tuple[tuple[str, ...], int]]:
    """The fullest first. Where the number and a detail do not both fit, it is the detail that was asked for."""
    two_line_size = min(size, int(height / 2.25))
    for count in range(len(details), 0, -1):
        words = ", ".join(details[:count])
        for tried_size in range(size, min(size, _SMALLEST_DETAIL) - 1, -1):
            yield (f"{unit}  {words}",), tried_size
            if tried_size <= two_line_size:
                yield (unit, words), tried_size
    if details:
        yield (details[0].removeprefix("out "),), size
    yield (unit,), size


@lru_cache(maxsize=4096)
def _fitted(unit: str, details: tuple[str, ...], size: int, room: int, height: float) -> _Text | None:
    for lines, wording_size in _wordings(unit, details, size, height):
        width = max(_advance(line, wording_size) for line in lines)
        is_short = len(lines) == 1 and " " not in lines[0]
        if width * (_NARROWEST if is_short else 0.88) <= room:
            return _Text(lines, wording_size, width, min(1.0, room / width))
    tail = QFontMetricsF(font(size)).elidedText(unit, Qt.TextElideMode.ElideLeft, room / _NARROWEST)
    if len(tail) <= 1:  # nothing but the ellipsis
        return None
    return _Text((tail,), size, _advance(tail, size), min(1.0, room / _advance(tail, size)))


def letter(
    body: DrawnBody, details: tuple[str, ...], covers: Sequence[QPainterPath], badge_room: float
) -> Lettering | None:
    """In the middle, or towards one end if something lies there. None if it cannot be read."""
    viewport = body.viewport
    size = round(min(viewport.text_size, viewport.body_width * 0.9))
    spine = body.spine
    room = spine.length() - 3 - viewport.body_width * 0.12
    if room - badge_room >= _advance(body.unit, size):
        room -= badge_room
    else:
        badge_room = 0.0
    if size < _SMALLEST_TYPE:
        return None
    attempts: list[tuple[tuple[str, ...], float]] = [((), room)]
    if details and body.is_level:
        attempts[:0] = [(details, room), (details, room - viewport.body_width * 0.7)]
    for wanted, width in attempts:
        text = _fitted(body.unit, wanted, size, int(width), viewport.body_width)
        if text is None:
            continue
        slack = (room - text.width * text.squeeze) / 2
        for shift in (0.0, -slack, slack):
            transform = QTransform.fromTranslate(spine.center().x(), spine.center().y()).rotate(-spine.angle())
            lettering = Lettering(
                body.unit, text, transform.translate(shift - badge_room / 2, 0).scale(text.squeeze, 1)
            )
            if not any(cover.intersects(lettering.shape) for cover in covers):
                return lettering
    return None


def paint_lettering(painter: QPainter, lettering: Lettering, colour: str) -> None:
    text = lettering.text
    painter.save()
    painter.setTransform(lettering.transform, combine=True)
    painter.setFont(font(text.size))
    painter.setPen(QColor(colour))
    for row, line in enumerate(text.lines):
        baseline = text.size * (0.74 + 1.05 * row) - text.height / 2
        painter.drawText(QPointF(-_advance(line, text.size) / 2, baseline), line)
    painter.restore()
