"""What a plan does that the site rules put a price on."""

from dataclasses import dataclass
from itertools import pairwise

from tusp_core.analysis.positions import Positions
from tusp_core.check import Report
from tusp_core.check.report import Occupation
from tusp_core.model import Service, Yard
from tusp_core.model.words import counted, duration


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
    return found


def price_lines(report: Report) -> list[str]:
    return [f"{priced.words}, priced at {priced.amount:.1f}." for priced in prices(report)]
