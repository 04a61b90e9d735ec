"""Arriving units above, departure positions below. Drag a unit to a position, or a position to a unit, to re-match."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Slot
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath
from PySide6.QtWidgets import QScrollArea

from tusp_core.analysis.concessions import sentence_of
from tusp_core.check import Concession
from tusp_core.check.matching import Slot as Place
from tusp_core.check.matching import candidates
from tusp_core.editing.holding_pins import without_match_of
from tusp_core.model import Combine, ConcessionKind, MatchPin, RemainingTrain, Split
from tusp_core.model.pins import fixed_matches
from tusp_core.model.words import capitalised, clock
from tusp_gui.views.canvas import Canvas, Drag
from tusp_gui.views.concession_mark import paint_diamond
from tusp_gui.widgets.theme import TRAIN_TEXT, current_theme, font, glyph, pen, tint
from tusp_gui.workspace import Workspace

_NARROWEST = 15.0
_WIDEST = 64.0
_LEVEL_FROM = 46.0
_TRAIN_GAP = 0.45  # of a unit's width
_MARGIN = 10.0
_HEADING = 18.0
Chip = str | Place


class _Rematch(Drag):
    def __init__(self, view: "MatchingView", chip: Chip) -> None:
        self._view = view
        self._chip = chip
        self._position = view.chips[chip].center()
        snapshot = view.workspace.snapshot
        others = without_match_of(chip, snapshot.pins) if isinstance(chip, str) else snapshot.pins
        options = candidates(snapshot.scenario, others)
        self._targets: Sequence[Chip] = (
            options[chip] if isinstance(chip, Place) else [place for place in options if chip in options[place]]
        )

    def move(self, position: QPointF) -> None:
        self._position = position

    def drop(self) -> None:
        source = self._chip
        target = self._view.chip_at(self._position)
        if isinstance(target, Place) and target != source:
            unit = self._view.unit_in(source)
            place = target
        elif isinstance(target, str) and isinstance(source, Place):
            unit = target
            place = source
        else:
            return
        if unit:
            self._view.workspace.plan_editing.rematch(unit, place)

    def paint(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.setBrush(tint(theme.valid, 0.2))
        painter.setPen(pen(theme.valid, 2.5))
        for target in self._targets:
            painter.drawRoundedRect(self._view.chips[target].adjusted(-1, -3, 1, 3), 4, 4)
        painter.setPen(pen(theme.accent, 2.5))
        painter.drawLine(self._view.chips[self._chip].center(), self._position)


class MatchingView(Canvas):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Matching")
        workspace.document.changed.connect(self._reserve_room)
        workspace.playhead.moved.connect(self._follow_playhead)
        self._reserve_room()

    def _trains(self) -> list[list[tuple[int, list[Chip]]]]:
        """For the top and the bottom: each train's time and chips."""
        timetable = self.workspace.snapshot.scenario.timetable
        incoming: list[tuple[int, list[Chip]]] = [
            (timetable.time_of(train), [unit.id for unit in train.units]) for train in timetable.incoming
        ]
        outgoing: list[tuple[int, list[Chip]]] = [
            (timetable.time_of(train), [Place(train.id, at) for at in range(len(train.positions))])
            for train in timetable.outgoing
        ]
        return [sorted(side, key=lambda train: train[0]) for side in (incoming, outgoing)]

    def _widths(self) -> list[float]:
        return [max(1.0, sum(len(chips) + _TRAIN_GAP for _, chips in side)) for side in self._trains()]

    @Slot()
    def _reserve_room(self) -> None:
        self.setMinimumSize(round(max(self._widths()) * _NARROWEST + 2 * _MARGIN), 260)

    @property
    def chips(self) -> dict[Chip, QRectF]:
        room = self.width() - 2 * _MARGIN
        width = min(_WIDEST, room / max(self._widths()))
        upright = width < _LEVEL_FROM
        height = 46.0 if upright else 22.0
        time_room = 48.0 if upright else 16.0
        tops = (_HEADING + time_room, self.height() - _HEADING - time_room - height)
        rects: dict[Chip, QRectF] = {}
        for side, top in zip(self._trains(), tops, strict=True):
            gap = min(2 * width, (room - width * sum(len(chips) for _, chips in side)) / max(1, len(side)))
            x = (self.width() - sum(width * len(chips) + gap for _, chips in side) + gap) / 2
            for _, chips in side:
                rects |= {chip: QRectF(x + index * width, top, width, height) for index, chip in enumerate(chips)}
                x += width * len(chips) + gap
        return rects

    def chip_at(self, position: QPointF) -> Chip | None:
        return next((chip for chip, rect in self.chips.items() if rect.adjusted(0, -8, 0, 8).contains(position)), None)

    def unit_in(self, chip: Chip | None) -> str | None:
        matching = self.workspace.snapshot.report.matching
        return chip if isinstance(chip, str) else next((unit for unit in matching if matching[unit] == chip), None)

    @staticmethod
    def _write(painter: QPainter, rect: QRectF, text: str, upright: bool) -> None:
        painter.save()
        painter.translate(rect.center())
        box = rect.translated(-rect.center())
        if upright:
            painter.rotate(-90)
            box = QRectF(box.top(), box.left(), box.height(), box.width())
        text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideLeft, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()

    def _paint_links(self, painter: QPainter, chips: dict[Chip, QRectF]) -> None:
        snapshot = self.workspace.snapshot
        theme = current_theme()
        pinned = {pin.unit for pin in (*snapshot.pins, *fixed_matches(snapshot.scenario)) if isinstance(pin, MatchPin)}
        selected = self.workspace.selector.selection.units
        for unit in sorted(snapshot.report.matching, key=lambda unit: unit in selected):
            place = chips.get(Place(*snapshot.report.matching[unit]))
            if place is None:
                continue
            start = QPointF(chips[unit].center().x(), chips[unit].bottom())
            end = QPointF(place.center().x(), place.top())
            middle = (start.y() + end.y()) / 2
            path = QPainterPath(start)
            path.cubicTo(QPointF(start.x(), middle), QPointF(end.x(), middle), end)
            if unit in selected:
                stroke = pen(theme.accent, 3)
            elif unit in pinned:
                stroke = pen(theme.text, 1.6)
            else:
                stroke = pen(QColor(snapshot.colour_of(unit)).darker(125), 1.6)
            painter.strokePath(path, stroke)
            if unit in pinned:
                glyph("pin", theme.text).render(painter, QRectF(end.x() - 7, end.y() - 15, 14, 14))

    def _paint_regroupings(self, painter: QPainter, chips: dict[Chip, QRectF]) -> None:
        """A slash where an arriving train is split, a plus where a departing one is combined."""
        theme = current_theme()
        joints = {
            (type(activity), frozenset((part[-1], following[0])))
            for activity in self.workspace.snapshot.activities
            if isinstance(activity, Split | Combine)
            for part, following in pairwise(filter(None, activity.parts))
        }
        for kind, side in zip((Split, Combine), self._trains(), strict=True):
            for first, second in (pair for _, train in side for pair in pairwise(train)):
                if (kind, frozenset(map(self.unit_in, (first, second)))) in joints:
                    centre = chips[first].bottomRight() if kind is Split else chips[first].topRight()
                    painter.setPen(pen(theme.text, 1.2))
                    painter.setBrush(QColor(theme.paper))
                    painter.drawEllipse(centre, 5.5, 5.5)
                    arms = [QPointF(2, -3)] if kind is Split else [QPointF(3, 0), QPointF(0, 3)]
                    for arm in arms:
                        painter.drawLine(QLineF(centre - arm, centre + arm))

    def paint_background(self, painter: QPainter) -> None:
        snapshot = self.workspace.snapshot
        theme = current_theme()
        chips = self.chips
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(11))
        painter.setPen(QColor(theme.faint))
        painter.drawText(QPointF(_MARGIN, 14), "Arrivals (⊘ uncoupled). Drag a unit to a departure to re-match it.")
        painter.drawText(
            QPointF(_MARGIN, self.height() - 5), "Departures (⊕ coupled). Pale: not in yet, or gone, at the playhead."
        )
        self._paint_links(painter, chips)
        outgoing = snapshot.scenario.timetable.outgoing
        spares = {train.id for train in outgoing if isinstance(train, RemainingTrain) and train.is_spare}
        painter.setFont(font(10))
        for above, side in zip((True, False), self._trains(), strict=True):
            for time, train in side:
                whole = chips[train[0]].united(chips[train[-1]])
                upright = chips[train[0]].width() < _LEVEL_FROM
                room = 48 if upright else 16
                painter.setPen(QColor(theme.faint))
                place = QRectF(whole.left(), whole.top() - room if above else whole.bottom(), whole.width(), room)
                is_spare = isinstance(train[0], Place) and train[0].departure in spares
                self._write(painter, place, "spare" if is_spare else clock(time, seconds=False), upright)
                for chip in train:
                    unit = self.unit_in(chip)
                    picked = unit in self.workspace.selector.selection.units
                    colour = QColor(snapshot.colour_of(unit or ""))
                    painter.setPen(pen(theme.accent, 2.5) if picked else pen(colour.darker(160), 0.8))
                    painter.setBrush(colour)
                    painter.drawRoundedRect(chips[chip].adjusted(0.5, 0, -0.5, 0), 3, 3)
                    painter.setPen(QColor(TRAIN_TEXT))
                    self._write(painter, chips[chip], unit or self._subtype(chip), upright)
        self._paint_regroupings(painter, chips)
        for chip, concession in self._concessions_by_chip().items():
            corner = chips[chip].center()
            corner.setY(chips[chip].bottom() + 6 if isinstance(chip, str) else chips[chip].top() - 6)
            paint_diamond(painter, corner, 5.5, theme, settled=self.workspace.snapshot.is_settled(concession))

    def away(self) -> set[Chip]:
        """At the playhead: the units that have not come in yet, and the places in trains that have left."""
        snapshot = self.workspace.snapshot
        timetable = snapshot.scenario.timetable
        time = self.workspace.playhead.time
        chips: set[Chip] = set()
        for arrival in timetable.arrivals:
            move = snapshot.move_of(arrival)
            if time < (move.start if move else arrival.time):
                chips.update(unit.id for unit in arrival.units)
        for departure in timetable.departures:
            move = snapshot.move_of(departure)
            if time >= (move.end if move else departure.time):
                chips.update(Place(departure.id, at) for at in range(len(departure.positions)))
                chips.update(snapshot.units_of(departure))
        return chips

    def playhead_marks(self) -> list[QLineF]:
        """In each row, after the last train that is due by the playhead."""
        chips = self.chips
        marks = []
        for side in filter(None, self._trains()):
            due = [train for time, train in side if time <= self.workspace.playhead.time]
            rect = chips[due[-1][-1]] if due else chips[side[0][1][0]]
            x = rect.right() + 3 if due else rect.left() - 3
            marks.append(QLineF(x, rect.top() - 8, x, rect.bottom() + 8))
        return marks

    @Slot()
    def _follow_playhead(self) -> None:
        if not self.isVisible():
            return
        self.update()
        viewport = self.parentWidget()
        scroller = viewport.parentWidget() if viewport else None
        marks = self.playhead_marks()
        if isinstance(scroller, QScrollArea) and marks and not self.drag:
            arrivals_are_over = self.workspace.playhead.time > max(time for time, _ in self._trains()[0] or [(0, [])])
            mark = marks[-1 if arrivals_are_over else 0]
            scroller.ensureVisible(round(mark.x1()), round(mark.center().y()), 80, 0)

    def paint_foreground(self, painter: QPainter) -> None:
        theme = current_theme()
        chips = self.chips
        for chip in self.away():
            painter.fillRect(chips[chip].adjusted(0, -1, 0, 1), tint(theme.paper, 0.55))
        painter.setPen(pen(theme.accent, 2))
        for mark in self.playhead_marks():
            painter.drawLine(mark)

    def _concessions_by_chip(self) -> dict[Chip, Concession]:
        """The units and the positions that are left without a match."""
        found: dict[Chip, Concession] = {}
        for concession in self.workspace.snapshot.concessions:
            if concession.kind in (ConcessionKind.TURNED_AWAY, ConcessionKind.LEFT_OVER):
                found[concession.subject] = concession
            for position in concession.positions:
                found[Place(concession.subject, position)] = concession
        return found

    def _subtype(self, chip: Chip) -> str:
        timetable = self.workspace.snapshot.scenario.timetable
        if isinstance(chip, str):
            return timetable.units[chip].subtype
        return timetable.outgoing_by_id[chip.departure].positions[chip.position].subtype

    def click(self, position: QPointF, extend: bool) -> None:
        unit = self.unit_in(self.chip_at(position))
        selector = self.workspace.selector
        playhead = self.workspace.playhead
        selector.pick_units([unit] if unit else [], playhead.time, extend=extend)

    def start_drag(self, origin: QPointF, position: QPointF) -> Drag | None:
        chip = self.chip_at(origin)
        return None if chip is None else _Rematch(self, chip)

    def cursor_at(self, position: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.ArrowCursor if self.chip_at(position) is None else Qt.CursorShape.OpenHandCursor

    def describe(self, position: QPointF) -> list[str]:
        chip = self.chip_at(position)
        snapshot = self.workspace.snapshot
        if chip is not None and (concession := self._concessions_by_chip().get(chip)):
            return [sentence_of(concession)]
        if isinstance(chip, Place):
            train = snapshot.scenario.timetable.outgoing_by_id[chip.departure]
            if isinstance(train, RemainingTrain) and train.is_spare:
                return [f"A spare {self._subtype(chip)}, which stays on any track"]
            return [f"{capitalised(train.label)}, position {chip.position + 1}: {self._subtype(chip)}"]
        return [f"{snapshot.describe_unit(chip)}, {snapshot.scenario.timetable.source_of[chip].label}"] if chip else []
