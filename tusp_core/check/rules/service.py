"""A task is done in one piece, by a facility that offers it, is open and has a place and a team free."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.rules.one_at_a_time import occupy
from tusp_core.check.rules.work import refuse, require_duration
from tusp_core.check.state import YardState, units_of
from tusp_core.model import Facility, Scenario, Service
from tusp_core.model.words import clock, counted, listing, some_of, train_name


def _running_at(state: YardState, facility: str, time: int) -> list[Service]:
    state.services[facility] = [service for service in state.services[facility] if service.end > time]
    return state.services[facility]


def _why_not_offered(scenario: Scenario, service: Service, facility: Facility) -> str | None:
    if service.track not in facility.tracks:
        return f"{facility.name} does not serve that track"
    if service.task not in facility.tasks:
        return f"{facility.name} does not offer {service.task}"
    done_by = service.end if scenario.rules.overtime_price is None else service.start
    if facility.hours and not any(hours.start <= service.start and done_by <= hours.end for hours in facility.hours):
        opening = some_of([f"{clock(hours.start)} to {clock(hours.end)}" for hours in facility.hours])
        return f"{facility.name} is only open {opening}"
    return None


def _require_free(state: YardState, service: Service, facility: Facility) -> None:
    running = _running_at(state, facility.id, service.start)
    if len(running) >= facility.capacity:
        reason = f"{facility.name} takes {counted(facility.capacity, 'train')} at a time"
        if running:
            reason += f" and is busy with {listing(train_name(other.units) for other in running)}"
        refuse(state, Kind.SERVICE, service, reason, units_of(other.units for other in running))
    elif crew := state.scenario.yard.crew_of(facility.id):
        trains = [other.units for served in crew.facilities for other in _running_at(state, served, service.start)]
        if len(trains) >= crew.teams:
            reason = f"{crew.name} has {counted(crew.teams, 'team')}, busy with {listing(map(train_name, trains))}"
            refuse(state, Kind.SERVICE, service, reason, units_of(trains))


def replay_service(state: YardState, service: Service) -> None:
    facility = state.scenario.yard.facility_by_id[service.facility]
    occupy(state, service, service.track)
    if reason := state.why_not_a_train(service.units, service.track):
        refuse(state, Kind.MISPLACED, service, reason)
    if reason := _why_not_offered(state.scenario, service, facility):
        refuse(state, Kind.SERVICE, service, reason)
    else:
        _require_free(state, service, facility)
    state.services[facility.id].append(service)
    work = sum(state.todo[unit].pop(service.task, 0) for unit in service.units)
    if not work:
        refuse(state, Kind.SERVICE, service, "the train does not need that, or has had it")
    require_duration(state, service, work)
    for unit in service.units:
        if unit in state.standing:
            state.standing[unit].serviced = True
            state.standing[unit].worked += service.end - service.start
