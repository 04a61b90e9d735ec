import re

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QLineEdit, QPushButton

from tests.support.user import type_in_cell
from tusp_core.capacity.findings import Findings
from tusp_core.capacity.own_traffic import traffic_of
from tusp_core.capacity.study import Outcome
from tusp_core.capacity.traffic import THESIS_TRAFFIC
from tusp_core.formats.study_file import read_study
from tusp_gui.capacity.window import CapacityWindow
from tusp_gui.editors.grid import GridEditor


def open_study(user):
    user.press("Shift+F4")
    return user.window.findChild(CapacityWindow)


def test_a_study_compares_two_cases_and_a_point_opens_its_day(user, start):
    window = open_study(user)
    for field, value in ((window.setup.fewest, 4), (window.setup.most, 8), (window.setup.days, 2)):
        field.setValue(value)
    window.setup.step.setValue(4)
    window.setup.time_limit.setValue(60)
    window.setup.rival.textActivated.emit("The same without tasks")
    user.click(window.start_button)
    user.wait_until(lambda: not window.job, timeout=120_000)
    assert "Without tasks: at least 8 units a day" in window.verdict.toPlainText()
    assert len(read_study(window.path).outcomes) == 8
    assert open_study(start()).findings.outcomes == window.findings.outcomes

    plot = window.chart.shares
    user.click(plot.viewport(), QPointF(plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(8, 1)))))
    user.wait_until(lambda: "8 units" in user.project.name)
    user.wait_for_search()
    assert len(user.project.scenario.timetable.units) == 8
    assert user.snapshot.report.valid
    assert not user.workspace.document.is_modified


def test_traffic_is_edited_and_a_fault_names_its_row(user):
    window = open_study(user)
    edit = next(each for each in window.findChildren(QPushButton) if each.text() == "Traffi&c…").click
    user.answering(edit, lambda dialog: dialog.accept())
    assert window.setup.study().traffic == traffic_of(user.project.scenario)
    assert "counted in the project's timetable" in window.verdict.toPlainText()

    def take_preset(dialog):
        next(each for each in dialog.findChildren(QPushButton) if each.text() == "T&he preset").click()
        dialog.accept()

    user.answering(edit, take_preset)
    assert window.setup.study().traffic == THESIS_TRAFFIC
    assert "not this site's own" in window.verdict.toPlainText()

    def change(dialog):
        tasks = next(grid for grid in dialog.findChildren(GridEditor) if grid.accessibleName() == "Tasks")
        type_in_cell(tasks, 1, 3, "often")
        dialog.accept()
        problems.append(dialog.problem.text())
        type_in_cell(tasks, 1, 3, "12,5 %")
        dialog.accept()

    problems = []
    user.answering(edit, change)
    assert problems == ['Tasks, row 2: "often" is not a number.']
    assert window.setup.study().traffic.fleet[0].tasks[1].chance == 0.125


def test_results_are_saved_whatever_the_fields_say_and_reported_on_two_pages(user, tmp_path):
    window = open_study(user)
    study = window.findings.study
    window.findings = Findings(study, [Outcome(trial, trial.units < 20, 1.0) for trial in study.sweep])
    window.setup.traffic_changed.emit()
    window.setup.time_limit.setValue(99)

    def save(dialog):
        parents.append(dialog.parent())
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(tmp_path / "kept.json"))
        dialog.accept()

    parents = []
    user.answering(next(each for each in window.findChildren(QPushButton) if each.text() == "Save &as…").click, save)
    assert (parents, window.isVisible()) == ([window], True)
    assert len(read_study(tmp_path / "kept.json").outcomes) == len(window.findings.outcomes) == len(study.sweep)
    user.answering(window.report_button.click, tmp_path / "report.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "report.pdf").read_bytes())) == 2


def test_the_window_follows_the_project_to_another_site(user):
    open_study(user).hide()
    user.activate()
    user.press("Ctrl+N,1")
    assert open_study(user).setup.study().cases[0].name == "Ladder yard"
