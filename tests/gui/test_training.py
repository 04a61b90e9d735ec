from dataclasses import replace

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QMenu, QScrollArea

from tests.gui.frozen import EXAMPLE
from tests.gui.test_replay import play_for
from tests.support.user import typing
from tusp_core import ConflictKind as Kind
from tusp_core import check_plan, read_project, write_project
from tusp_core.formats.samples import lesson_paths
from tusp_core.formats.times import parse_clock
from tusp_core.model import Showing

TAUGHT = [
    Kind.CROSSING,
    Kind.CROSSING,
    Kind.TRACK_LENGTH,
    Kind.REVERSAL,
    Kind.ARRIVAL_TIME,
    Kind.COMPOSITION,
    Kind.DEPARTURE_TIME,
    Kind.DEPARTURE_TIME,
    Kind.DEPARTURE_TIME,
    Kind.DEPARTURE_TIME,
]


@pytest.mark.parametrize(
    ("path", "kind"), list(zip(lesson_paths(), TAUGHT, strict=True)), ids=lambda value: getattr(value, "stem", "")
)
def test_each_lesson_has_just_its_conflict_and_a_valid_solution(path, kind):
    project = read_project(path)
    (conflict,) = check_plan(project.scenario, project.plan).conflicts
    assert (conflict.kind, project.lesson.exercise) == (kind, project.plan)
    assert check_plan(project.scenario, project.lesson.solution).price == (project.lesson.price_limit or 0)
    assert len(project.lesson.hints) == 3
    assert project.drawing
    assert project.scenario.yard.tracks.keys().isdisjoint(project.scenario.timetable.units)


def drag_in_yard(user, time, unit, track):
    yard = user.page.yard if user.window.isFullScreen() else user.yard
    user.workspace.playhead.seek(parse_clock(time))
    yard.grab()
    user.drag(
        yard, yard.place_of(unit), QPointF(*yard.viewport.pixel(user.snapshot.lines.shapes[track].centroid.coords[0]))
    )


def click_on(user, time, unit):
    user.workspace.playhead.seek(parse_clock(time))
    user.click(user.page.yard, user.page.yard.place_of(unit))


def other_end(user):
    click_on(user, "20:40", "2401")
    user.press("E")


def delay_the_move(user):
    click_on(user, "20:29:30", "9401")
    user.press("Alt+Right")


def let_the_other_go_first(user):
    gantt, move = user.page.gantt, user.snapshot.report.plan.moves[1]
    block = gantt.chart.block(move).center()
    user.drag(gantt, block, QPointF(gantt.chart.x(parse_clock("21:22")), block.y()))


def rematch_and_reorder(user):
    click_on(user, "12:20", "4011")
    user.answering("Shift+M", lambda dialog: (dialog.setTextValue(dialog.comboBoxItems()[1]), dialog.accept()))
    assert not user.page.toast.isVisible()
    move = next(move for move in user.snapshot.report.plan.moves if move.destination == "2" and "4012" in move.units)
    user.click(user.page.gantt, user.page.gantt.chart.block(move).center())
    user.press("Alt+Left")


def give_up_the_cleaning(user):
    bar = user.page.lesson_bar
    user.click(bar.buttons["accept"])
    assert "There is a cheaper way" in bar.text.text()
    bar.buttons["forbid"].click()  # without handling events, so that the search cannot end first
    assert bar.text.text().startswith("The solver is looking")
    assert user.page.solver_status.isVisible()
    user.wait_for_search()
    assert user.page.yard.place_of("8601")
    assert user.page.transport.caption.text.endswith("without its cleaning.")
    assert not user.page.solver_status.isVisible()
    assert not user.page.toast.isVisible()
    user.click(bar.buttons["accept"])


MENDS = [
    lambda user: drag_in_yard(user, "20:57", "9401", "2"),
    other_end,
    lambda user: drag_in_yard(user, "20:40", "2601", "2"),
    lambda user: drag_in_yard(user, "20:19:30", "2401", "2"),
    delay_the_move,
    other_end,
    let_the_other_go_first,
    rematch_and_reorder,
    give_up_the_cleaning,
    lambda user: drag_in_yard(user, "20:59:30", "9401", "2"),
]


