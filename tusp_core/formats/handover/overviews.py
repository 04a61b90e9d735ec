"""The plan at a glance: its verdict and warnings, what it gives up, its conflicts and the matching."""

from collections import defaultdict

from tusp_core.analysis.concessions import concessions_of_train, in_few_words, planned_time, record_of
from tusp_core.analysis.notes import grouped
from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, headline, price_words, scenario_figures
from tusp_core.check import Concession, Report
from tusp_core.formats.handover.pack import Minute, Pack, PackSheet, PlannedTimes, crowded_minutes, time_cell
from tusp_core.formats.tables import Cell
from tusp_core.model import Arrival, ConcessionKind, Departure
from tusp_core.model.words import capitalised, counted, listing, train_name


def matching_sheet(report: Report) -> PackSheet:
    timetable = report.scenario.timetable
    times = PlannedTimes(report.plan)
    unit_at = {place: unit for unit, place in report.matching.items()}
    headers = ["Departure", "Leaves", "Position", "Subtype", "Unit", "Came in", "Came at"]
    has_notes = any(train.note for train in timetable.outgoing)
    if report.concessions:
        headers.append("Concession")
    if has_notes:
        headers.append("Note")
    rows: list[list[Cell]] = []
    for train in sorted(timetable.outgoing, key=timetable.time_of):
        given_up = concessions_of_train(report.concessions, train)
        leaves = times.of(train) if isinstance(train, Departure) else "stays"
        for position, place in enumerate(train.positions):
            unit = unit_at.get((train.id, position), "")
            source = timetable.source_of.get(unit)
            row: list[Cell] = [train.id, leaves, position + 1, place.subtype, unit]
            row += [source.id if source else "", times.of(source) if isinstance(source, Arrival) else ""]
            if report.concessions:
                row.append(record_of(each for each in given_up if each.task is None or unit in each.units))
            if has_notes:
                row.append("" if position else train.note)
            rows.append(row)
    return PackSheet("Matching", headers, rows, is_grouped=True)


def conflict_sheet(report: Report) -> PackSheet:
    rows: list[list[Cell]] = [[Minute(max(0, each.time)), each.track or "", each.message] for each in report.faults]
    return PackSheet("Conflicts", ["Time", "Track", "Conflict"], rows)


def concession_sheet(pack: Pack) -> PackSheet:
    rows: list[list[Cell]] = []
    for concession in sorted(pack.report.concessions, key=lambda concession: concession.time):
        planned = planned_time(concession)
        crowded = crowded_minutes([concession.time, planned or concession.time])
        times: list[Cell] = [
            time_cell(concession.time, crowded),
            "" if planned is None else time_cell(planned, crowded),
        ]
        state = capitalised(pack.state_of(concession))
        rows.append([*times, concession.message, round(concession.price, 1), state])
    return PackSheet("Concessions", ["Timetabled", "Planned", "Concession", "Price", "State"], rows)


def _kind_and_subject(concession: Concession) -> tuple[str, str]:
    match concession.kind:
        case ConcessionKind.HELD:
            return "Held outside", f"{concession.train} ({in_few_words(concession).removeprefix('held ')})"
        case ConcessionKind.LATE:
            return "Late", f"{concession.train} ({in_few_words(concession).replace(' late,', ',')})"
        case ConcessionKind.SKIPPED:
            return f"Without {concession.task}", concession.subject
        case ConcessionKind.TURNED_AWAY:
            return "Turned away", concession.subject
        case ConcessionKind.LEFT_OVER:
            return "Left over", concession.subject
    if concession.units:
        return "Short", f"{concession.train} (by {counted(len(concession.positions), 'unit')})"
    return "Cancelled", concession.subject


def concession_lines(pack: Pack) -> list[str]:
    """All of them in a line for each kind, so that even a bad night's fit on the first page."""
    subjects: dict[str, list[str]] = defaultdict(list)
    for concession in pack.report.concessions:
        kind, subject = _kind_and_subject(concession)
        heading = f"◆ {kind}" if pack.is_open(concession) else f"◇ {kind}, {pack.state_of(concession)}"
        subjects[heading].append(subject)
    return [f"{kind}: {', '.join(names)}." for kind, names in subjects.items()]


def move_up_warnings(pack: Pack) -> list[str]:
    unbooked = [
        f"{train_name(each.units)} on {each.track} before {pack.clock(each.needed_at)}"
        for each in pack.move_ups
        if not each.is_booked
    ]
    return [f"⚠ To be moved up, although the plan leaves no time for it: {listing(unbooked)}."] if unbooked else []


def summary_lines(pack: Pack) -> list[str]:
    report = pack.report
    return [
        headline(report, pack.made),
        *([f"The concessions have a price of {price_words(report.price)}."] if report.price else []),
        f"{scenario_figures(report.scenario)}.",
        f"{figures(report.plan)}.",
        *price_lines(report),
        *grouped(report.warnings),
    ]
