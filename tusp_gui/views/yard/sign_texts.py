"""Which signs stand in the yard at a moment, what they say and what they point at."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF

from tusp_core.analysis.concessions import ON_ARRIVAL
from tusp_core.analysis.troubles import Fact, Trouble
from tusp_core.check import Concession, ConflictKind
from tusp_core.geometry.animation import Frame
from tusp_core.model import Arrival, ConcessionKind, Departure, End, Point
from tusp_core.model.words import clock
from tusp_gui.views.yard.signs import Chip, Sign, SignLine
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.workspace.snapshot import Snapshot
from tusp_gui.workspace.type_colours import NEUTRAL

_ABSENCE_LINGERS = 600  # seconds that a train which does not come or go is shown after its time
_MOST_AT_A_GATEWAY = 3
_MOST_TROUBLES = 3


def _unit_chips(snapshot: Snapshot, units: Sequence[str]) -> tuple[Chip, ...]:
    return tuple(Chip(unit, snapshot.colour_of(unit)) for unit in units)


def _words_at(concession: Concession, time: float) -> str | None:
    since = time - concession.time
    if concession.kind is ConcessionKind.HELD and 0 <= since < concession.seconds:
        return f"waits outside until {clock(concession.time + concession.seconds, seconds=False)}"
    if not 0 <= since < _ABSENCE_LINGERS:
        return None
    if concession.kind is ConcessionKind.TURNED_AWAY:
        return "turned away"
    if concession.kind is ConcessionKind.UNFILLED and not concession.units:
        return f"{concession.train} is cancelled"
    return None


def _outer_end(snapshot: Snapshot, concession: Concession) -> Point:
    timetable = snapshot.scenario.timetable
    trains = timetable.arrival_by_id if concession.kind in ON_ARRIVAL else timetable.outgoing_by_id
    train = trains[concession.train or ""]
    enters_at_b = isinstance(train, Arrival | Departure) and train.gateway.yard_end is End.A
    return snapshot.lines.along(concession.track, End.B if enters_at_b else End.A).points[0]


def _concession_sign(snapshot: Snapshot, concession: Concession, words: str, anchor: QPointF) -> Sign:
    lines = (SignLine("", _unit_chips(snapshot, concession.units)), SignLine(words))
    return Sign(concession, lines, anchor, is_settled=snapshot.is_settled(concession))


def outsider_signs(snapshot: Snapshot, viewport: Viewport, time: float, picked: Concession | None) -> list[Sign]:
    """For trains that wait outside, are turned away or are cancelled. Of a long queue the picked one is shown."""
    queues: dict[str, list[tuple[Concession, str]]] = {}
    for concession in snapshot.concessions:
        if concession.track and (words := _words_at(concession, time)):  # a missing spare has no track
            queues.setdefault(concession.track, []).append((concession, words))
    signs = []
    for queue in queues.values():
        shown = queue[:_MOST_AT_A_GATEWAY]
        for entry in queue[_MOST_AT_A_GATEWAY:]:
            if entry[0] == picked:
                shown[-1] = entry
        if hidden := len(queue) - len(shown):
            last, words = shown[-1]
            shown[-1] = last, f"{words}, and {hidden} more"
        for concession, words in shown:
            signs.append(_concession_sign(snapshot, concession, words, viewport.at(_outer_end(snapshot, concession))))
    return sorted(signs, key=lambda sign: sign.subject != picked)


def late_signs(snapshot: Snapshot, time: float, places: Mapping[str, QPointF]) -> list[Sign]:
    """For departures that are allowed to be late, from their due time until they are gone."""
    signs = []
    for concession in snapshot.concessions:
        is_overdue = concession.kind is ConcessionKind.LATE and 0 <= time - concession.time < concession.seconds
        if is_overdue and (anchor := next((places[unit] for unit in concession.units if unit in places), None)):
            leaves = clock(concession.time + concession.seconds, seconds=False)
            words = f"due out at {clock(concession.time, seconds=False)}, leaves at {leaves}"
            signs.append(_concession_sign(snapshot, concession, words, anchor))
    return signs[:_MOST_TROUBLES]


def _fact_line(snapshot: Snapshot, trouble: Trouble, fact: Fact) -> SignLine:
    """A formation is drawn the way round that it lies on its track."""
    if not fact.subtypes:
        return SignLine(fact.words)
    subtypes = snapshot.scenario.subtypes
    shortest = min(subtypes[name].length for each in trouble.facts for name in each.subtypes)
    colours = snapshot.type_colours
    chips = [
        Chip(name, colours.get(subtypes[name].type, NEUTRAL), subtypes[name].length / shortest)
        for name in fact.subtypes
    ]
    line = snapshot.lines.tracks.get(trouble.conflict.track or "")
    if line and line.points[0][0] > line.points[-1][0]:
        chips.reverse()
    return SignLine(fact.words, tuple(chips))


def _anchor(
    snapshot: Snapshot, viewport: Viewport, frame: Frame, trouble: Trouble, places: Mapping[str, QPointF]
) -> QPointF | None:
    conflict = trouble.conflict
    if halt := snapshot.animation.halts.get(conflict):
        return viewport.at(halt.place)
    if conflict.kind is ConflictKind.TRACK_LENGTH and (overhang := frame.overhangs.get(conflict.track or "")):
        return viewport.path(overhang).pointAtPercent(0.5)
    if train := next((places[unit] for unit in conflict.units if unit in places), None):
        return train
    line = snapshot.lines.tracks.get(conflict.track or "")
    return viewport.at(line.point_at(line.length / 2)) if line else None


def trouble_signs(
    snapshot: Snapshot, viewport: Viewport, frame: Frame, troubles: Sequence[Trouble], places: Mapping[str, QPointF]
) -> list[Sign]:
    """A train that is not in the yard is shown on its sign."""
    signs = []
    for trouble in troubles[:_MOST_TROUBLES]:
        if anchor := _anchor(snapshot, viewport, frame, trouble, places):
            lines = [_fact_line(snapshot, trouble, fact) for fact in trouble.facts]
            if absent := [unit for unit in trouble.conflict.units if unit not in places]:
                lines.insert(0, SignLine("", _unit_chips(snapshot, absent)))
            other = next((places[unit] for unit in trouble.waits_for if unit in places), None)
            signs.append(Sign(trouble.conflict, tuple(lines), anchor, other))
    return signs