def test_every_lesson_is_mended_on_the_projector_as_its_hints_say(user):
    user.press("Ctrl+L,1", "F11")
    user.activate()
    bar = user.page.lesson_bar
    for number, mend in enumerate(MENDS, start=1):
        assert bar.title.text().startswith(f"{number}. ")
        assert not bar.is_mended
        trouble = user.snapshot.report.conflicts[0].time
        assert trouble - 300 < user.workspace.playhead.time < trouble
        mend(user)
        assert bar.text.text().startswith("✓ Well done"), (number, user.snapshot.conflicts, user.message)
        assert not user.page.toast.isVisible(), (number, user.page.toast.text.text())
        assert user.workspace.playback.is_playing
        assert user.workspace.playhead.time < trouble
        user.click(bar.buttons["next_lesson"])


def test_an_exercise_has_hints_in_place_of_the_solver(user):
    user.press("Ctrl+L,1", "N", "Ctrl+L,H", "Ctrl+L,H")
    first, second, _ = user.project.lesson.hints
    assert user.window.desk.lesson_bar.hints.text() == f"Hint 1: {first}\nHint 2: {second}"
    assert not any(user.window.commands[name].isEnabled() for name in ("solve", "repair", "improve"))
    assert not user.panels["inspector"].fix_offers.isVisible()
    user.press("Ctrl+L,W")
    assert user.window.commands["repair"].isEnabled()


def test_deleting_the_task_is_no_mend_and_outlives_neither_start_over_nor_saving(start, tmp_path):
    user = start(lesson_paths()[0])
    lesson = user.project
    timetable = lesson.scenario.timetable
    easier = replace(timetable, arrivals=timetable.arrivals[:1], departures=timetable.departures[:1])
    user.workspace.day_editing.change_scenario("Cheat", replace(lesson.scenario, timetable=easier), refit=True)
    assert user.snapshot.report.valid
    assert "does not count" in user.window.desk.lesson_bar.text.text()
    attempt = user.project
    write_project(attempt, tmp_path / "attempt.tusp")
    user.press("Ctrl+R")
    assert user.project == lesson

    user = start(tmp_path / "attempt.tusp")
    assert (user.project, user.workspace.document.is_modified) == (lesson, False)
    user.press("Ctrl+Z")
    assert user.project == attempt


def test_a_lesson_on_a_projector(user):
    user.press("Ctrl+L,1", "F11")
    user.activate()
    stage = user.page
    assert (user.window.isFullScreen(), user.gantt.isVisible(), user.window.menuBar().isVisible()) == (
        True,
        False,
        False,
    )
    assert play_for(user, 60)
    assert stage.lesson_bar.text.text() == user.project.lesson.notes[1].text
    assert stage.lesson_bar.task.text().endswith(user.project.lesson.task)
    drag_in_yard(user, "20:40", "9401", "2")
    assert stage.lesson_bar.is_mended
    user.click(stage.lesson_bar.buttons["start_over"])
    assert (user.project.plan, user.project.pins) == (user.project.lesson.exercise, ())
    user.click(stage.lesson_bar.buttons["solution"])
    assert stage.lesson_bar.text.text().startswith("This is one solution")
    user.press("Esc")
    assert (user.window.isFullScreen(), user.gantt.isVisible(), user.panels["conflicts"].isVisible()) == (
        False,
        True,
        True,
    )


