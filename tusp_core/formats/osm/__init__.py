"""A yard from a map extract of OpenStreetMap. Nothing here uses the network."""

import math
from collections.abc import Sequence
from pathlib import Path

from tusp_core.formats.files import PathLike, located
from tusp_core.formats.new_site import new_site
from tusp_core.formats.osm.ends import SiteEnd
from tusp_core.formats.osm.extract import Spot, read_extract
from tusp_core.formats.osm.rails import Rails
from tusp_core.formats.osm.survey import MappedYard, Survey
from tusp_core.model import InputError, Project

Box = tuple[float, float, float, float]  # west, south, east and north, in degrees
_NEAR_AN_END = 100.0  # metres


def _gateway_at(survey: Survey, rails: Rails, spot: Spot) -> SiteEnd:
    point = rails.projection.point(spot)
    end = survey.end_nearest(point)
    if end is None or math.dist(end.point, point) > _NEAR_AN_END:
        raise InputError(f"no track ends or leaves the yard within {_NEAR_AN_END:g} m of {spot[0]},{spot[1]}")
    return end


def _require_overlap(spots: list[Spot], box: Box) -> None:
    longitudes, latitudes = zip(*spots, strict=True)
    west, south, east, north = box
    if max(longitudes) < west or min(longitudes) > east or max(latitudes) < south or min(latitudes) > north:
        extent = f"{min(longitudes):.4f},{min(latitudes):.4f},{max(longitudes):.4f},{max(latitudes):.4f}"
        raise InputError(f"the box lies outside the rails, which span {extent} (west, south, east, north)")


def project_of(mapped: MappedYard, path: PathLike) -> Project:
    return new_site(mapped.name or Path(path).name.partition(".")[0] or "Map", mapped.yard, mapped.schematic)


def import_map(
    path: PathLike, box: Box | None = None, gateways: Sequence[Spot] = (), *, running_lines: bool = False
) -> tuple[Project, tuple[str, ...]]:
    """The largest connected yard in the extract or in a box of it, and what was guessed."""
    extract = read_extract(path)
    with located(path):
        rails = Rails(extract, near=((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) if box else None)
        outline = []
        if box:
            _require_overlap([spot for way in extract.ways for spot in way.spots], box)
            west, south, east, north = box
            outline = list(map(rails.projection.point, ((west, south), (east, south), (east, north), (west, north))))
        survey = Survey(rails, outline, running_lines=running_lines)
        mapped = survey.yard([_gateway_at(survey, rails, spot) for spot in gateways] or None)
    return project_of(mapped, path), tuple(guess.text for guess in mapped.guesses)
