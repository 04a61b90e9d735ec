"""A unit's night, or a track's, as timed lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tusp_core.check import Report, Stop
from tusp_core.model import Activity, Arrival, Combine, Move, RemainingTrain, Service
from tusp_core.model.words import capitalised, clock, duration, listing, train_name

_WORTH_A_LINE = 300  # seconds of standing idle


@dataclass(frozen=True)
class Entry:
    time: int
    text: str
    units: tuple[str, ...]
    activity: Activity | None = None
    stop: Stop | None = None


def driver_of(report: Report, index: int) -> str:
    """Empty where that goes without saying, or where there is none."""
    rules = report.scenario.rules
    if index not in report.driver_of:
        move = report.driven.get(index)
        return "its own crew" if move and rules.own_crews and len(move.path) > 1 else ""
    return rules.driver_name(report.driver_of[index] + 1) if rules.drivers > 1 or rules.driver(1).name else ""


def _until(time: int) -> str:
    return f"until {clock(time, seconds=False)}"


def _doing(activity: Activity) -> str:
    if isinstance(activity, Service):
        return f"{activity.task} on track {activity.track} {_until(activity.end)}"
    if not isinstance(activity, Move):
        parts = listing(map(train_name, activity.parts))
        return f"coupling of {parts}" if isinstance(activity, Combine) else f"uncoupling into {parts}"
    if activity.arrival:
        return f"arrives as {activity.arrival}, to track {activity.destination}"
    if activity.departure:
        return f"from track {activity.origin}, leaves as {activity.departure} at {clock(activity.end, seconds=False)}"
    return f"moves from track {activity.origin} to {activity.destination}"


def _activities(report: Report, units: Sequence[str]) -> Iterator[Entry]:
    for index, activity in enumerate(report.plan.activities):
        own = tuple(unit for unit in activity.units if unit in units)
        if not own:
            continue
        words = _doing(activity)
        others = [unit for unit in activity.units if unit not in units]
        if others and isinstance(activity, Move | Service):
            words += f", with {train_name(others)}"
        if driver := driver_of(report, index):
            words += f", by {driver}"
        yield Entry(activity.start, words, own, activity)


def _idle_from(report: Report, stop: Stop) -> int:
    """The start of its longest wait between the things that are done to it there."""
    busy = [each for each in report.plan.activities if stop.unit in each.units and stop.start <= each.start < stop.end]
    starts = [stop.start, *(each.end for each in busy)]
    ends = [*(each.start for each in busy), stop.end]
    return max(zip(starts, ends, strict=True), key=lambda wait: wait[1] - wait[0])[0]


def _how_it_ends(report: Report, stop: Stop) -> str:
    if stop.left_by is not None:
        return f"stands on track {stop.track} {_until(stop.end)}"
    train = report.scenario.timetable.outgoing_by_id.get(report.matching.get(stop.unit, ("", 0))[0])
    if not isinstance(train, RemainingTrain):
        return f"stays on track {stop.track}"
    return f"stays on track {stop.track} as {'a spare' if train.is_spare else train.label}"


def _stays(report: Report, units: Sequence[str]) -> Iterator[Entry]:
    together: dict[tuple[int, str], list[Stop]] = {}
    for stop in (stop for unit in units for stop in report.stops_of[unit]):
        start = _idle_from(report, stop)
        if stop.end - start >= _WORTH_A_LINE or stop.left_by is None:
            together.setdefault((start, _how_it_ends(report, stop)), []).append(stop)
    for (start, words), stops in together.items():
        yield Entry(start, words, tuple(stop.unit for stop in stops), stop=stops[0])


def _unplanned(report: Report, units: Sequence[str]) -> Iterator[Entry]:
    for unit in units:
        source = report.scenario.timetable.source_of[unit]
        if not report.stops_of[unit] and isinstance(source, Arrival):
            yield Entry(source.time, f"is due in {source.label}", (unit,))


def itinerary(report: Report, units: Sequence[str]) -> list[Entry]:
    """A line that is about some of the units names them."""
    entries = sorted(
        [*_activities(report, units), *_stays(report, units), *_unplanned(report, units)], key=lambda entry: entry.time
    )

    def worded(entry: Entry) -> Entry:
        is_about_all = len(entry.units) == len(units)
        text = capitalised(entry.text) if is_about_all else f"{train_name(entry.units)}: {entry.text}"
        return replace(entry, text=text)

    return list(map(worded, entries))


def occupancy(report: Report, track: str) -> list[Entry]:
    together: dict[tuple[int, int], list[Stop]] = {}
    for stop in report.stops:
        if stop.track == track:
            together.setdefault((stop.start, stop.end), []).append(stop)
    entries = []
    for (start, end), stops in sorted(together.items()):
        units = tuple(stop.unit for stop in stops)
        stay = "stays" if stops[0].left_by is None else f"{_until(end)} ({duration(max(60, (end - start) // 60 * 60))})"
        entries.append(Entry(start, f"{train_name(units)} {stay}", units, stop=stops[0]))
    return entries
