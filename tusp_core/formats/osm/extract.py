"""Reads the railway lines of a map extract: OpenStreetMap XML, Overpass JSON or GeoJSON."""

import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError
from xml.parsers.expat import ErrorString

from tusp_core.formats.files import MAX_FILE_BYTES, Json, PathLike, decode, located, read_bytes, read_json
from tusp_core.model import InputError
from tusp_core.model.errors import require

Spot = tuple[float, float]  # longitude and latitude, in degrees
Tags = dict[str, str]

SUFFIXES = (".osm", ".geojson", ".xml", ".pbf")
_RAILS = {"rail", "light_rail", "narrow_gauge", "subway", "tram"}
_DECIMALS = 7  # as OpenStreetMap keeps them: about a centimetre
_SMALLER = 'fetch the railways of the site alone, as the manual\'s page "Your own yard" shows'
_PACKED = (b"\x1f\x8b", b"BZh", b"PK\x03\x04")
_KEYS_OF_KEYWORDS = ("railway", "railway:switch", "service", "electrified", "area")
_UNPRINTABLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x1f\x7f\ud800-\udfff]")
_OTHER_TAG = re.compile(r'"([^"]+)"=>"([^"]*)"')


@dataclass(frozen=True)
class Way:
    spots: tuple[Spot, ...]
    tags: Tags


@dataclass
class Extract:
    """Ways are joined where they share a spot, since GeoJSON has no ids for nodes."""

    ways: list[Way] = field(default_factory=list)
    spot_tags: dict[Spot, Tags] = field(default_factory=dict)
    cut_at: set[Spot] = field(default_factory=set)  # where a way goes on beyond the file

    def add_way(self, spots: Iterable[Spot | None], tags: Tags) -> None:
        """None stands for a node that the file lacks."""
        runs = [list(run) for _, run in groupby(spots, key=lambda spot: spot is None)]
        for index, run in enumerate(runs):
            known = tuple(spot for spot, _ in groupby(run) if spot)
            if len(known) > 1:
                self.ways.append(Way(known, tags))
                if index > 0:
                    self.cut_at.add(known[0])
                if index < len(runs) - 1:
                    self.cut_at.add(known[-1])

    def add_node(self, spot: Spot, tags: Tags) -> None:
        if "railway" in tags:
            self.spot_tags[spot] = tags


def _is_rail(tags: Tags) -> bool:
    return tags.get("railway") in _RAILS and tags.get("area") != "yes"


def _spot(longitude: Any, latitude: Any) -> Spot:
    try:
        spot = (round(float(longitude), _DECIMALS), round(float(latitude), _DECIMALS))
    except (TypeError, ValueError, OverflowError):
        raise InputError("its longitude and latitude must be numbers") from None
    in_degrees = abs(spot[0]) <= 180 and abs(spot[1]) <= 90
    require(in_degrees, f"{spot[0]:g}, {spot[1]:g} is no longitude and latitude; export the map in degrees (WGS 84)")
    return spot


def _keyword(value: object) -> str:
    """Such as rail or no, however it was typed."""
    return unicodedata.normalize("NFKC", str(value)).casefold().strip(" .")


def _tags(pairs: Iterable[tuple[Any, Any]]) -> Tags:
    tags = {}
    for key, value in pairs:
        if isinstance(value, str | int) and (text := _UNPRINTABLE.sub("", " ".join(str(value).split()))):
            tags[_keyword(key)] = _keyword(text) if _keyword(key) in _KEYS_OF_KEYWORDS else text
    return tags


def _require_complete(remark: object) -> None:
    """Overpass writes what it has so far, and then a remark."""
    require(
        "error" not in str(remark), f"the server gave up before the end ({str(remark).strip()[:100]}); fetch it again"
    )


class _Elements:
    """Nodes and ways, in whichever order the file has them."""

    def __init__(self) -> None:
        self._extract = Extract()
        self._nodes: dict[str, Spot] = {}
        self._ways: list[tuple[list[str | Spot | None], Tags]] = []

    def add_node(self, fields: Mapping[str, Any], tags: Tags) -> None:
        if "lat" in fields or "lon" in fields:
            spot = self._nodes[str(fields.get("id"))] = _spot(fields.get("lon"), fields.get("lat"))
            self._extract.add_node(spot, tags)

    def add_way(self, nodes: list[str | Spot | None], tags: Tags) -> None:
        """Its nodes are given by their ids, or by where they lie."""
        if _is_rail(tags):
            self._ways.append((nodes, tags))

    def extract(self) -> Extract:
        for nodes, tags in self._ways:
            self._extract.add_way((self._nodes.get(node) if isinstance(node, str) else node for node in nodes), tags)
        has_lines = self._extract.ways or not self._ways
        require(has_lines, 'has railways but not their nodes; end the Overpass query with "(._;>;); out body;"')
        return self._extract


def _take_xml_element(element: Element, elements: _Elements) -> None:
    if element.get("action") == "delete" or element.get("visible") == "false":
        return
    tags = _tags((tag.get("k"), tag.get("v")) for tag in element.iter("tag"))
    with located(f"{element.tag} {element.get('id', 'without an id')}"):
        if element.tag == "node":
            elements.add_node(element.attrib, tags)
        else:
            nodes = (node.attrib for node in element.iter("nd"))
            elements.add_way([_spot(nd.get("lon"), nd["lat"]) if "lat" in nd else nd.get("ref") for nd in nodes], tags)


