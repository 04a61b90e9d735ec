"""Replays what is done to a standing train: splits, combines and services."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.state import YardState, describe
from tusp_core.model import Combine, Facility, Service, Split
from tusp_core.model.words import clock, counted, duration, listing, train_name


def _cannot(activity: Split | Combine | Service) -> str:
    return f"{describe(activity)} on track {activity.track} at {clock(activity.start)} is not possible"


def _require_duration(state: YardState, activity: Split | Combine | Service, needed: int) -> None:
    if (given := activity.end - activity.start) < needed:
        message = (
            f"{describe(activity)} at {clock(activity.start)} needs {duration(needed)}, "
            f"but gets {duration(max(0, given))}"
        )
        state.fault(Kind.DURATION, activity.start, activity.track, activity.units, message)


def _why_not_in_a_row(state: YardState, trains: list[Train], track: str) -> str | None:
    for train in trains:
        if reason := state.why_not_a_train(train, track):
            return reason
    row = state.rows[track]
    first = row.index(trains[0])
    if row[first : first + len(trains)] != trains:
        return f"from A to B the track holds {listing(map(train_name, row))}"
    return None


def replay_regrouping(state: YardState, activity: Split | Combine) -> None:
    units, track, parts = activity.units, activity.track, list(activity.parts)

    def refuse(kind: Kind, reason: str) -> None:
        state.fault(kind, activity.start, track, units, f"{_cannot(activity)}: {reason}")

    state.occupy(activity, track, driver=True)
    if len(parts) < 2 or not all(parts) or tuple(unit for part in parts for unit in part) != units:
        refuse(Kind.COUPLING, "it needs two or more parts that together make up the train")
        return
    subtypes = [state.scenario.subtype_of[unit] for unit in units]
    if not state.scenario.yard.tracks[track].parking:
        refuse(Kind.COUPLING, "that needs a parking track")
    if len(types := dict.fromkeys(subtype.type for subtype in subtypes)) > 1:
        refuse(Kind.COUPLING, f"{listing(types)} are different train types")
    splitting = isinstance(activity, Split)
    per_coupling = subtypes[0].split_time if splitting else subtypes[0].combine_time
    _require_duration(state, activity, per_coupling * (len(parts) - 1))

    before, after = ([units], parts) if splitting else (parts, [units])
    if reason := _why_not_in_a_row(state, before, track):
        refuse(Kind.MISPLACED, reason)
        return
    row = state.rows[track]
    first = row.index(before[0])
    row[first : first + len(before)] = after
    state.record(track, max(activity.start, activity.end))


def _why_not_served(state: YardState, service: Service, facility: Facility) -> tuple[str, list[str]] | None:
    """The facility's objection, and the units that keep it busy."""
    running = state.services[facility.id] = [
        other for other in state.services[facility.id] if other.end > service.start
    ]
    if service.track not in facility.tracks:
        return f"{facility.name} does not serve that track", []
    if service.task not in facility.tasks:
        return f"{facility.name} does not offer {service.task}", []
    done_by = service.end if state.scenario.rules.overtime_price is None else service.start
    if facility.hours and not any(hours.start <= service.start and done_by <= hours.end for hours in facility.hours):
        opening = listing(f"{clock(hours.start)} to {clock(hours.end)}" for hours in facility.hours)
        return f"{facility.name} is only open {opening}", []
    if len(running) >= facility.capacity:
        reason = f"{facility.name} takes {counted(facility.capacity, 'train')} at a time"
        if running:
            reason += f" and is busy with {listing(train_name(other.units) for other in running)}"
        return reason, [unit for other in running for unit in other.units]
    if crew := state.scenario.yard.crew_of(facility.id):
        at_work = [other for served in crew.facilities for other in state.services[served] if other.end > service.start]
        if len(at_work) >= crew.teams:
            busy = listing(train_name(other.units) for other in at_work)
            return f"{crew.name} has {counted(crew.teams, 'team')}, busy with {busy}", [
                u for o in at_work for u in o.units
            ]
    return None


def replay_service(state: YardState, service: Service) -> None:
    units, track = service.units, service.track
    facility = state.scenario.yard.facility_by_id[service.facility]
    state.occupy(service, track, driver=False)
    if reason := state.why_not_a_train(units, track):
        state.fault(Kind.MISPLACED, service.start, track, units, f"{_cannot(service)}: {reason}")
    if objection := _why_not_served(state, service, facility):
        state.fault(Kind.SERVICE, service.start, track, units, f"{_cannot(service)}: {objection[0]}", objection[1])
    state.services[facility.id].append(service)

    work = sum(state.todo[unit].pop(service.task, 0) for unit in units)
    if not work:
        state.fault(Kind.SERVICE, service.start, track, units, f"{_cannot(service)}: no such task is waiting")
    _require_duration(state, service, work)
    for unit in units:
        if unit in state.standing:
            state.standing[unit].serviced = True
