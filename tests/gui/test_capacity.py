from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QPushButton

from tests.support.user import type_in_cell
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
    window.setup.rival.textActivated.emit("The days without tasks")
    user.click(window.start_button)
    user.wait_until(lambda: not window.job, timeout=120_000)
    assert "Without tasks: at least 8 units at 90% reliability" in window.verdict.text()
    assert len(read_study(window.path).outcomes) == 8
    assert open_study(start()).findings.outcomes == window.findings.outcomes

    plot = window.chart.shares
    user.click(plot.viewport(), QPointF(plot.mapFromScene(plot.getViewBox().mapViewToScene(QPointF(8, 1)))))
    user.wait_until(lambda: "8 units" in user.project.name)
    user.wait_for_search()
    assert len(user.project.scenario.timetable.units) == 8
    assert user.snapshot.report.valid


def test_traffic_is_edited_and_a_fault_names_its_row(user):
    window = open_study(user)
    edit = next(each for each in window.findChildren(QPushButton) if each.text() == "Traffi&c…").click
    user.answering(edit, lambda dialog: dialog.accept())
    assert window.setup.study().traffic == THESIS_TRAFFIC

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
