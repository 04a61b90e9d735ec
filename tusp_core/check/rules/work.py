"""What splits, combines and services have in common: they are done to a standing train, and take their time."""

from collections.abc import Sequence

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.state import YardState, describe
from tusp_core.model import Combine, Service, Split
from tusp_core.model.words import clock, duration


def refuse(
    state: YardState, kind: Kind, activity: Split | Combine | Service, reason: str, others: Sequence[str] = ()
) -> None:
    message = f"{describe(activity)} on track {activity.track} at {clock(activity.start)} is not possible: {reason}"
    state.fault(kind, activity.start, activity.track, activity.units, message, others)


def require_duration(state: YardState, activity: Split | Combine | Service, needed: int) -> None:
    given = activity.end - activity.start
    if given < needed:
        message = (
            f"{describe(activity)} at {clock(activity.start)} needs {duration(needed)}, "
            f"but gets {duration(max(0, given))}"
        )
        state.fault(Kind.DURATION, activity.start, activity.track, activity.units, message)
