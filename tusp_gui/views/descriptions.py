"""Short texts that several views show."""

from tusp_core.analysis.narration import sentence
from tusp_core.check import Stop
from tusp_core.model import Activity
from tusp_core.model.words import clock


def span(start: int, end: int) -> str:
    return f"{clock(start, seconds=False)} – {clock(end, seconds=False)}"


def describe_stop(stop: Stop) -> str:
    entered = f", in by the {stop.entry} end" if stop.entry else ""
    return f"Track {stop.track}, {span(stop.start, stop.end)}{entered}"


def describe_activity(activity: Activity) -> list[str]:
    return [f"{sentence(activity)}.", f"{clock(activity.start)} – {clock(activity.end)}"]
