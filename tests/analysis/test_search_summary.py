from types import SimpleNamespace

from tests.gui.frozen import OVERLOADED
from tusp_core import check_plan, read_project
from tusp_core.analysis.summary import search_summary


def test_a_plan_that_can_be_driven_is_not_announced_as_a_failure():
    project = read_project(OVERLOADED)
    report = check_plan(project.scenario, project.plan)
    outcome = {"everything_pinned": False, "feasible": False, "seconds_to_feasible": None, "price": report.price}
    result = SimpleNamespace(plan=report.plan, report=report, evaluations=1000, seconds=2.0, **outcome)
    assert search_summary(result, (), None, conceded=True) == [
        "The best plan found can be driven, with concessions at a price of 797; 1,000 plans tried in 2.0 s."
    ]
