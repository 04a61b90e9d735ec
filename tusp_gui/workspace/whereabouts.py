"""Where units are at one moment, and what they do next, in a few words."""

from collections.abc import Sequence

from tusp_core.analysis.itinerary import itinerary
from tusp_core.check import Report
from tusp_core.model import Activity, Combine, Move, Service
from tusp_core.model.words import clock, train_name


def _under_way(activity: Activity) -> str:
    if isinstance(activity, Service):
        return f"on track {activity.track}, {activity.task} until {clock(activity.end, seconds=False)}"
    if not isinstance(activity, Move):
        return f"on track {activity.track}, being {'coupled' if isinstance(activity, Combine) else 'uncoupled'}"
    if activity.arrival:
        return f"arriving, on its way to track {activity.destination}"
    if activity.departure:
        return f"leaving from track {activity.origin} as {activity.departure}"
    return f"moving from track {activity.origin} to {activity.destination}"


def whereabouts(report: Report, unit: str, time: float) -> str:
    for activity in (each for each in report.plan.activities if unit in each.units):
        if activity.start < time < activity.end:
            return _under_way(activity)
        if isinstance(activity, Move) and activity.departure and activity.end <= time:
            return f"gone, in departure {activity.departure}"
    reached = [stop for stop in report.stops_of[unit] if stop.start <= time]
    return f"on track {reached[-1].track}" if reached else "not on the site"


def _what_follows(report: Report, units: Sequence[str], now: int) -> str:
    for entry in itinerary(report, units):
        if entry.activity and entry.time >= now:
            begins_with_a_name = len(entry.units) < len(units)
            words = entry.text if begins_with_a_name else entry.text[0].lower() + entry.text[1:]
            return f"at {clock(entry.time, seconds=False)}, {words}"
    return "nothing is planned"


def now_and_next(report: Report, units: Sequence[str], now: int) -> str:
    """Units are named only if they are in different places."""
    units_at: dict[str, list[str]] = {}
    for unit in units:
        units_at.setdefault(whereabouts(report, unit, now), []).append(unit)
    places = [f"{train_name(there)} {place}" if len(units_at) > 1 else place for place, there in units_at.items()]
    return f"Now: {'; '.join(places)}. Next: {_what_follows(report, units, now)}."