def test_a_trainer_writes_a_lesson_from_a_valid_plan(start, tmp_path):
    user = start(EXAMPLE)
    editor, valid = user.panels["lesson"], user.project.plan
    user.press("Ctrl+L,W")
    assert editor.advice.text().startswith("Next: break the plan")
    user.click(editor.exercise_button)
    assert "needs a conflict" in user.message
    editor.task.setText("Clear <b>track 3</b>.")
    editor.task.editingFinished.emit()
    drag_in_yard(user, "12:20", "1", "3")
    user.click(editor.exercise_button)
    assert "Save the project" in editor.advice.text()
    user.answering(lambda: user.click(editor.add_button), typing("Look here"))
    user.answering("Ctrl+Shift+S", tmp_path / "mine.tusp")
    lesson = read_project(tmp_path / "mine.tusp").lesson
    assert (lesson.task, lesson.solution, [note.text for note in lesson.notes]) == (
        "Clear <b>track 3</b>.",
        valid,
        ["Look here"],
    )
    assert not check_plan(user.project.scenario, lesson.exercise).valid
    assert user.window.desk.lesson_bar.task.text() == "Task: Clear <b>track 3</b>."
    user.press("Ctrl+L,1")
    own = next(menu for menu in user.window.findChildren(QMenu) if menu.title() == "&Your lessons")
    own.aboutToShow.emit()
    next(
        action
        for action in own.actions()
        if action.text() == f"{read_project(tmp_path / 'mine.tusp').name} (mine.tusp)"
    ).trigger()
    assert user.project.lesson == lesson


def test_typing_goes_straight_into_a_note(start):
    user = start(EXAMPLE)
    user.press("Ctrl+L,W")

    def type_and_confirm(dialog):
        user.activate(dialog)
        user.press("4", "2", "Return")

    user.answering(lambda: user.click(user.panels["lesson"].add_button), type_and_confirm)
    assert [note.text for note in user.project.lesson.notes] == ["42"]


def test_the_whole_lesson_editor_is_in_view_on_a_small_screen(start):
    user = start(EXAMPLE)
    user.window.showNormal()
    user.window.resize(1366, 730)
    user.wait_until(lambda: user.window.height() == 730)
    user.press("Ctrl+L,W")
    editor = user.panels["lesson"]
    user.click(editor.exercise_button)
    assert user.message
    (area,) = (each for each in user.window.findChildren(QScrollArea) if each.widget() is editor)
    user.wait_until(lambda: area.verticalScrollBar().maximum() == 0)


def test_a_written_lesson_leaves_nothing_behind_and_is_offered_on_the_projector(start, tmp_path):
    user = start(EXAMPLE)
    editor = user.panels["lesson"]
    user.press("Ctrl+L,W")
    editor.title.setText("Ins & outs")
    editor.shows[Showing.DEPARTURE].click()
    assert user.workspace.display.showing == {Showing.DEPARTURE}
    user.answering("Ctrl+Shift+S", tmp_path / "mine.tusp")
    user.answering("Ctrl+O", EXAMPLE)
    assert (user.workspace.display.showing, user.gantt.isVisible()) == (frozenset(), True)
    user.press("F11")
    user.page.lessons_menu.aboutToShow.emit()
    next(each for each in user.page.lessons_menu.actions() if each.text() == "Ins && outs (mine.tusp)").trigger()
    assert user.page.lesson_bar.title.text() == "Ins & outs"


def test_space_still_plays_after_the_last_hint(start):
    user = start(lesson_paths()[0])
    hint = user.window.desk.lesson_bar.buttons["hint"]
    hint.setFocus()
    while hint.isEnabled():
        user.click(hint)
    user.press("Space")
    assert user.workspace.playback.is_playing


def test_the_projector_shows_why_a_cleaning_began_late_and_who_walks(start):
    user = start(lesson_paths()[7])
    user.press("F11")
    user.activate()
    user.press("N")
    (sign,) = user.page.yard.signs()
    assert sign.words.endswith("it began at 12:09:30, after 4012 was moved")
    assert sign.second_anchor == user.page.yard.place_of("4012")
    assert user.page.gantt.chart.label_size > 13
    user.press("Ctrl+L,0")
    yard = user.page.yard
    assert [tag.name for tag in yard.yard_painter.name_tags(yard.scene, [])] == ["Sam"]
