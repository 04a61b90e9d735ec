import math
from itertools import pairwise

import pytest
import shapely

from tusp_core import check_plan, read_project
from tusp_core.analysis.concessions import without_concessions
from tusp_core.analysis.positions import Positions
from tusp_core.formats.samples import lesson_paths
from tusp_core.formats.times import parse_clock
from tusp_core.geometry.animation import Animation
from tusp_core.geometry.lines import YardLines


def animation_of(project):
    report = without_concessions(check_plan(project.scenario, project.plan))
    lines = YardLines(project.scenario.yard, project.drawing)
    return report, lines, Animation(report, Positions(report), lines)


def middles(frame):
    return {
        body.unit: shapely.LineString(body.points).centroid.coords[0] for train in frame.trains for body in train.bodies
    }


def test_trains_stand_in_their_true_order_without_overlap(binckhorst):
    report = check_plan(binckhorst.scenario, binckhorst.plan)
    positions = Positions(report)
    for track, history in report.occupations.items():
        for occupation in history:
            stands = sorted(positions.at(track, occupation.time), key=lambda stand: stand.offset)
            assert tuple(stand.units for stand in stands) == occupation.trains
            ends = [0, *(end for stand in stands for end in (stand.offset, stand.offset + stand.length))]
            assert all(a <= b + 1e-6 for a, b in pairwise([*ends, report.scenario.yard.tracks[track].length]))


@pytest.mark.parametrize("sample", ["example", "binckhorst"])
def test_moving_trains_glide_along_the_rails(sample, request):
    report, lines, animation = animation_of(request.getfixturevalue(sample))
    main_lines = [lines.along(gateway.track, gateway.yard_end.other).cut(-500, 0) for gateway in lines.yard.gateways]
    rails = shapely.union_all([*lines.shapes.values(), *map(shapely.LineString, lines.joints + main_lines)]).buffer(
        0.01
    )
    for move in report.plan.moves[:14]:
        frames = [animation.frame(time) for time in range(move.start - 2, move.end + 3, 2)]
        for before, after in pairwise(map(middles, frames)):
            assert all(
                math.dist(before[unit], after[unit]) < 1 for unit in move.units if unit in before and unit in after
            )
        bodies = [body for frame in frames[::10] for train in frame.trains for body in train.bodies]
        assert all(rails.contains(shapely.LineString(body.points)) for body in bodies)


def test_a_saw_move_stops_changes_ends_and_sets_back(example):
    _, _, animation = animation_of(example)
    shapes = [
        next(train for train in animation.frame(time).trains if train.track is None)
        for time in range(49_480, 50_300, 10)
    ]
    standing = [shape for shape in shapes if shape.changing_ends is not None]
    assert len(standing) == 45
    assert len({tuple(shape.bodies[0].points) for shape in standing}) == 1
    assert (shapes[0].units, shapes[-1].units) == (("3", "1"), ("1", "3"))


def test_standing_trains_never_jump(binckhorst):
    report, _, animation = animation_of(binckhorst)
    stands = [stand for row in Positions(report).stands.values() for stand in row]
    for time in {time for stand in stands for time in (stand.start, stand.end)} | {
        glide.end for glide in Positions(report).glides
    }:
        before, after = middles(animation.frame(time - 0.01)), middles(animation.frame(time + 0.01))
        assert all(math.dist(before[unit], after[unit]) < 0.05 for unit in before.keys() & after.keys()), time


def lesson(number):
    return animation_of(read_project(lesson_paths()[number - 1]))


def drawn(frame, unit):
    return next(shapely.LineString(body.points) for train in frame.trains for body in train.bodies if body.unit == unit)


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_a_train_has_one_length_all_day(path):
    report, lines, animation = animation_of(read_project(path))
    for time in range(report.start, report.end, 20):
        for body in (body for train in animation.frame(time).trains for body in train.bodies):
            metres = shapely.LineString(body.points).length * lines.metres_per_unit
            assert metres == pytest.approx(report.scenario.length([body.unit])), (body.unit, time)


def test_what_does_not_fit_sticks_out_over_the_points_for_as_long_as_it_stands():
    report, lines, animation = lesson(3)
    points = shapely.Point(next(lines.drawing.shapes[each.id] for each in lines.yard.parts if each.kind == "switch"))
    for time in map(parse_clock, ("20:22:30", "20:57")):
        frame = animation.frame(time)
        assert drawn(frame, "2601").distance(points) < 1e-6
        assert shapely.LineString(frame.overhangs["1"]).length * lines.metres_per_unit == pytest.approx(63)
        assert frame.used["1"] == 263
        assert [trouble.conflict for trouble in animation.troubles_at(time)] == list(report.faults)
    assert not animation.troubles_at(parse_clock("20:58"))


@pytest.mark.parametrize(("number", "used"), [(1, 179), (2, 179), (4, 232)])
def test_a_blocked_train_stops_against_its_blocker_and_goes_on_as_a_ghost(number, used):
    report, _, animation = lesson(number)
    (conflict,) = report.faults
    moment = animation.moment_of(conflict)
    frame = animation.frame(moment)
    blocked = drawn(frame, conflict.units[0])
    blocker = drawn(frame, conflict.others[0])
    assert blocked.distance(blocker) < 1e-3
    assert blocked.intersection(blocker).length < 1e-3
    assert frame.used[conflict.track] == used
    assert not any(train.ghost_of for train in frame.trains)
    assert [train.units for train in animation.frame(moment + 5).trains if train.ghost_of] == [conflict.units]


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_every_train_of_a_conflict_is_in_the_picture(path):
    report, _, animation = animation_of(read_project(path))
    (conflict,) = report.conflicts
    shown = middles(animation.frame(animation.moment_of(conflict)))
    assert set(conflict.units + conflict.others) <= set(shown)


def test_a_driver_walks_from_one_job_to_the_next():
    _, lines, animation = lesson(10)
    start = parse_clock("20:55")
    first, last = (animation.frame(time).pedestrians[0] for time in (start, start + 431.9))
    assert math.dist(first.place, lines.shapes["3"].centroid.coords[0]) < 0.01
    assert math.dist(last.place, lines.shapes["1"].centroid.coords[0]) < 0.01
    assert not animation.frame(start + 432).pedestrians
