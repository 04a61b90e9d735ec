import random

import pytest

from tusp_core import ConflictKind, InputError, Move, Service, check_plan
from tusp_core.editing import edits
from tusp_core.editing.editor import Editor
from tusp_core.editing.edits import Draft
from tusp_core.editing.fixes import find_fixes
from tusp_core.editing.holding_pins import stop_pins
from tusp_core.editing.staffing import with_drivers
from tusp_core.model import End, TrackEnd


@pytest.fixture(scope="module")
def editor(binckhorst):
    return Editor(binckhorst.scenario)


@pytest.fixture(scope="module")
def draft(binckhorst):
    return Draft.of(check_plan(binckhorst.scenario, binckhorst.plan))


def test_no_edit_changes_nothing(editor, draft):
    assert editor.apply(draft, ()).plan == with_drivers(draft.report)
    assert editor.apply(draft, stop_pins(draft.report.stops, ())).plan == with_drivers(draft.report)


def test_a_stop_goes_to_another_track(editor, draft):
    stop = draft.report.stops[3]
    report = editor.apply(edits.send_to(draft, [stop], TrackEnd("60", End.A)), ())
    assert "60" in [each.track for each in report.stops_of[stop.unit]]


def test_a_stop_is_inserted_and_deleted(editor, draft):
    stop = max(draft.report.stops, key=lambda stop: stop.end - stop.start)
    before = [each.track for each in draft.report.stops_of[stop.unit]]
    longer = editor.apply(edits.insert_stop(draft, [stop.unit], stop.start + 7200, TrackEnd("60", End.A)), ())
    (new,) = [each for each in longer.stops_of[stop.unit] if each.track == "60" and each.start > stop.start + 7200]
    shorter = editor.apply(edits.delete_stop(Draft.of(longer), [new]), ())
    assert [each.track for each in shorter.stops_of[stop.unit]] == before


def test_a_delay_by_hand_survives_the_next_edit(editor, draft):
    index, move = next((index, move) for index, move in draft.report.driven.items() if draft.legs[index].is_shunt)
    delayed = editor.apply(edits.retime_move(draft, index, move.start + 60), ())
    assert any(each.units == move.units and each.start == move.start + 60 for each in delayed.plan.moves)
    assert editor.apply(Draft.of(delayed), ()).plan == delayed.plan


def test_a_service_is_put_back(editor, draft):
    service = next(
        each for each in draft.report.plan.activities if isinstance(each, Service) and each.task == "cleaning"
    )
    report = editor.apply(edits.retime_service(draft, service, service.start + 600), ())
    starts = [
        each.start for each in report.plan.activities if isinstance(each, Service) and each.units == service.units
    ]
    assert service.start + 600 in starts
    assert editor.apply(Draft.of(report), ()).plan == report.plan


def test_the_timetable_is_not_edited_through_the_plan(draft):
    index = next(
        index for index, each in enumerate(draft.report.plan.activities) if isinstance(each, Move) and each.arrival
    )
    with pytest.raises(InputError, match="The timetable sets"):
        edits.retime_move(draft, index, 0)


def test_fixes_were_evaluated_to_help(editor, draft):
    rng, offered = random.Random(1), 0
    for stop in rng.sample(draft.report.stops, 8):
        train = [each for each in draft.report.stops if each.came_by == stop.came_by]
        report = editor.apply(edits.send_to(draft, train, TrackEnd("57", End.A)), ())
        for conflict in report.conflicts[:1]:
            fixes = find_fixes(editor, report, conflict, ())
            offered += len(fixes)
            assert len(fixes) <= 3
            for fix in fixes:
                checked = check_plan(report.scenario, fix.report.plan)
                assert len(checked.conflicts) < len(report.conflicts)
                assert ConflictKind.MISSING not in {each.kind for each in checked.conflicts}
    assert offered >= 8
