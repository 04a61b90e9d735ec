"""No edit, fix or refit changes what has begun."""

import random
from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import given

from tests.gui.frozen import BINCKHORST, OVERLOADED
from tests.support.properties import examples
from tests.support.random_sites import SEEDS
from tusp_core import InputError, check_plan, read_project
from tusp_core.editing import disruptions, edits
from tusp_core.editing.editor import Editor
from tusp_core.editing.fixes import find_fixes
from tusp_core.editing.happened import past_of, why_stops_are_over
from tusp_core.solver.start.adoption import known_matching


def report_of(path):
    project = read_project(path)
    return check_plan(project.scenario, project.plan)


def random_edit(rng, editor, draft):
    report = draft.report
    stop = rng.choice([stop for stop in report.stops if not why_stops_are_over([stop], draft.now)])
    berth = rng.choice(editor.berths.for_parking())
    shunts = [index for index, leg in draft.legs.items() if leg.is_shunt]
    kind = rng.randrange(4)
    if kind == 0 and shunts:
        return edits.retime_move(draft, rng.choice(shunts), draft.now + rng.randrange(7200))
    if kind == 1:
        return edits.delete_stop(draft, [stop])
    if kind == 2:
        return edits.insert_stop(draft, [stop.unit], max(draft.now, stop.start), berth)
    return edits.send_to(draft, [stop], berth)


@pytest.mark.parametrize("path", [BINCKHORST, OVERLOADED])
def test_no_edit_or_fix_changes_the_past(path):
    report = report_of(path)
    changed = []

    @examples(12)
    @given(SEEDS)
    def holds(seed):
        rng = random.Random(seed)
        now = rng.choice(report.plan.moves[1:-4]).start + rng.choice([0, 30])
        editor = Editor(report.scenario, report.plan, now)
        draft = editor.draft(report)
        assert editor.apply(draft, ()).drivable
        with suppress(InputError):
            edited = editor.apply(random_edit(rng, editor, draft), ())
            fixes = [fix.report for each in edited.faults[:1] for fix in find_fixes(editor, edited, each, ())]
            changed.append(edited.plan != report.plan)
            for outcome in (edited, *fixes):
                assert past_of(outcome.plan, now) == past_of(report.plan, now)

    holds()
    assert any(changed)


def test_a_plan_is_fitted_to_a_delay_without_touching_the_past():
    report = report_of(BINCKHORST)
    train = report.scenario.timetable.arrivals[-2]
    scenario = disruptions.with_delay(report.scenario, train, 1800)
    now = train.time - 600
    fitted = Editor(scenario, report.plan, now).adopt(check_plan(scenario, report.plan), ())
    assert past_of(fitted.plan, now) == past_of(report.plan, now)
    assert next(move for move in fitted.plan.moves if move.arrival == train.id).start >= train.time + 1800


def test_any_two_units_of_a_subtype_can_be_exchanged_in_a_plan_with_concessions():
    report = report_of(OVERLOADED)
    editor = Editor(report.scenario)
    draft = editor.draft(report)
    known = known_matching(report)
    subtype_of = report.scenario.subtype_of
    pairs = [
        (one, other) for one, other in combinations(known, 2) if subtype_of[known[one]] == subtype_of[known[other]]
    ]
    assert pairs
    for one, other in pairs:
        assert editor.score(edits.rematch(draft, known | {one: known[other], other: known[one]}), ()), (one, other)
