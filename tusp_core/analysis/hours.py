"""The part of the horizon in which something happens."""

from tusp_core.check import Report

_MARGIN = 3600


def hours_in_use(report: Report, now: int | None = None) -> tuple[int, int]:
    """With an hour to spare at each end. A train that stands on the site at either end of the horizon counts."""
    timetable = report.scenario.timetable
    moments = [timetable.time_of(train) for train in (*timetable.incoming, *timetable.outgoing)]
    moments += [moment for activity in report.plan.activities for moment in (activity.start, activity.end)]
    if not moments:
        return report.start, report.end
    if now is not None:
        moments.append(now)
    return max(report.start, min(moments) - _MARGIN), min(report.end, max(moments) + _MARGIN)
