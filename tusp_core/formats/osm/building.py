"""Turns stretches and junctions into a yard's parts, and notes what had to be guessed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tusp_core.formats.osm.assembly import Assembly
from tusp_core.formats.osm.ends import LONGEST_APPROACH, SiteEnd
from tusp_core.formats.osm.junctions import Junction
from tusp_core.formats.osm.stretches import Leg, Stretch, Stretches
from tusp_core.model import End, PartKind, Point
from tusp_core.model.topology import Port

SHORTEST_PARKING = 70.0  # metres; about the shortest usual unit
_SHORTEST_THROUGH_TRACK = 50.0  # what is shorter only joins two switches
_SHORTEST_DEAD_END = 20.0
_UNWIRED_METRES = 15
_NAME_KEYS = ("railway:track_ref", "ref", "name")
_MOST_TRACKS_OF_A_NAME = 4  # a name on more is that of the yard or the line
_LONGEST_NAME = 40


@dataclass(frozen=True)
class Doubt:
    part: str
    why: str


class Builder:
    """Tracks are named by their ids until `naming` has seen the schematic."""

    def __init__(self, stretches: Stretches, gateways: Sequence[SiteEnd]) -> None:
        self._stretches = stretches
        self._gateways = gateways
        self._ports: dict[Leg, Port] = {}
        self._dead_ends: dict[Leg, SiteEnd | None] = {}  # with the gateway that lies there
        self.assembly = Assembly()
        self.gateway_tracks: dict[SiteEnd, str] = {}
        self.approaches: list[str] = []  # gateway tracks that lie outside the site
        self.tag_names: dict[str, str] = {}
        self.wiring_unknown: list[str] = []
        self.doubts: list[Doubt] = []
        self.site_name = ""
        self._naming_tags = self._choose_naming_tags()
        for junction in stretches.junctions:
            self._add_junction(junction)
        for stretch in stretches.all:
            self._add_stretch(stretch)

    def _main_value(self, stretch: Stretch, key: str) -> str:
        metres = self._stretches.tag_metres(stretch.points, key)
        del metres[""]
        value, covered = metres.most_common(1)[0] if metres else ("", 0)
        return value.split(";")[0].strip()[:_LONGEST_NAME] if covered >= stretch.length / 4 else ""

    def _choose_naming_tags(self) -> set[tuple[str, str]]:
        roads = [stretch for stretch in self._stretches.all if stretch.usable >= SHORTEST_PARKING]
        uses = Counter((key, value) for key in _NAME_KEYS for road in roads if (value := self._main_value(road, key)))
        shared = [
            value for (key, value), count in uses.most_common() if key == "name" and count > _MOST_TRACKS_OF_A_NAME
        ]
        self.site_name = shared[0] if shared else ""
        return {tag for tag, count in uses.items() if count <= _MOST_TRACKS_OF_A_NAME or tag[0] == _NAME_KEYS[0]}

    def _add_track(self, points: list[Point], shape: tuple[Point, ...], metres: float, *, parking: bool) -> str:
        track = self.assembly.add(PartKind.TRACK, shape, float(int(metres)))
        wiring = self._stretches.tag_metres(points, "electrified")
        if not any(value for value in wiring):
            self.wiring_unknown.append(track)
        is_wired = wiring["no"] < min(_UNWIRED_METRES, max(1, wiring.total() / 2))
        part = self.assembly.parts[track]
        self.assembly.parts[track] = replace(part, parking=parking, reversing=True, electrified=is_wired)
        return track

    def _add_approach(self, gateway: SiteEnd, port: Port, line: tuple[Point, ...]) -> None:
        """The line outside, on which trains come and go. `line` runs from the port to the gateway."""
        outside = Stretch(list(gateway.outside), (0.0, 0.0))
        metres = min(outside.length, LONGEST_APPROACH)
        shape = outside.between(0, metres)
        track = self._add_track(outside.points, shape, max(1.0, metres), parking=False)
        self.assembly.join(port, Port(track, End.A, 0), line)
        self.assembly.add_cap(PartKind.MAIN_LINE, Port(track, End.B, 0), shape)
        self.gateway_tracks[gateway] = track
        self.approaches.append(track)

    def _side_legs(self, junction: Junction, side: tuple[Point, ...]) -> list[Point | SiteEnd]:
        """The site's own legs, and a gateway in the place of the leg by which it leaves."""
        here = (end for end in self._gateways if end.junction == junction and end.outside)
        leaving = {end.outside[1]: end for end in here}
        own = self._stretches.own(junction, side)
        return [leaving.get(leg, leg) for leg in side if leg in own or leg in leaving]

    def _junction_ports(self, junction: Junction, a_legs: int, b_legs: int) -> tuple[list[Port], list[Port]]:
        assembly = self.assembly
        if junction.kind and a_legs == b_legs == 2:
            part = assembly.add(junction.kind, (junction.point,))
            if junction.doubt:
                self.doubts.append(Doubt(part, junction.doubt))
            a_ports, b_ports = ([Port(part, end, 0), Port(part, end, 1)] for end in End)
            # A single slip's straight lines join like legs, and not opposite ones.
            return a_ports, b_ports[::-1] if junction.kind is PartKind.HALF_ENGLISH_SWITCH else b_ports
        if a_legs > b_legs:
            b_ports, a_ports = self._junction_ports(junction, b_legs, a_legs)
            return a_ports, b_ports
        if b_legs < 2:
            part = assembly.add(PartKind.CONNECTOR, (junction.point,))
            return [Port(part, End.A, 0)], [Port(part, End.B, 0)]
        part = assembly.add(PartKind.SWITCH, (junction.point,))
        if a_legs + b_legs > 3:
            self.doubts.append(Doubt(part, f"{a_legs + b_legs} legs meet at one point, so it is one of several there"))
        b_ports = [Port(part, End.B, 0), *assembly.fan_out(Port(part, End.B, 1), b_legs - 1)]
        return assembly.fan_out(Port(part, End.A, 0), a_legs), b_ports

    def _add_junction(self, junction: Junction) -> None:
        point = junction.point
        a_legs = self._side_legs(junction, junction.a_side)
        b_legs = self._side_legs(junction, junction.b_side)
        if not (a_legs and b_legs):
            for leg in self._stretches.own(junction, junction.a_side + junction.b_side):
                self._dead_ends[point, leg] = next((end for end in self._gateways if end.junction == junction), None)
            return
        a_ports, b_ports = self._junction_ports(junction, len(a_legs), len(b_legs))
        for each, port in zip(a_legs + b_legs, a_ports + b_ports, strict=True):
            if isinstance(each, SiteEnd):
                self._add_approach(each, port, (point,))
            else:
                self._ports[point, each] = port

    def _finish(self, port: Port, leg: Leg, line: tuple[Point, ...]) -> None:
        """Joins this port to what lies at the end of a stretch. `line` runs from the port to there."""
        if leg in self._ports:
            self.assembly.join(port, self._ports[leg], line)
        elif gateway := self._dead_ends[leg]:
            self.assembly.add_cap(PartKind.MAIN_LINE, port, line)
            self.gateway_tracks[gateway] = port.part
        else:
            self.assembly.add_cap(PartKind.BUFFER_STOP, port, line)

    def _add_stretch(self, stretch: Stretch) -> None:
        first, last = stretch.legs
        dead_ends = [leg for leg in stretch.legs if leg in self._dead_ends]
        is_gateway = any(self._dead_ends[leg] for leg in dead_ends)
        shortest = _SHORTEST_DEAD_END if dead_ends else _SHORTEST_THROUGH_TRACK
        if stretch.usable < shortest and not is_gateway and len(dead_ends) < 2:
            if first in self._ports:
                self._finish(self._ports[first], last, tuple(stretch.points))
            else:
                self._finish(self._ports[last], first, tuple(stretch.points[::-1]))
            return
        start, end = stretch.fouled[0], stretch.length - stretch.fouled[1]
        if start >= end:
            start, end = 0.0, stretch.length
        is_crossover = self._main_value(stretch, "service") == "crossover"
        parking = stretch.usable >= SHORTEST_PARKING and not (is_gateway or is_crossover)
        track = self._add_track(stretch.points, stretch.between(start, end), max(1.0, stretch.usable), parking=parking)
        names = ((key, self._main_value(stretch, key)) for key in _NAME_KEYS)
        self.tag_names[track] = next((tag[1] for tag in names if tag in self._naming_tags), "")
        self._finish(Port(track, End.A, 0), first, stretch.between(start, 0))
        self._finish(Port(track, End.B, 0), last, stretch.between(end, stretch.length))
