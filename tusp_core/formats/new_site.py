"""What a project for a new site starts with."""

from tusp_core.capacity.traffic import HOUR, THESIS_FLEET
from tusp_core.editing.fans import blank_yard
from tusp_core.model import Drawing, Project, Scenario, SiteRules, Subtype, Timetable, Yard
from tusp_core.model.words import counted

UNNAMED = "New yard"
_DIESEL_FLEET = (Subtype("DMU", 2, 47.0, 120, 20, electric=False), Subtype("DMU", 3, 70.0, 120, 20, electric=False))


def new_site(name: str, yard: Yard, drawing: Drawing) -> Project:
    """Without trains, but with a fleet to start from: diesel units if most of the roads have no overhead line."""
    roads = [track for track in yard.tracks.values() if track.parking]
    is_wired = 2 * sum(road.length for road in roads if road.electrified) >= sum(road.length for road in roads)
    fleet = tuple(kind.subtype for kind in THESIS_FLEET) if is_wired else _DIESEL_FLEET
    timetable = Timetable(8 * HOUR, 33 * HOUR, keeps_spares=True)
    return Project(name, Scenario(yard, fleet, timetable, SiteRules(needs_overhead_line=True)), drawing)


def blank_site(name: str = UNNAMED) -> Project:
    return new_site(name, *blank_yard())


def yard_in_words(yard: Yard) -> str:
    parking = sum(track.length for track in yard.tracks.values() if track.parking)
    return (
        f"{counted(len(yard.tracks), 'track')}, {parking:,.0f} m to park on, {counted(len(yard.gateways), 'gateway')}"
    )