def _read_xml(text: str) -> Extract:
    from defusedxml import DefusedXmlException  # type: ignore[import-untyped]
    from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

    elements = _Elements()
    body = text.lstrip()
    lines_skipped = text.count("\n", 0, len(text) - len(body))
    try:
        events = iterparse(io.StringIO(body), ("start", "end"))
        _, root = next(events)
        kind = root.tag.rpartition("}")[2][:40]
        require(kind == "osm", f"XML of the kind <{kind}>, and not an OpenStreetMap extract, which begins with <osm>")
        for event, element in events:
            if event == "end" and element.tag == "remark":
                _require_complete(element.text)
            elif event == "end" and element.tag in ("node", "way"):
                _take_xml_element(element, elements)
                root.clear()
    except DefusedXmlException:
        raise InputError("XML that defines entities is not read; an OpenStreetMap extract has none") from None
    except ParseError as error:
        line, column = error.position
        is_cut_short = not body.rstrip().endswith("</osm>") and line >= body.rstrip().count("\n")
        cause = (
            "the file stops in the middle; fetch it again" if is_cut_short else f"not XML: {ErrorString(error.code)}"
        )
        raise InputError(f"line {line + lines_skipped}, column {column + 1}: {cause}") from None
    return elements.extract()


def _list(value: object, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} should be a list in [ ]")
    return value


def _object(value: object, what: str) -> Json:
    if not isinstance(value, dict):
        raise InputError(f"{what} should be an object in {{ }}")
    return value


def _overpass_nodes(way: Json) -> list[str | Spot | None]:
    if way.get("geometry") is None:
        return [str(node) for node in _list(way.get("nodes") or [], "nodes")]
    points = (_object(point, "a point") if point else None for point in _list(way["geometry"], "geometry"))
    return [_spot(point.get("lon"), point.get("lat")) if point else None for point in points]


def _read_overpass(content: Json) -> Extract:
    _require_complete(content.get("remark"))
    elements = _Elements()
    for index, each in enumerate(_list(content["elements"], "elements")):
        with located(f"elements[{index}]"):
            element = _object(each, "it")
            tags = _tags(_object(element.get("tags") or {}, "tags").items())
            if _keyword(element.get("type")) == "node":
                elements.add_node(element, tags)
            elif _keyword(element.get("type")) == "way":
                elements.add_way(_overpass_nodes(element), tags)
    return elements.extract()


def _feature_tags(feature: Json) -> Tags:
    """Converters put them among the properties, under `tags`, or in one text."""
    properties = _object(feature.get("properties") or {}, "properties")
    nested = properties.get("tags")
    tags = _tags([*properties.items(), *(nested.items() if isinstance(nested, dict) else ())])
    return dict(_OTHER_TAG.findall(tags.get("other_tags", ""))) | tags


def _position(value: object) -> Spot:
    numbers = _list(value, "a position")
    require(len(numbers) >= 2, "a position needs a longitude and a latitude")
    return _spot(numbers[0], numbers[1])


def _lines_of(geometry: Json) -> Iterator[list[Any]]:
    if _keyword(geometry.get("type")) == "linestring":
        yield _list(geometry.get("coordinates"), "coordinates")
    elif _keyword(geometry.get("type")) == "multilinestring":
        yield from (_list(line, "a line") for line in _list(geometry.get("coordinates"), "coordinates"))


def _read_geojson(content: Json) -> Extract:
    extract = Extract()
    for index, each in enumerate(_list(content.get("features", [content]), "features")):
        with located(f"features[{index}]"):
            feature = _object(each, "it")
            tags = _feature_tags(feature)
            geometry = _object(feature.get("geometry") or {}, "geometry")
            if _keyword(geometry.get("type")) == "point":
                extract.add_node(_position(geometry.get("coordinates")), tags)
            elif _is_rail(tags):
                for line in _lines_of(geometry):
                    extract.add_way(map(_position, line), tags)
    return extract


def _first_bytes(path: PathLike) -> bytes:
    with suppress(OSError), Path(path).open("rb") as file:
        return file.read(4096)
    return b""


def _is_xml(start: bytes) -> bool:
    return start.lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def is_extract(path: PathLike) -> bool:
    """By its name or its first bytes. Any XML counts, so that it is refused in words that fit."""
    if not Path(path).is_file():
        return False
    suffixes = [suffix.lower() for suffix in Path(path).suffixes]
    if suffixes and (suffixes[-1] in SUFFIXES or suffixes[-2:-1] == [".osm"]):
        return True
    start = _first_bytes(path).replace(b"\0", b"")
    return _is_xml(start) or bool(re.search(rb'"(elements|features|osm3s)"\s*:|"FeatureCollection"', start))


def read_extract(path: PathLike) -> Extract:
    with located(path):
        start = _first_bytes(path)
        require(
            b"OSMHeader" not in start[:32], f"a PBF file is not read; convert it to .osm with osmium, or {_SMALLER}"
        )
        require(not start.startswith(_PACKED), "the file is packed; unpack it first")
        is_too_large = start and Path(path).stat().st_size > MAX_FILE_BYTES
        require(not is_too_large, f"larger than the limit of {MAX_FILE_BYTES // 2**20} MB; {_SMALLER}")
        if _is_xml(start):
            extract = _read_xml(decode(read_bytes(path)))
        elif "elements" in (content := read_json(path)):
            extract = _read_overpass(content)
        else:
            is_geojson = "features" in content or "geometry" in content
            require(is_geojson, 'not a map extract: it has neither "elements" (Overpass) nor "features" (GeoJSON)')
            extract = _read_geojson(content)
        require(extract.ways, "has no railway tracks: no line in it is tagged railway=rail, or as another kind in use")
        return extract
