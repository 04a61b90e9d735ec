"""Proofs that some train or task does not suit the timetable or the yard, however quiet the day."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from tusp_core.check.diagnosis.findings import Cause, Finding
from tusp_core.check.diagnosis.overloads import passing_through
from tusp_core.check.diagnosis.reach import Reach
from tusp_core.check.matching import first_unfillable
from tusp_core.check.rules.length import train_length
from tusp_core.model import Arrival, Departure, Incoming, Outgoing, Scenario
from tusp_core.model.words import DAY, capitalised, clock, counted, listing, metres, some_of


def _uneven_counts(scenario: Scenario) -> Iterator[Finding]:
    timetable = scenario.timetable
    come = Counter(unit.subtype for unit in timetable.units.values())
    go = Counter(place.subtype for train in timetable.outgoing for place in train.positions)
    for subtype in scenario.subtypes:
        if come[subtype] == go[subtype]:
            continue
        trains: list[Incoming | Outgoing]
        if come[subtype] > go[subtype]:
            trains = [train for train in timetable.incoming if any(unit.subtype == subtype for unit in train.units)]
        else:
            trains = [train for train in timetable.outgoing if any(at.subtype == subtype for at in train.positions)]
        message = f"The timetable brings {counted(come[subtype], f'{subtype} unit')} and asks for {go[subtype]}."
        yield Finding(Cause.UNEVEN_COUNTS, message, tuple(trains))


def _too_early(early: Sequence[Departure], first_arrival: int) -> Finding:
    first, last = early[0], early[-1]
    if len(early) == 1:
        words = f"{first.label} leaves at {clock(first.time)}"
        next_day = clock(first.time + DAY)
    else:
        names = some_of([train.id for train in early], 3)
        words = f"{len(early)} departures ({names}) leave from {clock(first.time)} to {clock(last.time)}"
        next_day = f"{clock(first.time + DAY)} to {clock(last.time + DAY)}"
    message = f"Not every train can be formed: {words}, before any arrival."
    if first.time + DAY <= first_arrival:
        return Finding(Cause.NO_MATCHING, message, tuple(early), first.time)
    message += f" Was the next day meant, {next_day}?"
    return Finding(Cause.LEAVES_BEFORE_ANY_ARRIVAL, message, tuple(early), first.time)


def unmatched(scenario: Scenario) -> Iterator[Finding]:
    timetable = scenario.timetable
    yield from _uneven_counts(scenario)
    first_arrival = min(map(timetable.time_of, timetable.incoming), default=0)
    early = sorted((train for train in timetable.departures if train.time < first_arrival), key=timetable.time_of)
    if early and not timetable.standing:
        yield _too_early(early, first_arrival)
    elif unfillable := first_unfillable(scenario):
        train, reason = unfillable
        yield Finding(Cause.NO_MATCHING, reason, (train,), timetable.time_of(train))


def uncouplable_trains(scenario: Scenario) -> Iterator[Finding]:
    """A train of several coupling groups can be neither made nor split, so it has to leave as it came."""
    timetable = scenario.timetable
    came_so = [sorted(unit.subtype for unit in train.units) for train in timetable.incoming]
    by_groups: dict[tuple[str, ...], list[Outgoing]] = {}
    for train in timetable.outgoing:
        subtypes = sorted(place.subtype for place in train.positions)
        groups = tuple(sorted({scenario.subtypes[subtype].coupling_group for subtype in subtypes}))
        if len(groups) > 1 and subtypes not in came_so:
            by_groups.setdefault(groups, []).append(train)
    for trains in by_groups.values():
        names = capitalised(some_of([train.label for train in trains], 3))
        asked = listing(dict.fromkeys(place.subtype for train in trains for place in train.positions))
        message = (
            f"{names} {'asks' if len(trains) == 1 else 'ask'} for {asked}, which do not couple. "
            "If they can, give them the same coupling group in the fleet."
        )
        yield Finding(Cause.CANNOT_COUPLE, message, tuple(trains), timetable.time_of(trains[0]))


def _unservable_task(scenario: Scenario, reach: Reach, task: str) -> Finding | None:
    yard = scenario.yard
    timetable = scenario.timetable

    def can_reach(unit: str) -> bool:
        source = timetable.source_of[unit]
        reached = reach.from_gateway(source.gateway) if isinstance(source, Arrival) else reach.from_track(source.track)
        return any(track in reached for track in long_enough[unit])

    def finding(cause: Cause, message: str, units: Sequence[str]) -> Finding:
        return Finding(
            cause,
            message,
            tuple(dict.fromkeys(timetable.source_of[unit] for unit in units)),
            task=task,
            units=tuple(units),
        )

    needing = [unit.id for unit in timetable.units.values() if any(own.name == task for own in unit.tasks)]
    tracks = [track for track in yard.tracks if task in yard.tasks_on(track)]
    long_enough = {unit: [track for track in tracks if scenario.fits([unit], track)] for unit in needing}
    if not tracks:
        return finding(
            Cause.TASK_NOT_OFFERED, f"No facility offers {task}, which is a task of {some_of(needing)}.", needing
        )
    if too_long := [unit for unit in needing if not long_enough[unit]]:
        longest = max(yard.tracks[track].length for track in tracks)
        message = f"The longest track for {task} ({metres(longest)}) is too short for {some_of(too_long)}."
        return finding(Cause.TASK_OUT_OF_REACH, message, too_long)
    if cut_off := [unit for unit in needing if not can_reach(unit)]:
        message = f"No route leads to the {task} on track {listing(tracks)} for {some_of(cut_off)}."
        return finding(Cause.TASK_OUT_OF_REACH, message, cut_off)
    return None


def unservable_tasks(scenario: Scenario, reach: Reach) -> Iterator[Finding]:
    for task in dict.fromkeys(task.name for unit in scenario.timetable.units.values() for task in unit.tasks):
        if finding := _unservable_task(scenario, reach, task):
            yield finding


def overfull_tracks(scenario: Scenario) -> Iterator[Finding]:
    timetable = scenario.timetable
    for name, track in scenario.yard.tracks.items():
        standing = tuple(train for train in timetable.standing if train.track == name)
        remaining = tuple(train for train in timetable.remaining if train.track == name)
        at_start = [unit.subtype for train in standing for unit in train.units]
        at_end = [place.subtype for train in remaining for place in train.positions]
        for when, trains, subtypes in (("start", standing, at_start), ("end", remaining, at_end)):
            length = sum(scenario.subtypes[subtype].length for subtype in subtypes)
            if round(length, 3) > track.length:
                message = f"Track {name} ({metres(track.length)}) must hold {metres(length)} of trains at the {when}."
                yield Finding(Cause.TRACK_OVER_FULL, message, trains, timetable.time_of(trains[0]), name)


def homeless_trains(scenario: Scenario, reach: Reach) -> Iterator[Finding]:
    """A train arrives whole and leaves whole, so it has to fit on some track that its gateway leads to."""
    timetable = scenario.timetable
    through = passing_through(scenario)
    trains: list[Arrival | Departure] = [*timetable.arrivals, *timetable.departures]
    homeless: dict[str, list[Arrival | Departure]] = {}
    for train in trains:
        tracks = reach.stops_for(train_length(scenario, train))
        if isinstance(train, Departure):
            tracks += [each.track for each in timetable.standing]
        if train not in through and reach.quickest(train.gateway, tracks) == math.inf:
            homeless.setdefault(train.gateway.track, []).append(train)
    for gateway, group in homeless.items():
        names = some_of([f"{train.label} ({metres(train_length(scenario, train))})" for train in group], 3)
        words = f"The train of {names} fits" if len(group) == 1 else f"The trains of {names} fit"
        who = "it" if len(group) == 1 else "they"
        message = f"{words} on no track where {who} may stand and that gateway {gateway} leads to."
        yield Finding(Cause.TRAIN_TOO_LONG, message, tuple(group), group[0].time, gateway)
