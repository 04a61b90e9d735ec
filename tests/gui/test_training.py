import pytest
from PySide6.QtCore import QPointF

from tests.gui.frozen import EXAMPLE
from tests.gui.test_replay import play_for
from tests.support.user import typing
from tusp_core import ConflictKind as Kind
from tusp_core import check_plan, read_project
from tusp_core.formats.samples import lesson_paths
from tusp_core.formats.times import parse_clock

TAUGHT = [
    Kind.CROSSING,
    Kind.CROSSING,
    Kind.TRACK_LENGTH,
    Kind.REVERSAL,
    Kind.ARRIVAL_TIME,
    Kind.COMPOSITION,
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
    assert conflict.time == max(project.lesson.notes).time
    assert check_plan(project.scenario, project.lesson.solution).valid


def drag_in_yard(user, time, unit, track):
    yard = user.page.yard if user.window.isFullScreen() else user.yard
    user.workspace.playhead.seek(parse_clock(time))
    yard.grab()
    user.drag(
        yard, yard.place_of(unit), QPointF(*yard.viewport.pixel(user.snapshot.lines.shapes[track].centroid.coords[0]))
    )


def other_end(user, time, unit):
    user.workspace.playhead.seek(parse_clock(time))
    user.click(user.yard, user.yard.place_of(unit))
    user.press("E")


def delay_the_move(user):
    user.press("N", ",", "Alt+Right")


def let_the_other_go_first(user):
    gantt, move = user.gantt, user.snapshot.report.plan.moves[1]
    block = gantt.chart.block(move).center()
    user.drag(gantt, block, QPointF(gantt.chart.x(parse_clock("21:35")), block.y()))


def rematch_and_reorder(user):
    user.workspace.selector.pick_units(["1"], parse_clock("12:20"))
    user.answering("Shift+M", lambda dialog: (dialog.setTextValue(dialog.comboBoxItems()[1]), dialog.accept()))
    user.workspace.selector.pick_activity(
        next(move for move in user.snapshot.report.plan.moves if move.destination == "2")
    )
    user.press("Alt+Left")


MENDS = [
    lambda user: drag_in_yard(user, "20:40", "9401", "2"),
    lambda user: other_end(user, "20:40", "2401"),
    lambda user: drag_in_yard(user, "20:40", "2601", "2"),
    lambda user: drag_in_yard(user, "20:10", "2401", "2"),
    delay_the_move,
    lambda user: other_end(user, "20:40", "2401"),
    let_the_other_go_first,
    rematch_and_reorder,
]


def test_every_lesson_is_mended_by_hand_as_its_task_says(user):
    user.press("Ctrl+L,1")
    for number, mend in enumerate(MENDS, start=1):
        bar = user.window.desk.lesson_bar
        assert bar.title.text().startswith(f"{number}. ")
        assert not bar.is_mended
        mend(user)
        assert bar.text.text().startswith("✓ Well done"), (number, user.snapshot.conflicts, user.message)
        user.click(bar.buttons["next_lesson"])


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
    assert user.window.desk.lesson_bar.text.text() == "Look here Clear <b>track 3</b>."


def test_typing_goes_straight_into_a_note(start):
    user = start(EXAMPLE)
    user.press("Ctrl+L,W")

    def type_and_confirm(dialog):
        user.activate(dialog)
        user.press("4", "2", "Return")

    user.answering(lambda: user.click(user.panels["lesson"].add_button), type_and_confirm)
    assert [note.text for note in user.project.lesson.notes] == ["42"]
