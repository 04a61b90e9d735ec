"""The sentence under the yard, on the screen and in pictures."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from tusp_core.analysis.concessions import moment_of, sentence_of
from tusp_core.analysis.instructions import move_up_order
from tusp_core.analysis.narration import caption, sentence
from tusp_core.analysis.troubles import LINGERING
from tusp_core.geometry.footpaths import Pedestrian
from tusp_core.model import Activity, Service
from tusp_core.model.words import capitalised, train_name
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot


class Caption(NamedTuple):
    text: str
    is_alarming: bool = False


def walk_words(snapshot: Snapshot, pedestrian: Pedestrian) -> str:
    errand = pedestrian.errand
    name = capitalised(snapshot.scenario.rules.driver_name(errand.driver))
    return f"{name} walks from track {errand.origin} to track {errand.target}, for {train_name(errand.units)}."


def _of_conflict(snapshot: Snapshot, time: float, selection: Selection) -> str | None:
    animation = snapshot.animation
    if selection.conflict and animation.moment_of(selection.conflict) == time:
        return selection.conflict.message
    for trouble in animation.troubles_at(time):
        conflict = trouble.conflict
        if conflict in animation.halts and animation.moment_of(conflict) < time:
            return f"A ghost shows what the plan wanted. {conflict.message}"
        if time - animation.moment_of(conflict) < LINGERING:
            return conflict.message
    return None


def _with_driver(snapshot: Snapshot, activity: Activity) -> str:
    """Where there are several."""
    rules = snapshot.scenario.rules
    driver = snapshot.report.driver_of.get(snapshot.activities.index(activity)) if rules.moves_at_once else None
    return sentence(activity) if driver is None else f"{sentence(activity)} ({rules.driver_name(driver + 1)})"


def _of_activities(snapshot: Snapshot, time: float, picked: Activity | None, followed: Sequence[str]) -> str:
    """The one that is picked comes first, and a picked service is not drowned out by the moves."""
    tell = partial(_with_driver, snapshot)
    if picked is None or not picked.start <= time < picked.end:
        return caption(snapshot.activities, time, followed, tell)
    others = [] if isinstance(picked, Service) else [each for each in snapshot.activities if each != picked]
    return caption([picked, *others], time, followed, tell)


def _of_work(snapshot: Snapshot, time: float, picked: Activity | None, followed: Sequence[str]) -> str:
    sentences = [walk_words(snapshot, pedestrian) for pedestrian in snapshot.animation.footpaths.at(time)]
    for move_up in snapshot.animation.move_ups:
        if move_up.start <= time < move_up.end:
            order = move_up_order(move_up, snapshot.lines.end_names)
            sentences.append(f"{train_name(move_up.units)} is moved up on track {move_up.track}: {order}.")
    is_driving = any(each.start <= time < each.end and not isinstance(each, Service) for each in snapshot.activities)
    sentences.insert(0 if is_driving else len(sentences), _of_activities(snapshot, time, picked, followed))
    return " ".join(sentences)


def caption_at(snapshot: Snapshot, time: float, selection: Selection, followed: Sequence[str] = ()) -> Caption:
    if not snapshot.has_plan:
        return Caption("")
    if selection.concession and moment_of(snapshot.report, selection.concession) == time:
        return Caption(sentence_of(selection.concession))
    if words := _of_conflict(snapshot, time, selection):
        return Caption(words, is_alarming=True)
    if finished := selection.finished_at(time):
        return Caption(f"Done: {_with_driver(snapshot, finished)}.")
    return Caption(_of_work(snapshot, time, selection.activity, followed))
