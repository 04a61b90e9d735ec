from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSpinBox

from tusp_core import Settings, read_project


def test_rules_are_set_in_the_window_shown_and_saved(user, tmp_path):
    def two_drivers(dialog):
        dialog.findChild(QSpinBox, "drivers").setValue(2)
        dialog.findChild(QSpinBox, "throw_time").setValue(20)
        dialog.accept()

    user.answering("F4", two_drivers)
    assert [row.label for row in user.gantt.chart.rows[-2:]] == ["Driver 1", "Driver 2"]
    assert user.snapshot.switch_legs(user.workspace.playhead.time)
    user.press("F5")
    user.wait_for_search()
    assert (user.snapshot.report.valid, set(user.snapshot.report.driver_of.values())) == (True, {0, 1})
    user.answering("Ctrl+S", tmp_path / "a.tusp")
    assert read_project(tmp_path / "a.tusp").scenario.rules.drivers == 2


def test_risk_is_shown_and_make_robust_never_raises_it(user):
    user.press("Ctrl+5")
    user.panels["risk"].mean_overrun.setValue(50)
    assert user.project.disturbances.mean_overrun == 0.5
    user.press("Ctrl+1")
    plain = user.gantt.grab().toImage()
    user.press("R")
    assert "simulated days" in user.message
    assert user.gantt.grab().toImage() != plain
    user.press("Ctrl+5")
    before = user.snapshot.risk.holds
    user.workspace.solving.settings = Settings(iterations=300_000, workers=2)
    user.press("F8")
    user.wait_for_search()
    assert user.snapshot.report.valid
    assert user.snapshot.risk.holds >= before
    assert user.snapshot.risk.summary in user.message
    assert user.panels["risk"].verdict.text() == user.snapshot.risk.summary


def test_what_if_a_train_is_late(user):
    before, now = user.project, 79_980
    user.workspace.playhead.seek(now)

    def last_arrival(dialog):
        wanted = f"Arrival {before.scenario.timetable.arrivals[-1].id} "
        dialog.trains.setCurrentIndex(dialog.trains.findText(wanted, Qt.MatchFlag.MatchStartsWith))
        dialog.accept()

    user.answering("F9", last_arrival)
    user.wait_for_search()
    assert user.snapshot.report.valid
    assert user.project.scenario.timetable.arrivals[-1].time == before.scenario.timetable.arrivals[-1].time + 1200
    assert [each for each in user.snapshot.activities if each.start < now] == [
        each for each in before.plan.activities if each.start < now
    ]


def test_what_if_keeps_the_names_of_trains(user):
    offered = []

    def look(dialog):
        offered.append(dialog.trains.itemText(0))
        dialog.reject()

    user.press("Home")
    user.answering("F9", look)
    assert offered[0].startswith("Arrival A1 ")
