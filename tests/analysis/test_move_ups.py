from dataclasses import replace
from itertools import pairwise

import pytest

from tests.gui.frozen import BINCKHORST, OVERLOADED
from tests.support.move_ups import EAST, needing_room
from tusp_core import check_plan, read_project
from tusp_core.analysis.duties import Break, OnFoot, duties_by_driver
from tusp_core.analysis.move_ups import book_move_ups
from tusp_core.analysis.track_ends import end_names
from tusp_core.model import DailyHours, Driver, End, Facility, Service, TrackEnd, Walk


def report_of(project):
    report = check_plan(project.scenario, project.plan)
    assert report.valid, report.conflicts
    return report


def booked(**options):
    (move_up,) = book_move_ups(report_of(needing_room(**options)))
    return move_up.start, move_up.end, move_up.driver


def test_a_move_up_gets_a_pause_after_the_way_is_clear_and_before_the_room_is_needed():
    (move_up,) = book_move_ups(report_of(needing_room()))
    assert (move_up.units, move_up.room_for, move_up.metres, move_up.towards) == (("2",), ("3",), 80, End.B)
    assert (move_up.start, move_up.end, move_up.driver) == (4100, 4160, 1)


@pytest.mark.parametrize(("third_arrives", "expected"), [(4060, (4000, 4060, 1)), (4059, (3999, 4059, None))])
def test_a_pause_must_be_long_enough(third_arrives, expected):
    assert booked(third_arrives=third_arrives) == expected


@pytest.mark.parametrize(("third_arrives", "driver"), [(4260, 1), (4259, None)])
def test_the_walks_there_and_back_count(third_arrives, driver):
    walks = (Walk(EAST.track, "1", 120), Walk("1", "G", 80), Walk("G", EAST.track, 200))
    assert booked(third_arrives=third_arrives, walks=walks, walking=True)[2] == driver


@pytest.mark.parametrize(("now", "start"), [(4500, 4500), (6000, 4100)])
def test_what_is_still_to_come_is_not_booked_in_the_past(now, start):
    assert [move_up.start for move_up in book_move_ups(report_of(needing_room()), now=now)] == [start]


def test_a_break_is_kept_and_another_driver_steps_in():
    resting = Driver("Early", rest=DailyHours(4000, 4900))
    assert booked(roster=(resting,)) == (4900, 4960, 1)
    assert booked(roster=(resting,), drivers=2) == (4100, 4160, 2)
    assert (
        booked(roster=(Driver(rest=DailyHours(4000, 4990)), Driver(shift=DailyHours(6000, 9000))), drivers=2)[2] is None
    )


def test_a_train_is_not_moved_while_it_is_serviced():
    project = needing_room(cleaning=2500, facilities=(Facility("c", "Cleaners", ("1",), ("cleaning",), crew=True),))
    cleaning = Service(2200, 4700, ("2",), "1", "cleaning", "c")
    plan = replace(project.plan, activities=(*project.plan.activities, cleaning))
    (move_up,) = book_move_ups(report_of(replace(project, plan=plan)))
    assert (move_up.start, move_up.driver) == (4700, 1)


def test_a_drivers_duties_hold_the_walks_and_the_break_in_order():
    walks = (Walk(EAST.track, "1", 120), Walk("1", "G", 80))
    report = report_of(needing_room(walks=walks, walking=True, roster=(Driver(rest=DailyHours(4400, 4990)),)))
    duties = duties_by_driver(report, book_move_ups(report))[1]
    assert [(type(duty).__name__, duty.start, duty.end) for duty in duties if 4000 <= duty.start <= 5000] == [
        ("OnFoot", 4000, 4120),
        ("MoveUp", 4120, 4180),
        ("OnFoot", 4320, 4400),
        ("Break", 4400, 4990),
        ("Move", 5000, 5150),
    ]


@pytest.mark.parametrize("path", [BINCKHORST, OVERLOADED])
def test_no_driver_is_in_two_places_at_once(path):
    project = read_project(path)
    report = check_plan(project.scenario, project.plan)
    move_ups = book_move_ups(report)
    assert all(each.end <= each.needed_at for each in move_ups)
    for duties in duties_by_driver(report, move_ups).values():
        jobs = [duty for duty in duties if not isinstance(duty, OnFoot | Break)]
        assert all(job.end <= following.start for job, following in pairwise(jobs))


def test_the_ends_of_a_track_are_named_after_what_lies_there():
    names = end_names(read_project(BINCKHORST).scenario.yard)
    assert [[names[TrackEnd(track, end)] for end in End] for track in ("52", "63", "906a")] == [
        ["906a", "104a"],
        ["points", "buffer stop"],
        ["main line", "points"],
    ]
    assert all(name != names[TrackEnd(track, end.other)] for (track, end), name in names.items())


def test_the_sites_own_name_for_an_end_comes_first():
    yard = needing_room().scenario.yard
    parts = tuple(replace(part, a_name="north") if part.id == "1" else part for part in yard.parts)
    names = end_names(replace(yard, parts=parts))
    assert [names[TrackEnd("1", end)] for end in End] == ["north", "H"]
