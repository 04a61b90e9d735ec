"""Names for the tracks: the map's where it has them, and otherwise numbers that count up through each fan."""

from collections import Counter
from itertools import combinations, count

from tusp_core.model import Drawing
from tusp_core.model.on_demand import nx


def _by_fan(tracks: list[str], schematic: Drawing) -> list[str]:
    def span(track: str) -> list[float]:
        return sorted(x for x, _ in schematic.shapes[track])

    def row(track: str) -> float:
        return schematic.shapes[track][0][1]

    fans: nx.Graph[str] = nx.Graph()
    fans.add_nodes_from(tracks)
    for one, other in combinations(tracks, 2):
        overlap = min(span(one)[-1], span(other)[-1]) - max(span(one)[0], span(other)[0])
        if abs(row(one) - row(other)) == 1 and overlap > 0:
            fans.add_edge(one, other)
    ordered = [sorted(fan, key=lambda track: (row(track), span(track))) for fan in nx.connected_components(fans)]
    return [track for fan in sorted(ordered, key=lambda fan: (row(fan[0]), span(fan[0]))) for track in fan]


def name_tracks(tag_names: dict[str, str], gateways: list[str], roads: set[str], schematic: Drawing) -> dict[str, str]:
    """By part id. Pieces of one road get a letter each. The roads that trains park on get the lowest numbers."""
    names: dict[str, str] = {}

    def give(track: str, wanted: str) -> None:
        candidates = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
        names[track] = next(name for name in candidates if name not in names.values())

    tagged = {track: name for track, name in tag_names.items() if name}
    uses = Counter(tagged.values())
    pieces = Counter[str]()
    for track in sorted(tagged, key=lambda track: min(schematic.shapes[track])):
        name = tagged[track]
        letter = chr(ord("a") + pieces[name] % 26) if uses[name] > 1 else ""
        pieces[name] += 1
        give(track, f"{name}{letter}" if name[-1].isdigit() else f"{name} {letter}".strip())
    for number, track in enumerate(gateways, 1):
        if track not in names:
            give(track, f"Gateway {number}" if len(gateways) > 1 else "Gateway")
    numbers = (str(number) for number in count(1) if str(number) not in uses)
    for among in (roads, tag_names):
        for track in _by_fan([track for track in tag_names if track in among and track not in names], schematic):
            give(track, next(numbers))
    return names
