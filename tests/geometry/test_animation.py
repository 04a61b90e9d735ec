import math
from itertools import pairwise

import pytest
import shapely

from tusp_core import check_plan
from tusp_core.analysis.positions import Positions
from tusp_core.geometry.animation import Animation
from tusp_core.geometry.lines import YardLines


def animation_of(project):
    report = check_plan(project.scenario, project.plan)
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
    rails = shapely.union_all([*lines.shapes.values(), *map(shapely.LineString, lines.joints)]).buffer(0.01)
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
