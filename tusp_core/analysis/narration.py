"""Activities in a planner's words."""

from collections.abc import Callable, Sequence

from tusp_core.model import Activity, Combine, Move, Scenario, Service
from tusp_core.model.words import capitalised, clock, listing, train_name

_MOST_SERVICES_NAMED = 2


def facility_name(scenario: Scenario, service: Service) -> str:
    facility = scenario.yard.facility_by_id.get(service.facility)
    return facility.name if facility else service.facility


def kind_of(activity: Activity) -> str:
    if isinstance(activity, Service):
        return capitalised(activity.task)
    if isinstance(activity, Move) and (activity.arrival or activity.departure):
        return "Arrival" if activity.arrival else "Departure"
    return type(activity).__name__


def title_of(activity: Activity) -> str:
    """Its kind in railway words. Exported tables keep those of `kind_of`."""
    if isinstance(activity, Move | Service):
        return kind_of(activity)
    return "Coupling" if isinstance(activity, Combine) else "Uncoupling"


def route_of(activity: Activity, *, short: bool = False) -> str:
    """G → 3 ↩ 1: the hook follows a track on which the train reverses. Short leaves out the tracks only passed."""
    if not isinstance(activity, Move):
        return activity.track
    route = ""
    for index, step in enumerate(activity.path[:-1]):
        if step.reverses:
            route += f"{step.track} ↩ "
        elif index == 0 or not short:
            route += f"{step.track} → "
    return route + activity.destination


def in_brief(activity: Activity) -> str:
    route = route_of(activity, short=True)
    return route if isinstance(activity, Move) else f"{title_of(activity)} on {route}"


def train_of(activity: Activity) -> str:
    if isinstance(activity, Move | Service):
        return train_name(activity.units)
    return " | ".join(map(train_name, activity.parts))


def _move_sentence(move: Move) -> str:
    train = train_name(move.units)
    turns = [step.track for step in move.path[1:-1] if step.reverses]
    reversing = f", reversing on {listing(turns)}" if turns else ""
    if move.departure:
        return f"{train} leaves track {move.origin} as departure {move.departure}{reversing}"
    if move.arrival:
        goes = f"goes to track {move.destination}" if len(move.path) > 1 else "stays there"
        return f"{train} arrives on {move.origin} and {goes}{reversing}"
    return f"{train} moves from track {move.origin} to track {move.destination}{reversing}"


def sentence(activity: Activity) -> str:
    if isinstance(activity, Move):
        return _move_sentence(activity)
    train = train_name(activity.units)
    if isinstance(activity, Service):
        return f"{train} gets its {activity.task} on track {activity.track}"
    parts = listing(map(train_name, activity.parts))
    if isinstance(activity, Combine):
        return f"{parts} are coupled on track {activity.track}"
    return f"{train} is uncoupled into {parts} on track {activity.track}"


def caption(
    activities: Sequence[Activity], time: float, units: Sequence[str] = (), tell: Callable[[Activity], str] = sentence
) -> str:
    """What happens at this time; with units given, to them."""
    if units:
        activities = [activity for activity in activities if set(units) & set(activity.units)]
    running = [activity for activity in activities if activity.start <= time < activity.end]
    driven = [activity for activity in running if not isinstance(activity, Service)]
    if driven:
        return "; ".join(map(tell, driven)) + "."
    if running:
        sentences = [sentence(service) for service in running[:_MOST_SERVICES_NAMED]]
        if len(running) > _MOST_SERVICES_NAMED:
            sentences.append(f"and {len(running) - _MOST_SERVICES_NAMED} more")
        return "; ".join(sentences) + "."
    for activity in activities:
        if activity.start > time:
            return f"Next, at {clock(activity.start)}: {tell(activity)}."
    return "Nothing more happens."
