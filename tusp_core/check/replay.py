"""The checker: it alone decides whether a plan is valid."""

from collections.abc import Sequence

from tusp_core.check.conflicts import ConflictKind
from tusp_core.check.moves import replay_move
from tusp_core.check.report import Report
from tusp_core.check.rules.closures import require_open_tracks
from tusp_core.check.rules.coupling import replay_regrouping
from tusp_core.check.rules.drivers import require_drivers_named
from tusp_core.check.rules.length import gateway_warnings, require_room
from tusp_core.check.rules.pins import require_pins
from tusp_core.check.rules.service import replay_service
from tusp_core.check.rules.standing import require_track_terms
from tusp_core.check.rules.standing_stock import require_remaining_trains
from tusp_core.check.rules.timetable import require_all_trains, require_queues_kept
from tusp_core.check.state import YardState, describe
from tusp_core.check.warnings import warnings_about
from tusp_core.model import Activity, Move, Pin, Plan, Scenario, Service
from tusp_core.model.pins import require_known_names
from tusp_core.model.words import clock, listing

__all__ = ["check", "gateway_warnings", "replay_activities", "replay_activity"]


def _unusable_names(scenario: Scenario, activity: Activity) -> list[str]:
    tracks = [step.track for step in activity.path] if isinstance(activity, Move) else [activity.track]
    names = [f"unknown unit {unit}" for unit in activity.units if unit not in scenario.timetable.units]
    names += [f"unknown track {track}" for track in tracks if track not in scenario.yard.tracks]
    if isinstance(activity, Service) and activity.facility not in scenario.yard.facility_by_id:
        names.append(f"unknown facility {activity.facility}")
    if len(set(activity.units)) < len(activity.units):
        names.append("a unit twice")
    if not activity.units or not tracks:
        names.append("no unit or no track")
    return names


def replay_activity(state: YardState, activity: Activity) -> None:
    if names := _unusable_names(state.scenario, activity):
        message = f"{describe(activity)} at {clock(activity.start)} names {listing(names)}"
        known = [unit for unit in activity.units if unit in state.scenario.timetable.units]
        state.fault(ConflictKind.UNKNOWN_NAME, activity.start, None, known, message)
    elif isinstance(activity, Move):
        replay_move(state, activity)
    elif isinstance(activity, Service):
        replay_service(state, activity)
    else:
        replay_regrouping(state, activity)


def replay_activities(state: YardState, activities: Sequence[Activity]) -> None:
    for index, activity in enumerate(activities):
        state.index = index
        replay_activity(state, activity)
    state.index = None


def check(scenario: Scenario, plan: Plan, pins: Sequence[Pin] = ()) -> Report:
    """Replay any plan, and report every conflict in order of time."""
    for pin in pins:
        require_known_names(scenario, pin)
    timetable = scenario.timetable
    times = [timetable.start, timetable.end, *map(timetable.time_of, timetable.incoming + timetable.outgoing)]
    times += [time for activity in plan.activities for time in (activity.start, activity.end)]

    state = YardState(scenario, pins)
    for track, row in state.rows.items():
        if row:
            require_room(state, row[-1], track, timetable.start)
    replay_activities(state, plan.activities)
    require_queues_kept(state)
    require_all_trains(state)
    require_remaining_trains(state)
    end = max(times)
    for unit in state.standing:
        state.end_stop(unit, end)
    require_open_tracks(state)
    require_track_terms(state, plan)
    require_drivers_named(state, plan)
    require_pins(state, plan)
    return Report(
        scenario=scenario,
        plan=plan,
        conflicts=tuple(sorted(state.conflicts, key=lambda conflict: conflict.time)),
        warnings=tuple(warnings_about(scenario)),
        stops=tuple(state.stops),
        occupations=state.occupations,
        matching=state.matching,
        driven=state.driven,
        driver_of=state.driver_of,
        reservations=state.reservations,
        start=min(times),
        end=end,
        concessions=tuple(sorted(state.concessions, key=lambda concession: concession.time)),
        turns=state.turns,
    )
