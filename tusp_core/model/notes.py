"""The planner's notes on trains and units, as lines to show or print."""

from collections.abc import Iterable

from tusp_core.model.timetable import Incoming, Outgoing, Timetable
from tusp_core.model.words import capitalised


def notes_on(timetable: Timetable, units: Iterable[str], outgoing: Iterable[str] = ()) -> list[str]:
    """Those on these units, on the trains that they came in, and on the departures with these ids."""
    known = [timetable.units[unit] for unit in units if unit in timetable.units]
    trains: list[Incoming | Outgoing] = [timetable.source_of[unit.id] for unit in known]
    trains += [timetable.outgoing_by_id[train] for train in outgoing if train in timetable.outgoing_by_id]
    lines = [f"Unit {unit.id}: {unit.note}" for unit in known if unit.note]
    lines += [f"{capitalised(train.label)}: {train.note}" for train in trains if train.note]
    return list(dict.fromkeys(lines))


def all_notes(timetable: Timetable) -> list[str]:
    return notes_on(timetable, timetable.units, timetable.outgoing_by_id)
