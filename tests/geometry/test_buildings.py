from dataclasses import replace

import pytest
import shapely

from tests.support.sites import ladder
from tusp_core.geometry.buildings import buildings
from tusp_core.geometry.lines import YardLines
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import Facility


@pytest.mark.parametrize(
    ("tracks", "cramped"),
    [("1", [False]), ("3", [False]), ("2", [True]), ("13", [False, False]), ("12", [False, True])],
)
def test_a_facility_added_to_a_drawn_yard_covers_no_road(tracks, cramped):
    bare = ladder(300, 300, 300)
    yard = replace(bare, facilities=(Facility("p", "Platform", tuple(tracks), ("cleaning",)),))
    lines = YardLines(yard, draw_schematic(bare))
    assert [each.is_cramped for each in buildings(lines)] == cramped
    for building in buildings(lines):
        assert not any(shapely.box(*building.bounds).intersects(road) for road in lines.shapes.values())
    assert not any(each.is_cramped for each in buildings(YardLines(yard, draw_schematic(yard))))
