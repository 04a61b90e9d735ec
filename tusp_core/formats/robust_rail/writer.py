"""Writes a yard and its timetable in the current Robust-Rail schema."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tusp_core.check import Report
from tusp_core.formats.files import Json
from tusp_core.formats.robust_rail.ids import Ids
from tusp_core.formats.robust_rail.location import CREW_NAME, CREW_TYPE, KINDS, looks_like_a_crew
from tusp_core.formats.robust_rail.schema import NEWEST_SCHEMA
from tusp_core.formats.robust_rail.workers import workers_to_json
from tusp_core.model import (
    Arrival,
    Departure,
    End,
    Incoming,
    Outgoing,
    PartKind,
    Position,
    RemainingTrain,
    Scenario,
    SiteRules,
    StandingTrain,
    Unit,
)
from tusp_core.model.formation import leading_first
from tusp_core.model.words import listing

_TYPES = {kind: name for name, kind in KINDS.items()} | {PartKind.TRACK: "RailRoad", PartKind.MAIN_LINE: "Bumper"}


def _type_prefixes(scenario: Scenario) -> dict[str, str]:
    """By subtype. In the schema units couple within their prefix, and prefix and carriages name the subtype."""
    sharing = Counter((subtype.coupling_group, subtype.carriages) for subtype in scenario.fleet)
    return {
        name: subtype.coupling_group if sharing[subtype.coupling_group, subtype.carriages] == 1 else name
        for name, subtype in scenario.subtypes.items()
    }


def _last_places(report: Report) -> dict[str, tuple[str, int]]:
    """By remaining train: its track, and its place there from A."""
    return {
        report.matching[train[0]][0]: (track, place)
        for track in report.scenario.yard.tracks
        for place, train in enumerate(report.trains_on(track, report.end))
        if train[0] in report.matching
    }


class Writer:
    def __init__(self, scenario: Scenario, report: Report | None) -> None:
        """`report` is on the plan that goes with the files, which says where spares and remaining trains end up."""
        self._scenario = scenario
        self._yard = scenario.yard
        self._timetable = scenario.timetable
        self._prefixes = _type_prefixes(scenario)
        self.ids = Ids(scenario)
        self._last_places = _last_places(report) if report else {}
        self._remaining = list(map(self._placed, self._timetable.remaining + self._timetable.spares))

    def _placed(self, train: RemainingTrain) -> RemainingTrain:
        """The schema has no train that may end up anywhere."""
        if not train.is_spare:
            return train
        longest = max(self._yard.tracks.values(), key=lambda track: (track.parking, track.length))
        return replace(train, track=self._last_places.get(train.id, (longest.name, 0))[0])

    def _standing_index(self, train: StandingTrain | RemainingTrain) -> int | None:
        """On one track they are all given and distinct, or for remaining trains in any order, all left out."""
        if isinstance(train, StandingTrain):
            return self._timetable.standing.index(train)
        sharing = [other for other in self._remaining if other.track == train.track]
        ranks = [other.rank for other in sharing]
        if set(ranks) == {None} or (None not in ranks and len(set(ranks)) == len(ranks)):
            return train.rank
        if all(other.id in self._last_places for other in sharing):
            return self._last_places[train.id][1]
        return sorted(sharing, key=lambda other: (other.rank is None, other.rank or 0)).index(train)

    def _distances(self) -> list[Json]:
        """Ours hold both ways, and theirs only one."""
        seconds = {(walk.origin, walk.target): walk.seconds for walk in self._yard.walks}
        for (origin, target), there in list(seconds.items()):
            seconds.setdefault((target, origin), there)
        return [
            {
                "fromTrackPartId": self.ids.track(origin),
                "toTrackPartId": self.ids.track(target),
                "distanceInSeconds": time,
            }
            for (origin, target), time in seconds.items()
            if origin in self._yard.tracks and target in self._yard.tracks
        ]

    def location(self) -> Json:
        parts = [
            {
                "id": self.ids.parts[part.id],
                "type": _TYPES[part.kind],
                "name": part.name,
                "aSide": [self.ids.parts[other] for other in part.a_side],
                "bSide": [self.ids.parts[other] for other in part.b_side],
                "length": part.length,
                "parkingAllowed": part.parking,
                "sawMovementAllowed": part.reversing,
                "isElectrified": part.electrified,
            }
            for part in self._yard.parts
        ]
        facilities = [
            {
                "id": self.ids.facilities[facility.id],
                "type": CREW_TYPE if facility.crew else facility.name,
                "relatedTrackPartIDs": [self.ids.track(track) for track in facility.tracks],
                "taskTypes": [{"other": task} for task in facility.tasks],
                "simultaneousUsageCount": facility.capacity,
                "timeWindow": vars(facility.hours[0]) if facility.hours else None,
            }
            for facility in self._yard.facilities
        ]
        return {
            "schemaVersion": NEWEST_SCHEMA,
            "trackParts": parts,
            "facilities": facilities,
            "movementConstant": 0,
            "movementTrackCoefficient": self._scenario.rules.track_time,
            "movementSwitchCoefficient": self._scenario.rules.switch_time,
            "distanceEntries": self._distances(),
        }

    def _member(self, member: Unit | Position) -> Json:
        subtype = self._scenario.subtypes[member.subtype]
        record: Json = {"typePrefix": self._prefixes[subtype.name], "carriages": subtype.carriages}
        if isinstance(member, Position):
            return record | {"id": self.ids.units.get(member.unit or "")}
        usual_price = self._scenario.rules.prices.skipped_task
        tasks = [
            {
                "type": {"other": task.name},
                "duration": task.duration,
                "optional": not task.essential and task.price is not None and task.price < usual_price,
            }
            for task in member.tasks
        ]
        return record | {"id": self.ids.units[member.id], "tasks": tasks}

    def _train(self, train: Incoming | Outgoing) -> Json:
        is_incoming = isinstance(train, Arrival | StandingTrain)
        members: tuple[Unit | Position, ...] = (
            train.units if isinstance(train, Arrival | StandingTrain) else train.positions
        )
        if isinstance(train, Arrival | Departure):
            track = train.gateway.track
            beyond = self.ids.main_line(train.gateway)
            members = leading_first(members, train.gateway, arriving=is_incoming)
            index = None
        else:
            track = train.track
            beyond = self.ids.beside(track, End.A)
            index = self._standing_index(train)
        time = self._timetable.time_of(train)
        return {
            "id": self.ids.trains[train.id],
            "arrival": time,
            "departure": time,
            "entryTrackPart" if is_incoming else "leaveTrackPart": beyond,
            "firstParkingTrackPart" if is_incoming else "lastParkingTrackPart": self.ids.track(track),
            "members" if is_incoming else "trainUnits": [self._member(member) for member in members],
            "standingIndex": index,
        }

    def scenario(self) -> Json:
        timetable = self._timetable
        types = [
            {
                "typePrefix": self._prefixes[subtype.name],
                "carriages": subtype.carriages,
                "length": subtype.length,
                "combineDuration": subtype.combine_time,
                "splitDuration": subtype.split_time,
                "backNormTime": subtype.reversal_base,
                "backAdditionTime": subtype.reversal_per_carriage,
                "needsElectricity": subtype.electric,
            }
            for subtype in self._scenario.fleet
        ]
        trains: dict[str, Iterable[Incoming | Outgoing]] = {
            "in": timetable.arrivals,
            "inStanding": timetable.standing,
            "out": timetable.departures,
            "outStanding": self._remaining,
        }
        closures = [
            (closure.for_traffic, self.ids.parts[closure.part], {"arrival": closure.start, "departure": closure.end})
            for closure in timetable.closures
        ]
        return {
            "schemaVersion": NEWEST_SCHEMA,
            "trainUnitTypes": types,
            **{key: [self._train(train) for train in group] for key, group in trains.items()},
            "startTime": timetable.start,
            "endTime": timetable.end,
            "workers": workers_to_json(self._scenario),
            "disabledTrackPart": [{"trackPart": part, **times} for traffic, part, times in closures if not traffic],
            "nonServiceTraffic": [{"memberIDs": [part], **times} for traffic, part, times in closures if traffic],
        }

    def notes(self) -> Iterator[str]:
        """What the format cannot hold."""
        for what, numbers in (("unit", self.ids.units), ("train", self.ids.trains)):
            if renamed := [f"{name} is {number}" for name, number in numbers.items() if name != str(number)]:
                yield f"The schema needs numbers as {what} ids: {listing(renamed)}."
        written = {name: f"{self._prefixes[name]}-{each.carriages}" for name, each in self._scenario.subtypes.items()}
        if renamed := [f"{name} becomes {there}" for name, there in written.items() if name != there]:
            yield f"The schema names a subtype by what it couples with, and its carriages: {listing(renamed)}."
        facilities = self._yard.facilities
        if several := [facility.name for facility in facilities if len(facility.hours) > 1]:
            yield f"Only the first opening period of {listing(several)} is written."
        if crews := [each.name for each in facilities if each.crew and each.name != CREW_NAME]:
            yield f"The schema marks a crew by the type {CREW_TYPE}, so these lose their name: {listing(crews)}."
        if mistaken := [
            each.name for each in facilities if not each.crew and looks_like_a_crew(each.name, each.tracks)
        ]:
            yield f"With so many tracks, this program would read {listing(mistaken)} back as a crew."
        if any(train.is_spare for train in self._timetable.remaining + self._timetable.spares):
            yield "The schema has no spares, so each is asked for on a track: where the plan leaves it, or the longest."
        rules = self._scenario.rules
        written_rules = SiteRules(rules.track_time, rules.switch_time, roster=rules.roster)
        if replace(rules, needs_overhead_line=False) != written_rules or self._yard.crews:
            yield "Site rules other than the movement times and the drivers' hours, and shared crews, are not written."
