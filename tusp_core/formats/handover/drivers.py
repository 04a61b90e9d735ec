"""A sheet for each driver, to be followed line by line; and the whole plan as one table."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from tusp_core.analysis.concessions import concessions_of_move, record_of
from tusp_core.analysis.duties import Break, Duty, OnFoot, duties_by_driver
from tusp_core.analysis.instructions import move_up_order
from tusp_core.analysis.move_ups import MoveUp, first_track
from tusp_core.analysis.narration import facility_name, kind_of, route_of, train_of
from tusp_core.check import Report
from tusp_core.formats.handover.pack import Minute, Pack, PackSheet, crowded_minutes, time_cell
from tusp_core.formats.tables import Cell, Time
from tusp_core.model import Activity, Move, Project, Service
from tusp_core.model.notes import notes_on
from tusp_core.model.words import capitalised, clock, duration, train_name

_HEADERS = ("Start", "End", "Train", "Activity", "Tracks", "Details")


def _walk_details(walk: OnFoot) -> str:
    if walk.end - walk.start > walk.seconds:
        return f"About {duration(math.ceil(walk.seconds / 60) * 60)} on foot, around the break."
    minutes_as_printed = max(1, walk.end // 60 - walk.start // 60)
    return f"About {duration(60 * minutes_as_printed)} on foot."


def _activity_details(pack: Pack, activity: Activity) -> str:
    if isinstance(activity, Service):
        return facility_name(pack.report.scenario, activity)
    timetable = pack.report.scenario.timetable
    notes = [
        f"Unit {unit}: {each.note}" for unit in activity.units if (each := timetable.units.get(unit)) and each.note
    ]
    if isinstance(activity, Move) and (activity.arrival or activity.departure):
        units = activity.units if activity.arrival else ()
        notes += pack.original_time(timetable.arrival_by_id.get(activity.arrival or ""))
        notes += pack.original_time(timetable.outgoing_by_id.get(activity.departure or ""))
        notes += notes_on(timetable, units, filter(None, [activity.departure]))
    return " ".join([pack.instructions.of(activity), *dict.fromkeys(notes)])


def _words(pack: Pack, duty: Duty) -> list[Cell]:
    """Under Train, Activity, Tracks and Details."""
    if isinstance(duty, Break):
        return ["", "Break", "", ""]
    if isinstance(duty, OnFoot):
        return ["", "Walk", f"{duty.origin} → {duty.target}", _walk_details(duty)]
    if isinstance(duty, MoveUp):
        details = f"{move_up_order(duty, pack.instructions.ends)}."
        if not duty.is_booked:
            details += f" NO TIME IS PLANNED FOR THIS: it has to be done before {pack.clock(duty.needed_at)}."
        return [train_name(duty.units), "Move up", duty.track, details]
    return [train_of(duty), kind_of(duty), route_of(duty), _activity_details(pack, duty)]


def _is_unbooked(duty: Duty) -> bool:
    return isinstance(duty, MoveUp) and not duty.is_booked


def _sheet(pack: Pack, title: str, duties: Sequence[Duty]) -> PackSheet:
    report = pack.report
    faults: dict[Duty, list[str]] = defaultdict(list)
    for conflict in report.faults:
        if conflict.activity is not None:
            faults[report.plan.activities[conflict.activity]].append(conflict.message)
    headers = list(_HEADERS)
    if report.concessions:
        headers.append("Concession")
    if report.faults:
        headers.append("Conflict")
    lesser = {number for number, duty in enumerate(duties) if isinstance(duty, OnFoot | Break)}
    jobs = [duty for duty in duties if not isinstance(duty, OnFoot | Break | Service) and not _is_unbooked(duty)]
    crowded = crowded_minutes(job.start for job in jobs)
    rows = []
    for number, duty in enumerate(duties):
        row: list[Cell] = [time_cell(duty.start, crowded), time_cell(duty.end, crowded)]
        if number in lesser:
            row = [Minute(duty.start), Minute(duty.end)]
        elif _is_unbooked(duty):
            row = ["", ""]
        row += _words(pack, duty)
        if report.concessions:
            row.append(record_of(concessions_of_move(report.concessions, duty)) if isinstance(duty, Move) else "")
        if report.faults:
            row.append(" ".join(faults[duty]))
        rows.append(row)
    return PackSheet(title, headers, rows, lesser_rows=frozenset(lesser))


def activity_sheet(title: str, report: Report, activities: Iterable[Activity]) -> PackSheet:
    return _sheet(Pack(Project(title, report.scenario), report), title, list(activities))


def _with_unbooked(pack: Pack, duties: Sequence[Duty]) -> list[Duty]:
    """A move-up that found no pause stands before the move that needs the room, and before the walk to it."""
    unbooked: dict[tuple[int, frozenset[str]], list[MoveUp]] = defaultdict(list)
    for move_up in pack.move_ups:
        if not move_up.is_booked:
            unbooked[move_up.needed_at, frozenset(move_up.room_for)].append(move_up)
    listed: list[Duty] = []
    for duty in duties:
        if isinstance(duty, Move):
            for (needed_at, units), move_ups in unbooked.items():
                if units == set(duty.units) and duty.start <= needed_at <= duty.end:
                    place = len(listed) - 1 if listed and isinstance(listed[-1], OnFoot) else len(listed)
                    listed[place:place] = move_ups
        listed.append(duty)
    return listed


def _driver_remarks(pack: Pack, number: int, first: Duty) -> list[str]:
    rules = pack.report.scenario.rules
    driver = rules.driver(number)
    words = []
    if driver.shift:
        words.append(f"On duty from {clock(driver.shift.start)} until {clock(driver.shift.end)}.")
    if driver.rest:
        words.append(f"Break from {clock(driver.rest.start)} until {clock(driver.rest.end)}.")
    if not isinstance(first, OnFoot | Break):
        words.append(f"Be on track {first_track(first)} at {pack.clock(first.start)}.")
    if rules.walking:
        words.append("A walk's start is the latest time to set off.")
    else:
        words.append("This plan allows no time for walking between jobs.")
    words.append("↩ means reverse.")
    return [" ".join(words), *pack.now_lines, *pack.closure_lines()]


def _driver_title(report: Report, number: int) -> str:
    rules = report.scenario.rules
    is_the_only_one = rules.drivers == 1 and not rules.driver(number).name
    return "Movements" if is_the_only_one else f"Movements of {rules.driver_name(number)}"


def sheets_of_drivers(pack: Pack) -> list[PackSheet]:
    """A driver without a job gets none. The last is for the trains that need no shunting driver."""
    report = pack.report
    sheets = []
    for number, duties in duties_by_driver(report, pack.move_ups).items():
        if duties:
            sheet = _sheet(pack, _driver_title(report, number), _with_unbooked(pack, duties))
            sheets.append(replace(sheet, remarks=_driver_remarks(pack, number, duties[0])))
    activities = enumerate(report.plan.activities)
    others = [each for index, each in activities if index not in report.driver_of and not isinstance(each, Service)]
    if others:
        sheet = _sheet(pack, "Without a shunting driver", _with_unbooked(pack, others))
        sheets.append(replace(sheet, remarks=pack.closure_lines()))
    return sheets


def services_sheet(pack: Pack) -> PackSheet:
    return _sheet(pack, "Services", pack.services)


def whole_plan_sheet(pack: Pack) -> PackSheet:
    """In order of time, and to the second. A train that does not come or go has no move, so it gets its own row."""
    report = pack.report
    rules = report.scenario.rules
    jobs: list[Activity | MoveUp] = [*report.plan.activities, *pack.move_ups]
    drivers = [report.driver_of.get(index, -1) + 1 for index in range(len(report.plan.activities))]
    drivers += [move_up.driver or 0 for move_up in pack.move_ups]
    sheet = _sheet(pack, "", jobs)
    headers = [*sheet.headers, "Driver"]
    rows: list[list[Cell]] = [
        [Time(job.start), Time(job.end), *row[2:], capitalised(rules.driver_name(driver)) if driver else ""]
        for job, row, driver in zip(jobs, sheet.rows, drivers, strict=True)
    ]
    listed = {each for move in report.plan.moves for each in concessions_of_move(report.concessions, move)}
    for concession in report.concessions:
        if concession not in listed:
            row: list[Cell] = [Time(concession.time), "", train_name(concession.units), "Concession", concession.track]
            row += [concession.message, record_of([concession])]
            rows.append(row + [""] * (len(headers) - len(row)))
    return PackSheet("", headers, sorted(rows, key=lambda row: int(row[0])))
