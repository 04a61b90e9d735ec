"""Activities in a planner's words."""

from collections.abc import Sequence

from tusp_core.model import Activity, Combine, Move, Scenario, Service
from tusp_core.model.words import capitalised, clock, listing, train_name


def facility_name(scenario: Scenario, service: Service) -> str:
    facility = scenario.yard.facility_by_id.get(service.facility)
    return facility.name if facility else service.facility


def kind_of(activity: Activity) -> str:
    if isinstance(activity, Service):
        return capitalised(activity.task)
    if isinstance(activity, Move) and (activity.arrival or activity.departure):
        return "Arrival" if activity.arrival else "Departure"
    return type(activity).__name__


def route_of(activity: Activity, *, short: bool = False) -> str:
    """G → 3 ↩ 1: the hook follows a track on which the train reverses. Short leaves out the tracks only passed."""
    if not isinstance(activity, Move):
        return activity.track
    steps = [step for step in activity.path[:-1] if not short or step.reverses or step is activity.path[0]]
    return "".join(f"{step.track} {'↩' if step.reverses else '→'} " for step in steps) + activity.destination


def in_brief(activity: Activity) -> str:
    route = route_of(activity, short=True)
    return route if isinstance(activity, Move) else f"{kind_of(activity)} on {route}"


def train_of(activity: Activity) -> str:
    if isinstance(activity, Move | Service):
        return train_name(activity.units)
    return " | ".join(map(train_name, activity.parts))


def sentence(activity: Activity) -> str:
    train = train_name(activity.units)
    if isinstance(activity, Service):
        return f"{train} gets its {activity.task} on track {activity.track}"
    if not isinstance(activity, Move):
        parts = listing(map(train_name, activity.parts))
        words = f"{parts} are combined" if isinstance(activity, Combine) else f"{train} is split into {parts}"
        return f"{words} on track {activity.track}"
    turns = [step.track for step in activity.path[1:-1] if step.reverses]
    reversing = f", reversing on {listing(turns)}" if turns else ""
    if activity.departure:
        return f"{train} leaves track {activity.origin} as departure {activity.departure}{reversing}"
    if activity.arrival:
        goes = f"goes to track {activity.destination}" if len(activity.path) > 1 else "stays there"
        return f"{train} arrives on {activity.origin} and {goes}{reversing}"
    return f"{train} moves from track {activity.origin} to track {activity.destination}{reversing}"


def caption(activities: Sequence[Activity], time: float, units: Sequence[str] = ()) -> str:
    """What happens at this time; with units given, to them."""
    own = [activity for activity in activities if not units or set(units) & set(activity.units)]
    running = [activity for activity in own if activity.start <= time < activity.end]
    driven = [activity for activity in running if not isinstance(activity, Service)]
    if running:
        words = "; ".join(map(sentence, driven or running[:2]))
        return f"{words}." if driven or len(running) <= 2 else f"{words}; and {len(running) - 2} more."
    following = next((activity for activity in own if activity.start > time), None)
    return f"Next, at {clock(following.start)}: {sentence(following)}." if following else "Nothing more happens."
