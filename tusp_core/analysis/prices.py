"""What a plan does that the site rules put a price on."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from tusp_core.analysis.positions import Positions
from tusp_core.check import Report
from tusp_core.check.report import Occupation
from tusp_core.check.rules.standing import seconds_waited
from tusp_core.model import Preference, Service, Yard
from tusp_core.model.words import counted, duration, some_of

_LEAST_SHOWN = 0.05  # less would read as 0.0


@dataclass(frozen=True)
class Priced:
    words: str
    amount: float


def _overtime_of(service: Service, yard: Yard) -> int:
    facility = yard.facility_by_id.get(service.facility)
    if facility is None:
        return 0
    closings = [period.end for period in facility.hours if period.start <= service.start <= period.end]
    return max(0, service.end - max(closings)) if closings else 0


def overtime(report: Report) -> int:
    services = (activity for activity in report.plan.activities if isinstance(activity, Service))
    return sum(_overtime_of(service, report.scenario.yard) for service in services)


def night_moves(report: Report) -> int:
    rules = report.scenario.rules
    return sum(1 for move in report.plan.moves if rules.quiet_seconds(move.start, move.start + 1) > 0)


def open_screen_seconds(report: Report) -> int:
    rules = report.scenario.rules
    day_start = Occupation(report.scenario.timetable.start, ())
    day_end = Occupation(report.end, ())
    seconds = 0.0
    for track in rules.screens:
        for occupation, following in pairwise([day_start, *report.occupations[track], day_end]):
            if not occupation.trains and occupation.time <= following.time:
                seconds += rules.quiet_seconds(occupation.time, following.time)
    return round(seconds)


def waiting_seconds(report: Report) -> dict[str, int]:
    """By track without parking. A train counts once, with the longest wait of its units."""
    scenario = report.scenario
    services = [activity for activity in report.plan.activities if isinstance(activity, Service)]
    by_train: dict[tuple[str, int], int] = {}
    for stop in report.stops:
        if stop.came_by is not None and not scenario.yard.tracks[stop.track].parking:
            train = stop.track, stop.came_by if stop.left_by is None else stop.left_by
            by_train[train] = max(by_train.get(train, 0), seconds_waited(stop, services, scenario.timetable.end))
    by_track: Counter[str] = Counter()
    for (track, _), seconds in by_train.items():
        by_track[track] += seconds
    return +by_track


def _waiting(report: Report) -> Priced:
    waits = waiting_seconds(report)
    seconds = sum(waits.values())
    tracks = f"{'track' if len(waits) == 1 else 'tracks'} {some_of(sorted(waits), 3)}"
    words = f"{duration(seconds // 60 * 60 or seconds)} of waiting on {tracks}, without parking"
    return Priced(words, seconds / 3600 * report.scenario.rules.waiting_price)


def _track_choices(report: Report) -> Iterator[Priced]:
    yard = report.scenario.yard
    stopped_on = [move.destination for move in report.driven.values() if move.departure is None]
    priced = [track for track in stopped_on if yard.stop_price(track)]
    avoided = [track for track in priced if yard.tracks[track].preference is Preference.AVOIDED]
    ordinary = [track for track in priced if track not in avoided]
    for stops, where in ((avoided, "on an avoided track"), (ordinary, "away from the preferred tracks")):
        yield Priced(f"{counted(len(stops), 'stop')} {where}", sum(map(yard.stop_price, stops)))


def prices(report: Report) -> list[Priced]:
    rules = report.scenario.rules
    found = []
    if rules.repositioning_price:
        trains = len(Positions(report).repositionings)
        found.append(Priced(f"{counted(trains, 'train')} moved up", trains * rules.repositioning_price))
    if rules.overtime_price is not None:
        seconds = overtime(report)
        found.append(Priced(f"{duration(seconds)} of overtime", seconds / 60 * rules.overtime_price))
    if rules.night_move_price:
        moves = night_moves(report)
        found.append(Priced(counted(moves, "night move"), moves * rules.night_move_price))
    if rules.screens and rules.open_screen_price:
        seconds = open_screen_seconds(report)
        words = f"{duration(seconds // 60 * 60)} with a sound screen empty"
        found.append(Priced(words, seconds / 3600 * rules.open_screen_price))
    return found + [priced for priced in (_waiting(report), *_track_choices(report)) if priced.amount >= _LEAST_SHOWN]


def price_lines(report: Report) -> list[str]:
    return [f"{priced.words}, priced at {priced.amount:.1f}." for priced in prices(report)]
