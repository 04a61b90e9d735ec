"""Where the tracks lie on their level stretches: about to scale, and in line with the roads beside them."""

from itertools import combinations
from statistics import median

from tusp_core.geometry.schematic.columns import GRID, Columns
from tusp_core.geometry.schematic.network import Station, Strand
from tusp_core.geometry.schematic.rows import Bar, Rows
from tusp_core.model import PartKind, Yard
from tusp_core.model.on_demand import nx

Extent = tuple[float, float]

_USUAL_TRACK = (8.0, 13.0)  # drawn lengths, in track distances: in a small yard and in a large one
_SHORTEST_TRACK = 3.5
_LONGEST_TRACK = 2.0  # times the usual
_PASSED_SHARE = 0.6  # of its scale, for a track on which no train stays
_WIDTH_OF_A_LETTER = 0.28
_MOST_STRETCH = 1.5


def _on_grid(value: float) -> float:
    return round(value / GRID) * GRID


def track_widths(yard: Yard) -> dict[str, float]:
    """By part id."""
    stops = {name for name, track in yard.tracks.items() if track.parking or yard.tasks_on(name)}
    usual_metres = median([yard.tracks[name].length for name in stops if yard.tracks[name].length] or [300.0])
    usual = min(max(0.8 * len(stops), _USUAL_TRACK[0]), _USUAL_TRACK[1])
    widths = {}
    for name, track in yard.tracks.items():
        to_scale = usual * min(track.length / usual_metres, _LONGEST_TRACK)
        if name not in stops:
            to_scale = _PASSED_SHARE * min(to_scale, usual)
        widths[track.id] = _on_grid(max(to_scale, _SHORTEST_TRACK, min(usual, _WIDTH_OF_A_LETTER * len(name))))
    return widths


def _width_of(station: Station, widths: dict[str, float]) -> float:
    return widths.get(station.part.id, 0.0) if station.part else 0.0


def strand_width(strand: Strand, widths: dict[str, float]) -> float:
    gaps = GRID * max(0, len(strand.stations) - 1)
    return gaps + sum(_width_of(station, widths) for station in strand.stations)


def _are_side_by_side(first: Bar, second: Bar, extents: dict[Bar, Extent]) -> bool:
    lower, upper = sorted((first, second), key=lambda bar: bar.row)
    overlap = min(extents[first][1], extents[second][1]) - max(extents[first][0], extents[second][0])
    return 0 < upper.row - lower.row <= (2 if upper.has_building else 1) and overlap > 0


def _align_dead_ends(bars: list[Bar], extents: dict[Bar, Extent], columns: Columns, *, on_the_right: bool) -> None:
    """The buffer stops of a fan stand in one line, as far as there is room."""
    fans: nx.Graph[Bar] = nx.Graph()
    fans.add_edges_from(pair for pair in combinations(bars, 2) if _are_side_by_side(*pair, extents))
    for fan in nx.connected_components(fans):
        leftmost = min(extents[bar][0] for bar in fan)
        rightmost = max(extents[bar][1] for bar in fan)
        for bar in fan:
            left, right = extents[bar]
            room_left, room_right = columns.room(bar)
            if on_the_right:
                extents[bar] = (left, min(rightmost, room_right, right + 2 * bar.width))
            else:
                extents[bar] = (max(leftmost, room_left, left - 2 * bar.width), right)


def _spread(strand: Strand, extent: Extent, widths: dict[str, float]) -> dict[Station, Extent]:
    """A dead end's tracks lie against its buffer stop, and others in the middle."""
    left, right = extent
    needed = strand_width(strand, widths)
    of_tracks = sum(_width_of(station, widths) for station in strand.stations)
    stretch = min(_MOST_STRETCH, 1 + (right - left - needed) / of_tracks) if of_tracks else 1.0
    lengths = [GRID * int(stretch * _width_of(station, widths) / GRID + 1e-6) for station in strand.stations]
    spare = right - left - (needed - of_tracks) - sum(lengths)
    if strand.tail.station:
        left += _on_grid(spare / 2) if strand.head.station else spare
    places = {}
    for station, length in zip(strand.stations, lengths, strict=True):
        places[station] = (left, left + length)
        left += length + GRID
    return places


def place_roads(rows: Rows, columns: Columns, widths: dict[str, float]) -> dict[Station, Extent]:
    strands = {bar: item for item, bar in rows.bars.items() if isinstance(item, Strand) and item.stations}
    extents = {bar: (columns.start(bar), columns.end(bar)) for bar in strands}
    for on_the_right in (True, False):
        dead_ends = []
        for bar, strand in strands.items():
            is_free = not (strand.head if on_the_right else strand.tail).station
            last = strand.stations[-1 if on_the_right else 0].part
            if is_free and strand.tracks and last and last.kind is not PartKind.MAIN_LINE:
                dead_ends.append(bar)
        _align_dead_ends(dead_ends, extents, columns, on_the_right=on_the_right)
    places: dict[Station, Extent] = {}
    for bar, strand in strands.items():
        places |= _spread(strand, extents[bar], widths)
    return places
