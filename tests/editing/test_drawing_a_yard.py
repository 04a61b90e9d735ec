from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.gui.frozen import EXAMPLE
from tests.support.properties import examples
from tusp_core import InputError, read_project
from tusp_core.check import check
from tusp_core.editing import wiring
from tusp_core.editing.access import access_to, yard_flags
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.cutting import joinable, with_track_cut, with_tracks_joined
from tusp_core.editing.fans import FarEnd, Road, add_fan
from tusp_core.editing.sketch import Sketch
from tusp_core.editing.wiring import OnLine
from tusp_core.formats.new_site import blank_site
from tusp_core.formats.yard_tables import TableError, facility_table, merged_by_headings, track_table, with_tables
from tusp_core.geometry.lines import YardLines
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import End, PartKind, Preference, Walk


def with_fan(project, names="123", far_end=FarEnd.BUFFER_STOPS, joins=("1", End.B)):
    sketch, has_room = add_fan(project.scenario, project.drawing, [Road(name, 300) for name in names], far_end, joins)
    assert has_room
    return with_scenario(project, *sketch.build())[0]


def sketch_of(project):
    return Sketch(project.scenario, project.drawing)


def new_road(sketch, y, x=16.0):
    track = sketch.add_track((x, y), (x + 8, y), 30)
    for end in End:
        sketch.cap((track, end), PartKind.BUFFER_STOP)
    return track


@pytest.fixture
def ladder():
    """Its switches lie at (9, 0) and (10, 1)."""
    return with_fan(blank_site())


@pytest.fixture
def example():
    project = read_project(EXAMPLE)
    return replace(project, drawing=project.drawing or draw_schematic(project.scenario.yard))


@pytest.mark.parametrize("far_end", FarEnd)
@pytest.mark.parametrize("names", ["1", "1234"])
def test_fans_are_whole_and_keep_clear_of_one_another(far_end, names):
    project = with_fan(with_fan(with_fan(blank_site(), names, far_end), "abc", far_end), "xy", far_end)
    assert yard_flags(project.scenario) == []
    assert all(access_to(project.scenario, name).is_direct for name in (*names, *"abcxy"))
    lines = YardLines(project.scenario.yard, project.drawing)
    assert all(first.distance(second) >= 0.5 for first, second in combinations(lines.shapes.values(), 2))


@pytest.mark.parametrize("grip", ["the line", "the last switch", "the last road"])
@pytest.mark.parametrize("is_drawn_back", [False, True])
def test_a_road_that_is_added_to_a_ladder_needs_no_reversal(ladder, grip, is_drawn_back):
    sketch = sketch_of(ladder)
    top = ladder.scenario.yard.tracks["3"]
    anchors = {
        "the line": OnLine((10.9, 1.9)),
        "the last switch": (top.a_side[0], None),
        "the last road": (top.id, End.A),
    }
    ends = [anchors[grip], (new_road(sketch, 3.0), End.A)]
    wire = wiring.connect(sketch, *(ends[::-1] if is_drawn_back else ends))
    scenario, _ = sketch.build()
    assert yard_flags(scenario) == []
    assert all(access_to(scenario, name).is_direct for name in "1234")
    across = [x for x, _ in sketch.line(wire)]
    assert across in (sorted(across), sorted(across, reverse=True))


def test_a_backward_switch_is_reported_and_can_be_turned(ladder):
    sketch = sketch_of(ladder)
    wiring.connect(sketch, (new_road(sketch, -2.0, x=-4.0), End.B), OnLine((7.5, 0.0)))
    scenario, _ = sketch.build()
    assert access_to(scenario, "4").words == "From Gateway, but only by reversing on 1, with trains of up to 300 m."
    wiring.turn_junction(sketch, scenario.yard.tracks["4"].b_side[0])
    assert all(access_to(sketch.build()[0], name).is_direct for name in "1234")


def test_a_switch_put_on_a_line_is_part_of_it_and_goes_with_its_road(ladder):
    sketch = sketch_of(ladder)
    switch = wiring.place_junction(sketch, PartKind.SWITCH, (7.5, 0.1))
    assert sketch.build()[0].yard.part_by_id[switch].loose_ends == 1
    road = new_road(sketch, -2.0)
    wiring.connect(sketch, (switch, None), (road, End.A))
    assert access_to(sketch.build()[0], "4").is_direct
    wiring.delete_part(sketch, road)
    assert sketch.build()[0] == ladder.scenario


