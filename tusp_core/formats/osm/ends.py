"""Where the site's rails stop or leave it, and which of those places are probably its gateways."""

from dataclasses import dataclass

from tusp_core.formats.osm.junctions import Junction
from tusp_core.formats.osm.rails import length_of
from tusp_core.formats.osm.stretches import Leg, Stretch, Stretches
from tusp_core.model import Point

LONGEST_APPROACH = 400.0  # metres of the line outside that are taken as a gateway's track
_FARTHEST_RUNNING_LINE = 3000  # segments searched outside the site


@dataclass(frozen=True)
class SiteEnd:
    """A place that could be a gateway."""

    junction: Junction
    inward: tuple[Point, ...]  # the legs that lead into the site
    outside: tuple[Point, ...]  # the rail beyond, as far as it is mapped; none at a dead end
    leads_out: bool  # to a running line, or beyond the extract

    @property
    def point(self) -> Point:
        return self.junction.point

    @property
    def mark(self) -> Point:
        """Tells it from another end at the same node."""
        (x, y), (inner_x, inner_y) = self.point, self.inward[0]
        share = min(1.0, 1 / length_of([self.point, self.inward[0]]))
        return x + (inner_x - x) * share, y + (inner_y - y) * share


def _reaches_running_line(stretches: Stretches, leg: Leg) -> bool:
    area = stretches.area
    found = {leg}
    waiting = [leg]
    while waiting and len(found) < _FARTHEST_RUNNING_LINE:
        before, at = waiting.pop()
        if area.graph.edges[before, at]["running"] or at in area.rails.cut_at:
            return True
        new = {(at, onward) for onward in area.onward(before, at) if not area.site.has_edge(at, onward)} - found
        found |= new
        waiting += sorted(new)
    return False


def find_ends(stretches: Stretches) -> list[SiteEnd]:
    area = stretches.area
    ends = []
    for junction in stretches.junctions:
        point = junction.point
        for inner, outer in ((junction.a_side, junction.b_side), (junction.b_side, junction.a_side)):
            inward = tuple(stretches.own(junction, inner))
            foreign = [leg for leg in outer if leg not in stretches.own(junction, outer)]
            if inward and foreign:
                leading_out = [leg for leg in foreign if _reaches_running_line(stretches, (point, leg))]
                outside = area.ahead(point, (leading_out or foreign)[0], LONGEST_APPROACH)
                ends.append(SiteEnd(junction, inward, tuple(outside), bool(leading_out)))
            elif inward and not outer:
                ends.append(SiteEnd(junction, inward, (), point in area.rails.cut_at))
    return ends


def metres_in_reach(stretches: Stretches, end: SiteEnd) -> float:
    """Of the track that a train from there gets to without reversing."""
    waiting = [(end.point, leg) for leg in end.inward]
    entered = set(waiting)
    reached: set[Stretch] = set()
    while waiting:
        leg = waiting.pop()
        stretch = stretches.stretch_of[leg]
        reached.add(stretch)
        point, came_by = stretch.legs[1] if leg == stretch.legs[0] else stretch.legs[0]
        junction = stretches.junction_of[point, came_by]
        onward = junction.b_side if came_by in junction.a_side else junction.a_side
        new = {(point, other) for other in stretches.own(junction, onward)} - entered
        entered |= new
        waiting += new
    return round(sum(sorted(stretch.usable for stretch in reached)), 3)


def likely_gateways(stretches: Stretches, ends: list[SiteEnd]) -> list[SiteEnd]:
    """Every way out; in an extract that shows none, the end from which most of the site is reached."""
    if ways_out := [end for end in ends if end.leads_out]:
        return ways_out
    unbuffered = [
        end for end in ends if stretches.area.rails.point_tags.get(end.point, {}).get("railway") != "buffer_stop"
    ]
    return sorted(unbuffered or ends, key=lambda end: -metres_in_reach(stretches, end))[:1]
