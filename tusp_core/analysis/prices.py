"""What a plan does that the site rules put a price on."""

from dataclasses import dataclass

from tusp_core.analysis.positions import Positions
from tusp_core.check import Report
from tusp_core.model import Service
from tusp_core.model.words import counted, duration


@dataclass(frozen=True)
class Priced:
    words: str
    amount: float


def overtime(report: Report) -> int:
    seconds = 0
    for service in (each for each in report.plan.activities if isinstance(each, Service)):
        facility = report.scenario.yard.facility_by_id.get(service.facility)
        periods = [hours for hours in facility.hours if hours.start <= service.start <= hours.end] if facility else []
        seconds += min((max(0, service.end - hours.end) for hours in periods), default=0)
    return seconds


def night_moves(report: Report) -> int:
    return sum(report.scenario.rules.quiet_seconds(move.start, move.start + 1) > 0 for move in report.plan.moves)


def open_screen_seconds(report: Report) -> int:
    rules, seconds = report.scenario.rules, 0.0
    for track in rules.screens:
        history = report.occupations[track]
        starts = [report.scenario.timetable.start, *(at.time for at in history)]
        for start, end, trains in zip(
            starts, [*starts[1:], report.end], [(), *(at.trains for at in history)], strict=True
        ):
            seconds += 0 if trains or end < start else rules.quiet_seconds(start, end)
    return round(seconds)


def prices(report: Report) -> list[Priced]:
    rules, found = report.scenario.rules, []
    if rules.repositioning_price:
        count = len(Positions(report).repositionings)
        found.append(Priced(f"{counted(count, 'train')} moved up", count * rules.repositioning_price))
    if rules.overtime_price is not None:
        found.append(Priced(f"{duration(overtime(report))} of overtime", overtime(report) / 60 * rules.overtime_price))
    if rules.night_move_price:
        found.append(Priced(counted(night_moves(report), "night move"), night_moves(report) * rules.night_move_price))
    if rules.screens and rules.open_screen_price:
        seconds = open_screen_seconds(report)
        found.append(
            Priced(
                f"{duration(seconds // 60 * 60)} with a sound screen empty", seconds / 3600 * rules.open_screen_price
            )
        )
    return found


def price_lines(report: Report) -> list[str]:
    return [f"{priced.words}, priced at {priced.amount:.1f}." for priced in prices(report)]