def test_a_cut_and_a_join_give_the_plan_back(example):
    used = {step.track for move in example.plan.moves for step in move.path}
    for name in used:
        start, end = example.drawing.shapes[example.scenario.yard.tracks[name].id]
        cut, _ = with_track_cut(example, example.drawing, name, (0.7 * start[0] + 0.3 * end[0], start[1]))
        tracks = cut.scenario.yard.tracks
        [piece] = tracks.keys() - example.scenario.yard.tracks.keys()
        assert tracks[name].length + tracks[piece].length == example.scenario.yard.tracks[name].length
        assert "route" not in {conflict.kind.name.lower() for conflict in check(cut.scenario, cut.plan).conflicts}
        ends = joinable(sketch_of(cut), tracks[name].id)
        end = next(end for end, (other, _) in ends.items() if other == tracks[piece].id)
        joined, _ = with_tracks_joined(cut, cut.drawing, name, end)
        assert joined.plan == example.plan
        assert check(joined.scenario, joined.plan).valid


def test_the_tables_rename_and_keep_what_they_do_not_show(example):
    yard = replace(example.scenario.yard, credit="Mapped", walks=(Walk("1", "2", 99),))
    project = replace(example, scenario=replace(example.scenario, yard=yard))
    tracks, facilities = track_table(project.scenario), facility_table(yard)
    assert with_tables(project, tracks, facilities)[0] == project
    row = {cells[0]: cells for cells in tracks.rows}
    subtype = project.scenario.fleet[0].name
    row["1"][0], row["2"][0] = "2", "1"
    row["3"][5:9] = ["600", "", "", "Avoid"]
    edited, _ = with_tables(project, tracks, facilities)
    assert check(edited.scenario, edited.plan).valid
    assert (edited.scenario.yard.walks, edited.scenario.yard.credit) == ((Walk("2", "1", 99),), "Mapped")
    row["3"][7] = subtype.lower()
    third = with_tables(project, tracks, facilities)[0].scenario.yard.tracks["3"]
    assert (third.longest_wait, third.barred_to, third.preference) == (36_000, (subtype,), Preference.AVOIDED)
    row["3"][1] = "long"
    with pytest.raises(TableError, match=r'column B \(Length, m\): "long" is not a number'):
        with_tables(project, tracks, facilities)


def test_a_pasted_table_finds_its_columns_and_rows(ladder):
    block = [["Our depot"], ["Lengte (m)", "Remark", "Spoor"], ["250", "x", "3"], ["410", "", "Entry"]]
    rows = merged_by_headings(track_table(ladder.scenario), block)
    assert [row[:2] for row in rows] == [["Entry", "410"], ["1", "300"], ["2", "300"], ["3", "250"]]


PLACES = st.tuples(st.integers(0, 48).map(lambda x: x / 2), st.integers(-2, 4).map(float))


@examples(40)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 99), st.integers(0, 99), PLACES), max_size=14))
def test_any_edits_leave_a_yard_that_can_be_drawn_or_are_refused(ladder, edits):
    project = ladder
    for kind, first, second, place in edits:
        sketch = sketch_of(project)
        parts = list(sketch.parts.values())
        one, other = parts[first % len(parts)], parts[second % len(parts)]
        anchors = [(each.id, list(End)[first % 2] if each.kind is PartKind.TRACK else None) for each in (one, other)]
        with suppress(InputError):
            match kind:
                case 0:
                    new_road(sketch, place[1], place[0])
                case 1:
                    wiring.connect(sketch, *anchors)
                case 2:
                    wiring.connect(sketch, anchors[0], OnLine(place))
                case 3:
                    wiring.place_junction(sketch, [PartKind.SWITCH, *wiring.DIAMONDS][first % 4], place)
                case 4:
                    wiring.turn_junction(sketch, one.id)
                case 5:
                    wiring.delete_part(sketch, one.id)
                case 6 if sketch.wires:
                    wiring.delete_wire(sketch, sketch.wires[first % len(sketch.wires)])
                case 7 if one.kind is PartKind.TRACK:
                    sketch = sketch_of(with_track_cut(project, project.drawing, one.name, place)[0])
            project, _ = with_scenario(project, *sketch.build())
    yard = project.scenario.yard
    draw_schematic(yard, project.drawing).require_covers(yard)
    assert all(access_to(project.scenario, name).words for name in yard.tracks)
