"""How the trains stand for the night: road by road, in standing order."""

import math
from bisect import bisect_right
from dataclasses import dataclass

from tusp_core.analysis.track_ends import front_end
from tusp_core.check import Report
from tusp_core.check.report import Train
from tusp_core.model import End
from tusp_core.model.words import DAY

_NOON = DAY // 2
_LONGEST_NIGHT = 36 * 3600  # a longer plan gets a list for each night


@dataclass(frozen=True)
class Road:
    track: str
    listed_from: End
    trains: tuple[Train, ...]  # from that end, as are the units in each


@dataclass(frozen=True)
class Berthing:
    time: int
    roads: tuple[Road, ...]
    absent: tuple[str, ...]  # units of this night that stand on no road at that time, nor in another night's list


def hours_in_use(report: Report) -> tuple[int, int]:
    activities = report.plan.activities
    if not activities:
        return report.start, report.end
    return activities[0].start, max(activity.end for activity in activities)


def berthing_moments(report: Report) -> list[int]:
    """For each night, the last moment at which the most units stand still. As a rule the first departure follows."""
    comings = sorted(stop.start for stop in report.stops)
    goings = sorted(stop.end for stop in report.stops)

    def standing(time: int) -> int:
        return bisect_right(comings, time) - bisect_right(goings, time)

    first, last = hours_in_use(report)
    moments = [move.start - 1 for move in report.plan.moves if move.start > report.start]
    moments.append(max(report.start, min(last, report.end - 1)))
    if last - first <= _LONGEST_NIGHT:
        return [max(moments, key=lambda time: (standing(time), time))]
    nights: dict[int, list[int]] = {}
    for time in moments:
        nights.setdefault((time - _NOON) // DAY, []).append(time)
    fullest = (max(times, key=lambda time: (standing(time), time)) for times in nights.values())
    return sorted(time for time in fullest if standing(time)) or [last]


def _road(report: Report, track: str, time: int) -> Road:
    """So that the first train listed is the first that can leave."""
    trains = report.trains_on(track, time)
    if front_end(report.scenario.yard, track) is End.B:
        return Road(track, End.B, tuple(train[::-1] for train in reversed(trains)))
    return Road(track, End.A, trains)


def _in_number_order(name: str) -> tuple[str, float, str]:
    """So that road 9 comes before road 10."""
    word = name.rstrip("0123456789") if name[-1:].isdigit() and not name[0].isdigit() else ""
    digits = "".join(letter for letter in name if letter.isascii() and letter.isdigit())
    return word, int(digits) if digits else math.inf, name


def berthings(report: Report, at: int | None = None) -> list[Berthing]:
    """One for each night, or for the moment that is given. Every unit is in at least one."""
    timetable = report.scenario.timetable
    moments = berthing_moments(report) if at is None else [at]
    tracks = sorted(report.scenario.yard.tracks, key=_in_number_order)
    roads = {
        time: [_road(report, track, time) for track in tracks if report.trains_on(track, time)] for time in moments
    }
    berthed = {unit for listed in roads.values() for road in listed for train in road.trains for unit in train}
    absent: dict[int, list[str]] = {time: [] for time in moments}
    for train in sorted(timetable.incoming, key=timetable.time_of):
        nearest = min(moments, key=lambda time: abs(time - timetable.time_of(train)))
        absent[nearest] += [unit.id for unit in train.units if unit.id not in berthed]
    return [Berthing(time, tuple(roads[time]), tuple(absent[time])) for time in moments]
