"""What "now" puts out of an edit's reach. Each function gives the reason, or None if the edit is free."""

from collections.abc import Iterable

from tusp_core.check import Concession, Report, Stop
from tusp_core.model import Activity, ConcessionKind, Plan
from tusp_core.model.words import clock, train_name

_WAY_OUT = "Move now back, or release it (Shift+H), to change that."


def has_begun(activity: Activity, now: int | None) -> bool:
    return now is not None and activity.start < now


def past_of(plan: Plan | None, now: int | None) -> list[Activity]:
    return [activity for activity in plan.activities if has_begun(activity, now)] if plan else []


def why_time_is_past(time: int, now: int | None) -> str | None:
    """Nothing can be made to start before now."""
    if now is None or time >= now:
        return None
    return f"{clock(time)} has passed: it is now {clock(now)}. {_WAY_OUT}"


def why_activity_is_fixed(activity: Activity, now: int | None) -> str | None:
    """What has begun keeps its time, its route and its driver."""
    if now is None or not has_begun(activity, now):
        return None
    return f"{train_name(activity.units)} began that at {clock(activity.start)}, and it is now {clock(now)}. {_WAY_OUT}"


def why_stops_are_over(stops: Iterable[Stop], now: int | None) -> str | None:
    """A train that has left a track cannot be sent elsewhere. One that stands there still can be moved on."""
    for stop in stops:
        if now is not None and stop.left_by is not None and stop.end < now:
            return f"{stop.unit} left track {stop.track} at {clock(stop.end)}, and it is now {clock(now)}. {_WAY_OUT}"
    return None


def stop_has_begun(plan: Plan, stop: Stop, now: int | None) -> bool:
    """The train stands there, or is on its way."""
    return now is not None and (stop.came_by is None or has_begun(plan.activities[stop.came_by], now))


def why_stops_have_begun(plan: Plan, stops: Iterable[Stop], now: int | None) -> str | None:
    """Such a stop cannot be skipped, or entered by another end."""
    for stop in stops:
        if now is not None and stop_has_begun(plan, stop, now):
            return f"{stop.unit} went to track {stop.track} before now, {clock(now)}. {_WAY_OUT}"
    return None


def why_units_are_gone(plan: Plan, units: Iterable[str], now: int | None) -> str | None:
    wanted = set(units)
    for move in plan.moves:
        if now is not None and move.departure is not None and has_begun(move, now) and wanted & set(move.units):
            return f"{train_name(move.units)} has left in departure {move.departure}. {_WAY_OUT}"
    return None


def is_made(plan: Plan, concession: Concession, now: int | None) -> bool:
    """It is a fact, and no longer a choice. A train that the plan leaves out has gone by when its time has."""
    if now is None:
        return False
    if concession.kind in (ConcessionKind.HELD, ConcessionKind.TURNED_AWAY):
        moves = [move for move in plan.moves if move.arrival and move.arrival == concession.train]
    elif concession.kind in (ConcessionKind.LATE, ConcessionKind.UNFILLED):
        moves = [move for move in plan.moves if move.departure and move.departure == concession.train]
    else:
        return why_units_are_gone(plan, concession.units, now) is not None
    return has_begun(moves[0], now) if moves else concession.time < now


def made_concessions(report: Report, now: int | None) -> list[Concession]:
    return [concession for concession in report.concessions if is_made(report.plan, concession, now)]


def why_concession_is_made(report: Report, concession: Concession, now: int | None) -> str | None:
    """What has been given up already cannot be forbidden."""
    if now is None or not is_made(report.plan, concession, now):
        return None
    return f"That has happened already: it is now {clock(now)}. {_WAY_OUT}"


def why_past_differs(before: Plan | None, after: Plan, now: int | None) -> str | None:
    if now is None or past_of(before, now) == past_of(after, now):
        return None
    return f"That would change what has happened before now, {clock(now)}. {_WAY_OUT}"
