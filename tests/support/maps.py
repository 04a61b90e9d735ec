"""Made-up map extracts, given in metres east and north of a spot."""

import json
import math
from xml.sax.saxutils import quoteattr

YARD = {"railway": "rail", "service": "yard", "electrified": "contact_line"}
MAIN = {"railway": "rail", "usage": "main", "electrified": "contact_line"}


def depot():
    """A running line, a lead off it, and a ladder at 1:9 to three roads 4.5 m apart; as points and tags."""
    return [
        ([(-600, -9), (-181, -9), (900, -9)], MAIN),
        ([(-181, -9), (-100, 0), (0, 0)], YARD),
        ([(0, 0), (200, 0)], YARD | {"railway:track_ref": "11"}),
        ([(200, 0), (400, 0)], YARD | {"railway:track_ref": "11"}),
        ([(0, 0), (40.5, 4.5), (81, 9)], YARD),
        ([(40.5, 4.5), (400, 4.5)], YARD | {"name": "Wäsche <b>&"}),
        ([(400, 9), (81, 9)], YARD | {"electrified": "no"}),
    ]


def spot(point, turn=0.0, origin=(5.0, 52.0)):
    angle = math.radians(turn)
    x = point[0] * math.cos(angle) - point[1] * math.sin(angle)
    y = point[0] * math.sin(angle) + point[1] * math.cos(angle)
    longitude = origin[0] + x / (111_500 * math.cos(math.radians(origin[1])))
    return round((longitude + 180) % 360 - 180, 7), round(origin[1] + y / 111_250, 7)


def _ids(ways):
    return {point: number for number, point in enumerate(dict.fromkeys(p for points, _ in ways for p in points), 1)}


def as_xml(ways, node_tags=None, **placing):
    def tags(pairs):
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs.items())

    ids = _ids(ways)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for point, number in ids.items():
        lon, lat = spot(point, **placing)
        lines.append(f'<node id="{number}" lat="{lat}" lon="{lon}">{tags((node_tags or {}).get(point, {}))}</node>')
    for number, (points, pairs) in enumerate(ways, 1):
        nodes = "".join(f'<nd ref="{ids[point]}"/>' for point in points)
        lines.append(f'<way id="{number}">{nodes}{tags(pairs)}</way>')
    return "\n".join([*lines, "</osm>", ""])


def as_overpass(ways):
    ids = _ids(ways)
    elements = [{"type": "way", "nodes": [ids[point] for point in points], "tags": tags} for points, tags in ways]
    elements += [{"type": "node", "id": ids[point], "lon": spot(point)[0], "lat": spot(point)[1]} for point in ids]
    return json.dumps({"elements": elements}, indent=1, ensure_ascii=False)


def as_overpass_with_geometry(ways):
    def geometry(points):
        return [{"lon": lon, "lat": lat} for lon, lat in map(spot, points)]

    return json.dumps({"elements": [{"type": "way", "geometry": geometry(p), "tags": tags} for p, tags in ways]})


def as_geojson(ways):
    features = [
        {
            "type": "Feature",
            "properties": tags,
            "geometry": {"type": "LineString", "coordinates": list(map(spot, points))},
        }
        for points, tags in ways
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, indent=1, ensure_ascii=False)
