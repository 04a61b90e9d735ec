"""What a planner should know about a scenario, although it is no fault of any plan."""

from collections import Counter
from collections.abc import Iterator

from tusp_core.check.rules.length import gateway_warnings
from tusp_core.model import Scenario
from tusp_core.model.words import listing, some_of


def _spares(scenario: Scenario) -> Iterator[str]:
    spares = Counter(train.positions[0].subtype for train in scenario.timetable.spares)
    if spares:
        units = listing(f"{count} × {subtype}" for subtype, count in spares.items())
        yield f"More units come than leave. The spares stay on the site, wherever suits: {units}."


def _overhead_line(scenario: Scenario) -> Iterator[str]:
    bare = [name for name, track in scenario.yard.tracks.items() if not track.electrified]
    has_electric_units = any(subtype.electric for subtype in scenario.subtype_of.values())
    if bare and has_electric_units and not scenario.rules.needs_overhead_line:
        tracks = f"Track {bare[0]} has" if len(bare) == 1 else f"Tracks {some_of(bare)} have"
        yield f"{tracks} no overhead line, but electric units may still go there: that site rule is switched off."


def warnings_about(scenario: Scenario) -> Iterator[str]:
    yield from gateway_warnings(scenario)
    yield from _spares(scenario)
    yield from _overhead_line(scenario)
