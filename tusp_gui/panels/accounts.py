"""What the inspector says about each kind of selection."""

from collections.abc import Sequence
from dataclasses import dataclass

from tusp_core.analysis.concessions import concessions_of_move, sentence_of
from tusp_core.analysis.itinerary import driver_of
from tusp_core.analysis.narration import facility_name, route_of, title_of, train_of
from tusp_core.analysis.prices import price_lines
from tusp_core.analysis.summary import figures, pins_behind, price_words, scenario_figures
from tusp_core.check import Concession, Conflict, Stop
from tusp_core.check.diagnosis.findings import Finding
from tusp_core.editing.happened import has_begun
from tusp_core.editing.holding_pins import pins_about
from tusp_core.editing.rulings import ruling_words
from tusp_core.model import Activity, Move, Preference, Ruling, Service, TimePin
from tusp_core.model.notes import notes_on
from tusp_core.model.words import capitalised, clock, duration, listing, metres, some_of, train_name
from tusp_gui.views.descriptions import describe_stop, span
from tusp_gui.workspace.snapshot import Snapshot


@dataclass(frozen=True)
class Account:
    title: str
    facts: Sequence[str]
    why: str = ""
    more: str = ""


def of_project(snapshot: Snapshot) -> Account:
    facts = [f"{scenario_figures(snapshot.scenario)}."]
    if snapshot.has_plan:
        facts += [f"{figures(snapshot.report.plan)}.", *price_lines(snapshot.report)]
    return Account(snapshot.project.name, facts, more="Click a train, a move, a track or a conflict to see more.")


def of_conflict(snapshot: Snapshot, conflict: Conflict) -> Account:
    units = [unit for unit in conflict.units + conflict.others if unit in snapshot.scenario.timetable.units]
    more = []
    if units:
        track = f", and track {conflict.track}" if conflict.track else ""
        more.append(f"Involves {listing(map(snapshot.describe_unit, units))}{track}.")
    if pins := pins_behind(snapshot.report, [conflict], snapshot.pins):
        more.append(f"Pinned: {listing(pin.label for pin in pins)}.")
    return Account(f"Conflict at {clock(conflict.time)}", [conflict.message], more=" ".join(more))


def of_concession(snapshot: Snapshot, concession: Concession) -> Account:
    title = "Accepted concession" if concession.accepted else "Concession"
    why = "This is more than was accepted before." if concession.accepted_amount and not concession.accepted else ""
    if concession in snapshot.made_concessions:
        why = "This has happened, so there is nothing to decide."
    more = "\n".join(_particulars(snapshot, concession.units))
    return Account(f"{title} · price {price_words(concession.price)}", [concession.message], why, more)


def of_ruling(ruling: Ruling) -> Account:
    title = "Accepted, but not needed" if ruling.accepted else "Forbidden concession"
    return Account(title, [f"In every plan, {ruling_words(ruling)}."], more="Withdraw (Shift+X) takes this back.")


def of_finding(finding: Finding) -> Account:
    more = f"It is about {some_of([train.label for train in finding.trains])}." if finding.trains else ""
    return Account("Diagnosis", [finding.message], more=more)


def _why_then(snapshot: Snapshot, index: int) -> str:
    activity = snapshot.activities[index]
    if has_begun(activity, snapshot.now):
        return "It began before now, so it stays as it is."
    explanation = snapshot.graph.explain(index)
    times = [pin.start for pin in pins_about(snapshot.report, [activity], snapshot.pins) if isinstance(pin, TimePin)]
    if activity.start in times:
        return f"You set this time. {explanation.slack}"
    wish = f"You set this for {clock(times[0])}. " if times else ""
    return f"{wish}{explanation.waits_for} {explanation.slack}"


def _original_times(snapshot: Snapshot, activity: Activity) -> list[str]:
    timetable = snapshot.scenario.timetable
    if not isinstance(activity, Move):
        return []
    train = timetable.arrival_by_id.get(activity.arrival or "") or timetable.outgoing_by_id.get(
        activity.departure or ""
    )
    time = snapshot.base_time(train) if train else None
    return [] if time is None else [f"On the base day it is due at {clock(time)}."]


def of_activity(snapshot: Snapshot, activity: Activity) -> Account:
    index = snapshot.activities.index(activity)
    where = route_of(activity) if isinstance(activity, Move) else f"Track {activity.track}"
    if isinstance(activity, Service):
        where += f", {facility_name(snapshot.scenario, activity)}"
    when = f"{clock(activity.start)} – {clock(activity.end)} ({duration(max(0, activity.end - activity.start))})"
    if driver := driver_of(snapshot.report, index):
        when += f", by {driver}"
    given_up = concessions_of_move(snapshot.concessions, activity) if isinstance(activity, Move) else []
    facts = [where, when, *_original_times(snapshot, activity), *map(sentence_of, given_up)]
    facts += _notes(snapshot, activity.units)
    return Account(f"{title_of(activity)} of {train_of(activity)}", facts, _why_then(snapshot, index))


def _notes(snapshot: Snapshot, units: Sequence[str]) -> list[str]:
    matching = snapshot.report.matching
    return notes_on(snapshot.scenario.timetable, units, [matching[unit][0] for unit in units if unit in matching])


def _particulars(snapshot: Snapshot, units: Sequence[str]) -> list[str]:
    lines = []
    for unit in (snapshot.scenario.timetable.units[name] for name in units):
        work = listing(f"{task.name} ({duration(task.duration)})" for task in unit.tasks) if unit.tasks else "no work"
        lines.append(f"{snapshot.describe_unit(unit.id)} needs {work}.")
    return lines


def of_units(snapshot: Snapshot, units: Sequence[str], stops: Sequence[Stop]) -> Account:
    facts = list(dict.fromkeys(map(describe_stop, stops)))
    facts += [sentence_of(each) for each in snapshot.concessions if set(each.units) & set(units)]
    more = _particulars(snapshot, units)
    if len({stop.left_by for stop in stops}) == 1 and stops[0].left_by is not None:
        more.insert(0, f"Its next move is at {clock(stops[0].end)}. {_why_then(snapshot, stops[0].left_by)}")
    is_one_train = len({(stop.track, stop.start) for stop in stops}) <= 1
    name = train_name(units) if is_one_train else f"{len(units)} units"
    title = f"{name} · {metres(snapshot.scenario.length(units))}"
    return Account(title, [*facts, *_notes(snapshot, units)], more="\n".join(more))


def of_track(snapshot: Snapshot, name: str) -> Account:
    scenario = snapshot.scenario
    track = scenario.yard.tracks[name]
    uses = ["stabling" if track.parking else "no stabling", *sorted(scenario.yard.tasks_on(name))]
    if not track.electrified:
        uses.append("no overhead line")
    facts = [f"{capitalised(', '.join(uses))}."]
    if track.only_for:
        facts.append(f"Reserved for {listing(track.only_for)}.")
    if track.barred_to:
        facts.append(f"Barred to {listing(track.barred_to)}.")
    if track.preference is not Preference.NONE:
        facts.append(f"It is {track.preference} for stabling.")
    if track.longest_wait is not None:
        facts.append(f"A train may wait here for {duration(track.longest_wait)} at most.")
    for closure in scenario.timetable.closures:
        if closure.part == track.id:
            facts.append(
                f"{'Taken by other traffic' if closure.for_traffic else 'Closed'} {span(closure.start, closure.end)}."
            )
    return Account(f"Track {name} · {metres(track.length)}", facts)
