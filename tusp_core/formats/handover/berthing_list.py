"""The berthing list: road by road in standing order, with what each unit came in as, gets and leaves as."""

from collections.abc import Iterator, Sequence

from tusp_core.analysis.berthing import Road, berthings
from tusp_core.analysis.concessions import concessions_of_train, record_of
from tusp_core.formats.handover.pack import Pack, PackSheet, PlannedTimes
from tusp_core.formats.tables import Cell
from tusp_core.model import Arrival, ConcessionKind, Departure, RemainingTrain
from tusp_core.model.notes import notes_on
from tusp_core.model.words import listing, train_name

_HEADERS = (
    *("Road", "Place", "Unit", "Type", "Coupled to"),
    *("Came in as", "In", "Work", "Leaves as", "Out", "Not done", "Concession", "Remarks"),
)
_ABOUT_ONE_UNIT = (ConcessionKind.SKIPPED, ConcessionKind.TURNED_AWAY, ConcessionKind.LEFT_OVER)


class _UnitCells:
    def __init__(self, pack: Pack) -> None:
        self._pack = pack
        self._report = pack.report
        self._timetable = pack.report.scenario.timetable
        self._times = PlannedTimes(pack.report.plan)

    def row(self, road: str, place: Cell, unit: str, coupled_to: str, whereabouts: str) -> list[Cell]:
        described = self._timetable.units[unit]
        comes = bool(self._report.stops_of[unit])
        tasks = [task.name for task in described.tasks if comes]
        done = ", ".join(task for task in tasks if self._pack.is_done(unit, task))
        undone = ", ".join(task for task in tasks if not self._pack.is_done(unit, task))
        remarks = " ".join(filter(None, [whereabouts, *self._notes(unit)]))
        where: list[Cell] = [road, place, unit, described.subtype, coupled_to]
        return [*where, *self._coming(unit), done, *self._going(unit), undone, self._concessions(unit), remarks]

    def _coming(self, unit: str) -> list[Cell]:
        train = self._timetable.source_of[unit]
        if not isinstance(train, Arrival):
            return ["on site", ""]
        return [train.id, self._times.of(train)]

    def _outgoing(self, unit: str) -> Departure | RemainingTrain | None:
        match = self._report.matching.get(unit)
        return self._timetable.outgoing_by_id.get(match[0]) if match else None

    def _going(self, unit: str) -> list[Cell]:
        train = self._outgoing(unit)
        if isinstance(train, Departure):
            return [train.id, self._times.of(train)]
        if train:
            return ["spare" if train.is_spare else f"stays as {train.id}", ""]
        return ["stays" if self._report.stops_of[unit] else "", ""]

    def _concessions(self, unit: str) -> str:
        trains = filter(None, (self._timetable.source_of[unit], self._outgoing(unit)))
        of_trains = [each for train in trains for each in concessions_of_train(self._report.concessions, train)]
        own = [each for each in self._report.concessions if each.kind in _ABOUT_ONE_UNIT and each.subject == unit]
        shared = [each for each in of_trains if each.kind not in _ABOUT_ONE_UNIT]
        # Skipped work has its own column.
        return record_of(each for each in (*shared, *own) if each.kind is not ConcessionKind.SKIPPED)

    def _notes(self, unit: str) -> list[str]:
        train = self._outgoing(unit)
        original_times = self._pack.original_time(self._timetable.source_of[unit]) + self._pack.original_time(train)
        return original_times + notes_on(self._timetable, [unit], [train.id] if train else [])

    def next_shunt(self, unit: str, time: int) -> str:
        later = [stop for stop in self._report.stops_of[unit] if stop.start > time and stop.came_by is not None]
        if not later or later[0].came_by is None:
            return ""
        move = self._report.plan.activities[later[0].came_by]
        return f"Moves to {later[0].track} at {self._pack.clock(move.start)}."

    def last_road(self, unit: str) -> str:
        stops = self._report.stops_of[unit]
        return stops[-1].track if stops else "–"


def _road_rows(cells: _UnitCells, road: Road, time: int) -> Iterator[list[Cell]]:
    units = [(unit, train) for train in road.trains for unit in train]
    for place, (unit, train) in enumerate(units, start=1):
        others = train_name(other for other in train if other != unit)
        yield cells.row(road.track, place, unit, others, cells.next_shunt(unit, time))


def _listed_from(pack: Pack, roads: Sequence[Road]) -> str:
    """From which end the places count: the most usual, and then the exceptions."""
    tracks_by_end: dict[str, list[str]] = {}
    for road in roads:
        tracks_by_end.setdefault(pack.instructions.end(road.track, road.listed_from), []).append(road.track)
    if not tracks_by_end:
        return ""
    usual, *others = sorted(tracks_by_end, key=lambda end: -len(tracks_by_end[end]))
    exceptions = "".join(f"; {listing(tracks_by_end[end])} from {end}" for end in others)
    return f", listed from {usual}{exceptions}"


def berthing_sheet(pack: Pack, at: int | None = None) -> PackSheet:
    cells = _UnitCells(pack)
    rows: list[list[Cell]] = []
    headings = {}
    for berthing in berthings(pack.report, at):
        moment = pack.clock(berthing.time)
        headings[len(rows)] = f"As they stand at {moment}{_listed_from(pack, berthing.roads)}"
        for road in berthing.roads:
            rows += _road_rows(cells, road, berthing.time)
        if berthing.absent:
            headings[len(rows)] = f"Not berthed at {moment}, with the last road that each stands on"
            rows += [
                cells.row(cells.last_road(unit), "", unit, "", "")
                for unit in sorted(berthing.absent, key=cells.last_road)
            ]
    return PackSheet("Berthing list", _HEADERS, rows, headings=headings, is_grouped=True)
