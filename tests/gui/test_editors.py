from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.user import type_in_cell, typing
from tusp_core.analysis.changes import kept_moves
from tusp_core.formats.spreadsheet import export_timetable
from tusp_core.model import End, TrackEnd
from tusp_core.model.words import clock
from tusp_gui.editors.yard.tools import Tool

PASTED = "Richting\tTrein\tTijd\tTreinstel\tType\tCleaning\nin\t1\t20.00\t2401\tSLT-4\t15\nuit\t2\tmorgen\t\tSLT-4\t\n"


def test_from_a_template_by_mouse_and_paste_to_a_valid_plan(user):
    user.press("Ctrl+N,1", "F2")
    editor = user.page
    canvas = editor.canvas

    def at(x, y):
        return QPointF(*canvas.viewport.pixel((x, y)))

    def findings():
        return [row.cells[0] for row in editor.findings.rows]

    user.click(editor.tools[Tool.TRACK])
    user.drag(canvas, at(11, -2), at(20, -2))
    assert findings() == ["No train can reach track 8."]
    user.click(editor.tools[Tool.CONNECT])
    user.drag(canvas, at(8, 0), at(11, -2))
    assert findings() == []
    assert user.project.scenario.yard.links[TrackEnd("G", End.B)][TrackEnd("8", End.A)].switches == 1
    user.click(editor.tools[Tool.FACILITY])
    user.answering(lambda: user.click(canvas, at(15, -2)), typing("Pit", "inspection", "22:00-07:00"))
    assert user.project.scenario.yard.facilities[-1].hours[0].end == 31 * 3600

    user.click(editor.tools[Tool.SELECT])
    user.drag(canvas, at(15, -2), at(15, -3))
    assert user.snapshot.lines.shapes["8"].bounds[1] == -3
    user.click(editor.form.flags["electrified"], QPointF(8, 8))
    editor.form.name.setText("Pit track")
    editor.form.name.editingFinished.emit()
    assert user.project.scenario.yard.facilities[-1].tracks == ("Pit track",)
    assert not user.project.scenario.yard.tracks["Pit track"].electrified
    canvas.setFocus()
    user.press("Del")
    assert ("Pit track" in user.project.scenario.yard.tracks, findings()) == (False, [])
    user.press("Ctrl+Z", "F2")
    assert "Pit track" in user.project.scenario.yard.tracks

    def paste_and_mend(dialog):
        QApplication.clipboard().setText(PASTED)
        QTest.keySequence(dialog.trains, "Ctrl+V")
        dialog.read()
        assert "is not a time" in dialog.trains.model().index(1, 2).data(Qt.ItemDataRole.ToolTipRole)
        assert not dialog.use_button.isEnabled()
        type_in_cell(dialog.trains, 1, 2, "5:42+1")
        dialog.accept()

    user.answering("F3", paste_and_mend)
    user.press("F5")
    user.wait_for_search()
    assert user.snapshot.report.valid
    assert user.snapshot.report.matching == {"2401": ("2", 0)}


def test_a_track_that_the_timetable_uses_cannot_be_deleted(user):
    before = user.project
    user.press("F2")
    user.page.canvas.pick("906a")
    user.press("Del")
    assert "uses track 906a" in user.page.toast.text.text()
    assert user.project is before


def test_a_timetable_edit_keeps_the_pins_and_the_plan(user):
    user.press("Down", "P")
    before, first = user.project, user.project.scenario.timetable.arrivals[0]

    def delay(dialog):
        type_in_cell(dialog.trains, 0, 2, clock(first.time - 600))
        dialog.accept()

    user.answering("F3", delay)
    assert user.project.scenario.timetable.arrivals[0].time == user.project.plan.moves[0].start == first.time - 600
    assert user.project.pins == before.pins
    assert kept_moves(before.plan, user.project.plan) == len(before.plan.moves)


def test_an_import_is_previewed_first(user, tmp_path):
    scenario = user.project.scenario
    (tmp_path / "day.csv").write_bytes(export_timetable(scenario, ".csv").replace(b"2401", b"2499"))
    user.answering("Ctrl+T", tmp_path / "day.csv", "Cancel")
    assert user.project.scenario is scenario
    user.answering("Ctrl+T", tmp_path / "day.csv", "Use this timetable")
    assert "2499" in user.snapshot.report.matching


def test_the_hidden_plan_is_out_of_reach_in_the_yard_editor(user):
    before, time = user.project, user.workspace.playhead.time
    user.press("F2", ".", "Del", "Space", "Alt+1")
    assert (user.project, user.workspace.playhead.time) == (before, time)
    assert not user.workspace.playback.is_playing
    assert not user.window.desk.docks["movements"].isVisible()
    user.press("F2", ".", ".")
    assert user.workspace.playhead.time > time


def test_a_part_can_be_picked_by_keyboard(user):
    user.press("F2")
    editor = user.page
    editor.parts.setFocus()
    user.press("Down")
    assert editor.form.name.text() == next(iter(user.project.scenario.yard.tracks))


def test_a_tool_that_misses_says_so(user):
    user.press("F2")
    editor, before = user.page, user.project
    for tool in (Tool.TRACK, Tool.CONNECT, Tool.BUFFER_STOP, Tool.GATEWAY, Tool.FACILITY, Tool.CREW, Tool.CUT):
        user.click(editor.tools[tool])
        user.click(editor.canvas, QPointF(20, editor.canvas.height() - 20))
        assert editor.toast.text.text() == f"Nothing changed. {tool.hint}"
    assert user.project is before
