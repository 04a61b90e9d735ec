from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.properties import examples
from tusp_core import DailyHours, Facility, InputError, Timetable
from tusp_core.formats.opening_hours import hours_text, parse_repeats
from tusp_core.formats.spreadsheet.dates import parse_weekday_clock
from tusp_core.model.calendar import weekday_clock
from tusp_core.model.words import DAY

HOUR = 3600
times_of_day = st.integers(0, DAY - 1)
weekdays = st.sets(st.integers(0, 6)).map(lambda days: tuple(sorted(days)))


def test_opening_hours_by_weekday():
    assert parse_repeats("Fri - Mon 22:00-07:00; za, zo 8:00-12:00, 14:00-24:00; 1:00-2:00") == (
        DailyHours(22 * HOUR, 7 * HOUR, (0, 4, 5, 6)),
        DailyHours(8 * HOUR, 12 * HOUR, (5, 6)),
        DailyHours(14 * HOUR, 0, (5, 6)),
        DailyHours(HOUR, 2 * HOUR),
    )


@pytest.mark.parametrize("text", ["Mon", "Someday 8:00-9:00", "8:00", "8:00-9:00, Sat", "09:00+1-12:00+1"])
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        parse_repeats(text)


@examples(50)
@given(repeats=st.lists(st.builds(DailyHours, times_of_day, times_of_day, weekdays), max_size=3).map(tuple))
def test_hours_that_are_shown_can_be_typed(repeats):
    assert parse_repeats(hours_text(Facility("1", "Shed", (), (), repeats=repeats))) == repeats


def test_times_show_weekdays_only_over_several_days_with_a_date():
    monday = date(2026, 12, 21)
    assert weekday_clock(30 * HOUR, Timetable(0, 2 * DAY)) == "06:00+1"
    assert weekday_clock(6 * HOUR, Timetable(0, 20 * HOUR, first_day=monday)) == "06:00"
    assert weekday_clock(30 * HOUR, Timetable(0, 2 * DAY, first_day=monday)) == "Tue 06:00"
    assert weekday_clock(11 * DAY, Timetable(0, 20 * DAY, first_day=monday)) == "Fri 1 Jan 2027 00:00"


@examples(100)
@given(time=st.integers(0, 30 * DAY), first_day=st.dates(date(2000, 1, 1), date(2100, 1, 1)))
def test_a_time_with_its_weekday_can_be_typed(time, first_day):
    assert parse_weekday_clock(weekday_clock(time, Timetable(0, 30 * DAY, first_day=first_day)), first_day) == time
