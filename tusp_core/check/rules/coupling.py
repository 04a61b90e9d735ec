"""Neighbours of one coupling group are split and combined, on a parking track."""

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.rules.one_at_a_time import occupy
from tusp_core.check.rules.work import refuse, require_duration
from tusp_core.check.state import YardState, units_of
from tusp_core.model import Combine, Split
from tusp_core.model.words import listing, train_name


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
    track = activity.track
    parts = list(activity.parts)
    occupy(state, activity, track)
    if len(parts) < 2 or not all(parts) or tuple(units_of(parts)) != activity.units:
        refuse(state, Kind.COUPLING, activity, "it needs two or more parts that together make up the train")
        return
    if not state.scenario.yard.tracks[track].parking:
        refuse(state, Kind.COUPLING, activity, "that needs a parking track")
    subtypes = [state.scenario.subtype_of[unit] for unit in activity.units]
    groups = dict.fromkeys(subtype.coupling_group for subtype in subtypes)
    if len(groups) > 1:
        refuse(state, Kind.COUPLING, activity, f"{listing(groups)} are different train types")
    if isinstance(activity, Split):
        per_coupling = subtypes[0].split_time
        before, after = [activity.units], parts
    else:
        per_coupling = subtypes[0].combine_time
        before, after = parts, [activity.units]
    require_duration(state, activity, per_coupling * (len(parts) - 1))
    if reason := _why_not_in_a_row(state, before, track):
        refuse(state, Kind.MISPLACED, activity, reason)
        return
    row = state.rows[track]
    first = row.index(before[0])
    row[first : first + len(before)] = after
    state.record(track, max(activity.start, activity.end))
