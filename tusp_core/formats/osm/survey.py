"""From the rails inside an outline to a yard, with the list of what was guessed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tusp_core.check.diagnosis.reach import Reach
from tusp_core.formats.osm.building import SHORTEST_PARKING, Builder
from tusp_core.formats.osm.ends import LONGEST_APPROACH, SiteEnd, find_ends, likely_gateways, metres_in_reach
from tusp_core.formats.osm.kept_free import headshunts, lead_tracks
from tusp_core.formats.osm.naming import name_tracks
from tusp_core.formats.osm.rails import Area, Rails
from tusp_core.formats.osm.stretches import Stretches
from tusp_core.geometry.names import natural_order
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import Drawing, Part, PartKind, Point, Scenario, Timetable, Yard
from tusp_core.model.errors import require
from tusp_core.model.words import capitalised, counted, listing, metres, some_of
from tusp_core.model.yard import MAX_TRACKS

CREDIT = "Map data © OpenStreetMap contributors, under the Open Database Licence (ODbL): openstreetmap.org/copyright"
_SHORT_GATEWAY = 200.0
_MOST_STRETCHES = 5 * MAX_TRACKS
_WIDEST_SITE = 50_000.0  # metres from the extract's centre
_CROP = "outline a smaller part of it"


@dataclass(frozen=True)
class Guess:
    text: str
    points: tuple[Point, ...] = ()  # where on the map
    is_warning: bool = False
    is_lack: bool = False  # the yard editor or the diagnosis tells of it too, and stops once it is made good


@dataclass(frozen=True)
class MappedYard:
    yard: Yard
    schematic: Drawing
    on_map: Drawing  # in metres
    guesses: tuple[Guess, ...]
    name: str  # empty if the map has none

    @property
    def notes(self) -> tuple[str, ...]:
        """What stays true however the yard is edited afterwards."""
        return tuple(f"Guessed from the map: {guess.text}" for guess in self.guesses if not guess.is_lack)


class _Conversion:
    def __init__(self, stretches: Stretches, gateways: list[SiteEnd], *, are_marked: bool) -> None:
        self._area = stretches.area
        self._gateways = gateways
        self._are_marked = are_marked
        self._builder = builder = Builder(stretches, gateways)
        self._on_map = builder.assembly.drawing
        self._gateway_tracks = list(dict.fromkeys(builder.gateway_tracks[end] for end in gateways))
        parts = builder.assembly.joined_parts()
        tracks = [part for part in parts if part.kind is PartKind.TRACK]
        require(tracks, "the rails there are too short to make a track")
        require(len(tracks) <= MAX_TRACKS, f"the yard has {len(tracks)} tracks and the limit is {MAX_TRACKS}; {_CROP}")
        self._leads = lead_tracks(parts)
        self._headshunts = headshunts(Yard(tuple(parts)), builder.tag_names) - self._leads
        known = [track for track in tracks if track.id not in builder.wiring_unknown]
        self._is_usually_wired = 2 * sum(1 for track in known if track.electrified) >= len(known)
        parts = [self._with_guessed_uses(part) for part in parts]
        self._schematic = draw_schematic(Yard(tuple(parts)), self._on_map)
        roads = {part.id for part in parts if part.parking}
        self._names = name_tracks(builder.tag_names, self._gateway_tracks, roads, self._schematic)
        parts = [replace(part, name=self._names.get(part.id, "")) for part in parts]
        self._yard = Yard(tuple(sorted(parts, key=self._place_in_lists)), credit=CREDIT)

    def _with_guessed_uses(self, part: Part) -> Part:
        if part.id in self._leads or part.id in self._headshunts:
            part = replace(part, parking=False)
        if part.id in self._builder.wiring_unknown:
            part = replace(part, electrified=self._is_usually_wired)
        return part

    def _place_in_lists(self, part: Part) -> tuple[int, list[tuple[int, str]]]:
        """The gateways first, of which the first is taken to be the main one."""
        if part.id in self._gateway_tracks:
            return self._gateway_tracks.index(part.id), []
        return MAX_TRACKS if part.kind is PartKind.TRACK else MAX_TRACKS + 1, natural_order(part.name)

    def _about(
        self, parts: Sequence[str], text: str, *, is_warning: bool = False, is_lack: bool = False
    ) -> Iterator[Guess]:
        """`text` has {} where their names go."""
        if parts:
            names = sorted((self._names[part] for part in parts), key=natural_order)
            points = tuple(self._on_map.shapes[part][len(self._on_map.shapes[part]) // 2] for part in parts)
            subject = f"track {names[0]}" if len(names) == 1 else f"tracks {some_of(names)}"
            yield Guess(capitalised(text.replace("{}", subject)), points, is_warning, is_lack)

    def _gateway_track(self, end: SiteEnd) -> Part:
        return self._yard.part_by_id[self._builder.gateway_tracks[end]]

    def _gateway_guesses(self) -> Iterator[Guess]:
        if not self._gateways:
            yield Guess("The yard has no gateway, so no train can come in. Mark one.", is_warning=True, is_lack=True)
            return
        tracks = [self._gateway_track(end) for end in self._gateways]
        names = listing(dict.fromkeys(track.name for track in tracks))
        is_blind = not (self._are_marked or self._gateways[0].leads_out)
        if self._are_marked:
            text = f"Trains come and go by {names}, as you marked."
        elif is_blind:
            text = f"The map shows no way out. Trains are taken to use {names}, which reaches most of the yard."
        else:
            text = f"Trains are taken to come and go by {names}, where the rails lead to a running line or off the map."
        if any(track.id in self._builder.approaches for track in tracks):
            outside = metres(LONGEST_APPROACH)
            text += f" A gateway stands for up to {outside} of the line outside, where trains may reverse."
        yield Guess(text, tuple(end.point for end in self._gateways), is_blind)
        for end, track in zip(self._gateways, tracks, strict=True):
            if track.length < _SHORT_GATEWAY:
                short = f"{track.name} is only {metres(track.length)} long, which is less than many trains"
                yield Guess(f"{short}: give its real length.", (end.point,), is_warning=True)

    def _junction_guesses(self) -> Iterator[Guess]:
        words = {PartKind.ENGLISH_SWITCH: "double slip", PartKind.HALF_ENGLISH_SWITCH: "single slip"}
        for doubt in self._builder.doubts:
            kind = self._yard.part_by_id[doubt.part].kind
            text = f"Junction {doubt.part} is taken as a {words.get(kind, kind.label)}: {doubt.why}."
            yield Guess(text, self._on_map.shapes[doubt.part])
        switches = [self._on_map.shapes[part.id][0] for part in self._yard.parts if part.kind is PartKind.SWITCH]
        if untagged := tuple(point for point in switches if point not in self._area.rails.point_tags):
            yield Guess(f"Switches that the map does not tag, found from their angles: {len(untagged)}.", untagged)
        if gaps := tuple(point for point in self._area.rails.closed_gaps if point in self._area.site):
            yield Guess(f"Gaps of less than a metre in the rails, taken as joined: {len(gaps)}.", gaps)
        stops = (self._on_map.shapes[part.id][0] for part in self._yard.parts if part.kind is PartKind.BUFFER_STOP)
        if cut := tuple(dict.fromkeys(point for point in stops if self._area.graph.degree[point] > 1)):
            text = "Buffer stops put where the rails leave the site, or meet at an angle that no train can take"
            yield Guess(f"{text}: {len(cut)}.", cut)

    def _track_guesses(self) -> Iterator[Guess]:
        tracks = self._yard.tracks.values()
        scenario = Scenario(self._yard, (), Timetable(0, 0))
        reach = Reach(scenario)
        reached = {name for gateway in scenario.gateways for name in reach.from_gateway(gateway)}
        cut_off = [self._yard.tracks[name].id for name in reach.stops if name not in reached and self._gateways]
        yield from self._about(cut_off, "no train can reach {}.", is_warning=True, is_lack=True)
        unwired = [track.id for track in tracks if not track.electrified]
        text = "there is no overhead line on {}, so electric units cannot go there."
        yield from self._about(unwired, text, is_warning=2 * len(unwired) > len(tracks), is_lack=True)
        taken = "electrified" if self._is_usually_wired else "not electrified"
        yield from self._about(
            self._builder.wiring_unknown, f"the map is silent on the wiring of {{}}: taken as {taken}."
        )
        yield from self._about(sorted(self._leads), "no parking on {}, where a train would shut other roads off.")
        yield from self._about(sorted(self._headshunts), "no parking on {}, taken as a headshunt for reversing.")
        numbered = [track for track, name in self._builder.tag_names.items() if not name]
        yield from self._about(
            [track for track in numbered if track not in self._gateway_tracks], "the map does not name {}."
        )
        yield Guess(
            "Lengths are measured on the map, between the points at which trains stand clear of the switches. "
            f"Trains may park on tracks of {metres(SHORTEST_PARKING)} or more, and reverse on any."
        )

    def _area_guesses(self) -> Iterator[Guess]:
        if self._area.takes_running_lines:
            yield Guess("Lines that the map does not tag as sidings are taken as part of the site.")
        if others := [length for length in self._area.left_out if length >= SHORTEST_PARKING]:
            groups = counted(len(others), "other group")
            yield Guess(
                f"Left out, as not joined to this yard: {groups} of sidings, {sum(others) / 1000:.1f} km in all."
            )
        yield Guess("The map shows no platforms, washes or crews. Add them in the yard editor.", is_lack=True)

    def result(self) -> MappedYard:
        guesses = [*self._gateway_guesses(), *self._junction_guesses(), *self._track_guesses(), *self._area_guesses()]
        guesses.sort(key=lambda guess: not guess.is_warning)
        return MappedYard(self._yard, self._schematic, self._on_map, tuple(guesses), self._builder.site_name)


class Survey:
    """The largest connected yard inside an outline, or in the whole extract."""

    def __init__(self, rails: Rails, outline: Sequence[Point] = (), *, running_lines: bool = False) -> None:
        area = Area(rails, tuple(outline), running_lines=running_lines)
        require(area.site, "there are no rails inside the outline")
        is_near = all(math.hypot(*point) < _WIDEST_SITE for point in area.site)
        require(is_near, "the extract is too wide to measure a yard in; fetch the site alone")
        junctions = sum(1 for _, degree in area.site.degree if degree > 2)
        require(junctions <= _MOST_STRETCHES, f"the yard has {junctions} junctions, which is too many; {_CROP}")
        self._stretches = Stretches(area)
        require(self._stretches.all, "the rails there form a ring with no way in")
        self.ends = find_ends(self._stretches)
        self.likely_gateways = likely_gateways(self._stretches, self.ends)

    def end_nearest(self, point: Point) -> SiteEnd | None:
        return min(self.ends, key=lambda end: math.dist(end.mark, point), default=None)

    def yard(self, gateways: Sequence[SiteEnd] | None = None) -> MappedYard:
        chosen = dict.fromkeys(self.likely_gateways if gateways is None else gateways)
        best_first = sorted(chosen, key=lambda end: -metres_in_reach(self._stretches, end))
        return _Conversion(self._stretches, best_first, are_marked=gateways is not None).result()
