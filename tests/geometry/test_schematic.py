import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.support.properties import examples
from tests.support.random_sites import random_site
from tests.support.shared import PUBLIC
from tusp_core.editing.access import yard_flags
from tusp_core.editing.sketch import Sketch
from tusp_core.editing.wiring import connect
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.samples import TEMPLATES, new_project
from tusp_core.geometry.lines import YardLines
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import Drawing, End, PartKind, TrackEnd

LOCATIONS = [
    "evaluator/kb-demo",
    "evaluator/ctors-demo-2021",
    "evaluator/enkhuizen-2025",
    "evaluator/simple-2026",
    "solver/ns-json",
]


def assert_schematic(yard, drawing):
    drawing.require_covers(yard)
    lines = YardLines(yard, drawing)
    assert all(len({y for _, y in shape.coords}) == 1 for shape in lines.shapes.values())
    assert not any(first.intersects(second) for first, second in combinations(lines.shapes.values(), 2))
    for (x0, y0), (x1, y1) in (piece for joint in lines.joints for piece in pairwise(joint)):
        assert y0 == y1 or math.isclose(abs(x1 - x0), abs(y1 - y0), abs_tol=0.01)
    return lines


def switch_counts(yard):
    return {(start, end): link.switches for start, links in yard.links.items() for end, link in links.items()}


@pytest.mark.skipif(not PUBLIC.exists(), reason="needs the shared material")
@pytest.mark.parametrize("folder", LOCATIONS)
def test_public_yards_are_drawn_level_at_45_degrees_and_no_line_crosses_a_track(folder):
    yard = open_inputs([PUBLIC / folder / "location.json"]).project.scenario.yard
    lines = assert_schematic(yard, draw_schematic(yard))
    joints = [shapely.LineString(joint) for joint in lines.joints]
    assert not any(joint.crosses(track) for joint in joints for track in lines.shapes.values())


@examples(12)
@given(seed=st.integers(0, 10_000), tracks=st.integers(4, 15))
def test_random_yards_with_loops_are_drawn_and_survive_the_editor(tmp_path, seed, tracks):
    _, _, scenario = random_site(tmp_path, seed, tracks)
    drawing = draw_schematic(scenario.yard)
    assert_schematic(scenario.yard, drawing)
    edited, redrawn = Sketch(scenario, drawing).build()
    redrawn.require_covers(edited.yard)
    assert switch_counts(edited.yard) == switch_counts(scenario.yard)


@pytest.mark.parametrize("template", TEMPLATES)
def test_templates_are_whole(template):
    project = new_project(template)
    assert_schematic(project.scenario.yard, project.drawing)
    assert yard_flags(project.scenario) == []


def test_a_crossing_drawn_by_hand_crosses():
    project = new_project("ladder")
    sketch = Sketch(project.scenario, project.drawing)
    crossing = sketch.add_junction(PartKind.CROSSING, (10, -5))
    tracks = [sketch.add_track((x, y), (x + 4, y), 30) for x, y in ((3, -6), (13, -4), (3, -4), (13, -6))]
    for track, end in zip(tracks, (End.B, End.A) * 2, strict=True):
        connect(sketch, (track, end), (crossing, None))
    names = [sketch.parts[track].name for track in tracks]
    assert list(sketch.build()[0].yard.links[TrackEnd(names[0], End.B)]) == [TrackEnd(names[1], End.A)]


@pytest.mark.parametrize("template", ["ladder", "through"])
def test_a_ladder_is_one_line_with_its_roads_in_order_and_to_scale(template):
    yard = new_project(template).scenario.yard
    drawing = draw_schematic(yard)
    roads = [yard.tracks[name] for name in sorted(yard.tracks) if name.isdigit()]
    shapes = [sorted(drawing.shapes[road.id]) for road in roads]
    assert all(lower[0][1] < upper[0][1] for lower, upper in pairwise(shapes))
    feet = [drawing.shapes[road.a_side[0]][0] for road in roads]
    assert len({x - y for x, y in feet}) == 1
    scales = [
        (right[0] - left[0]) / road.length for road, (left, right) in zip(roads, shapes, strict=True) if road.parking
    ]
    assert max(scales) <= 1.6 * min(scales)
    if template == "ladder":
        assert len({right[0] for _, right in shapes}) == 1


@pytest.mark.skipif(not PUBLIC.exists(), reason="needs the shared material")
@pytest.mark.parametrize("folder", ["", "real/ns-10418", "sites/dead-end", "sites/in-series", "sites/large"])
def test_no_lines_cross_but_at_crossings_and_numbers_count_upwards(folder):
    yard = open_inputs([PUBLIC.parent / "bench" / folder / "location.json"]).project.scenario.yard
    lines = assert_schematic(yard, draw_schematic(yard))
    drawn = [*map(shapely.LineString, lines.joints), *lines.shapes.values()]
    assert not any(first.crosses(second) for first, second in combinations(drawn, 2))
    heights = {name.removeprefix("Spoor"): shape.bounds[1] for name, shape in lines.shapes.items()}
    fan = [heights[str(number)] for number in (range(1, 9) if "sites" in folder else range(52, 60))]
    assert fan == sorted(set(fan))


def test_a_hint_decides_what_lies_above_what():
    project = new_project("ladder")
    yard = project.scenario.yard
    upside_down = {part: tuple((x, -y) for x, y in shape) for part, shape in project.drawing.shapes.items()}
    bends = tuple(replace(bend, points=tuple((x, -y) for x, y in bend.points)) for bend in project.drawing.bends)
    top_down = YardLines(yard, draw_schematic(yard, Drawing(upside_down, bends))).top_to_bottom
    assert [name for name in top_down if name.isdigit()] == list("1234567")


@pytest.mark.skipif(not PUBLIC.exists(), reason="needs the shared material")
def test_a_side_line_lies_by_the_foot_of_the_ladder_that_it_joins():
    yard = open_inputs([PUBLIC.parent / "sheets" / "site.tusp"]).project.scenario.yard
    top_down = YardLines(yard, draw_schematic(yard)).top_to_bottom
    assert top_down[:7] == ["Shed 2", "Shed 1", *"65432"]
