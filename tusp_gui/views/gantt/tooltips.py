"""What the chart says about the place under the pointer."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF

from tusp_core.analysis.concessions import sentence_of
from tusp_core.model import TimePin
from tusp_core.model.words import capitalised, clock, counted, duration, metres, train_name
from tusp_gui.views.descriptions import describe_activity, describe_stop, span
from tusp_gui.views.gantt.comparison import Comparison
from tusp_gui.views.gantt.content import RowKind
from tusp_gui.views.gantt.gateways import alterations, train_rect, trains_of
from tusp_gui.views.gantt.hits import Hit, hit_test, nearest, within_reach
from tusp_gui.views.gantt.layout import GanttLayout, Row
from tusp_gui.views.gantt.overlays import closed_periods, quiet_hours
from tusp_gui.views.gantt.workers import absences, move_up_rects, walk_rects


def _driver_lines(layout: GanttLayout, row: Row) -> Iterator[str]:
    assert row.driver and row.worker
    driver = layout.snapshot.scenario.rules.driver(row.driver)
    for name, hours in (("Shift", driver.shift), ("Break", driver.rest)):
        if hours:
            yield f"{name} {span(hours.start, hours.end)}"
    jobs = list(row.worker.work)
    yield f"{counted(len(jobs), 'job')}, {duration(sum(job.end - job.start for job in jobs) // 60 * 60)} in all"
    if on_foot := sum(walk.seconds for walk in row.worker.walks):
        yield f"{duration(on_foot // 60 * 60 or on_foot)} on foot"


def _row_lines(layout: GanttLayout, row: Row) -> list[str]:
    if row.kind is RowKind.GATEWAY:
        return [f"Arrivals and departures by track {row.key}"]
    if row.kind is RowKind.TRACK:
        return [f"Track {row.key}, {metres(layout.snapshot.scenario.yard.tracks[row.key].length)}"]
    return [row.label, *_driver_lines(layout, row)] if row.driver else [row.label]


def _hit_lines(layout: GanttLayout, hit: Hit) -> Iterator[str]:
    snapshot = layout.snapshot
    if hit.stand and hit.unit and (stop := snapshot.stop_near(hit.unit, hit.stand.start + 0.5)):
        yield snapshot.describe_unit(hit.unit)
        yield describe_stop(stop)
    if hit.activity:
        yield from describe_activity(hit.activity)
    if hit.pin_end:
        yield f"Pinned: {hit.pin_end.pin.label}"
    if hit.pin:
        yield f"You {'set this time' if isinstance(hit.pin, TimePin) else 'chose this driver'}: {hit.pin.label}"
    if hit.conflict:
        yield hit.conflict.message
    if hit.concession:
        yield sentence_of(hit.concession)
    if hit.is_on_now:
        yield f"It is now {clock(snapshot.now or 0)}. What began before stays as it is. Drag the line to move it."


def _place_lines(layout: GanttLayout, row: Row, position: QPointF) -> Iterator[str]:
    snapshot = layout.snapshot
    time = layout.time(position.x())
    for overflow in layout.content.overflows.during(time, time):
        if row.kind is RowKind.TRACK and overflow.track == row.key:
            yield f"Track {row.key} is {metres(overflow.excess)} too short, {span(overflow.start, overflow.end)}"
    if row.kind is RowKind.GATEWAY:
        trains = ((train, train_rect(layout, train)) for train in trains_of(snapshot.scenario.timetable))
        if due := nearest(trains, position):
            yield f"{capitalised(due.label)} at {clock(due.time)}"
    for alteration in alterations(snapshot):
        own_marks = ((alteration, train_rect(layout, train)) for train in alteration if train)
        if nearest(own_marks, position):
            yield alteration.words
    if walk := nearest(walk_rects(layout, row, *within_reach(layout, position)), position):
        yield f"{row.label} walks from track {walk.origin} to track {walk.target}: {duration(walk.seconds)}"
    if move_up := nearest(move_up_rects(layout, row, *within_reach(layout, position)), position):
        train = train_name(move_up.units)
        yield f"{train} is moved up on track {move_up.track}, to make room for {train_name(move_up.room_for)}"
    for absence in absences(layout, row):
        if absence.period.start <= time < absence.period.end:
            hours = (clock(moment, day=False) for moment in (absence.period.start, absence.period.end))
            yield f"{absence.name}, {' – '.join(hours)}"
    yield from (
        period.words for period in closed_periods(layout) if period.row is row and period.rect.contains(position)
    )


def _comparison_lines(layout: GanttLayout, row: Row, position: QPointF, comparison: Comparison) -> Iterator[str]:
    for stand in comparison.only_there.during(*within_reach(layout, position)):
        if row.kind is RowKind.TRACK and stand.track == row.key and layout.bar(stand).contains(position):
            yield f"In {comparison.name}: {train_name(stand.units)} on track {row.key}, {span(stand.start, stand.end)}"


def describe_place(layout: GanttLayout, position: QPointF, comparison: Comparison | None) -> list[str]:
    hit = hit_test(layout, position)
    if position.x() < layout.body.left():
        return _row_lines(layout, hit.row) if hit.row else []
    lines = list(_hit_lines(layout, hit))
    if hit.row is None:
        return lines
    lines += _place_lines(layout, hit.row, position)
    if comparison:
        lines += _comparison_lines(layout, hit.row, position, comparison)
    time = layout.time(position.x())
    quiet = [f"Quiet hours, {clock(start)} – {clock(end)}" for start, end in quiet_hours(layout) if start <= time < end]
    return lines or quiet
