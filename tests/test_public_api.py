import ast
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import tusp_core
from tusp_core import Case, Findings, InputError, Service, Study, check_plan, read_plan, read_project, read_study
from tusp_core.solver.search import load_kernel

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "command-line-and-api.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"^### ([^\n]+)\n[^#]*?```python\n(.*?)```", MANUAL, re.DOTALL | re.MULTILINE))


def output_of(program):
    return subprocess.check_output([sys.executable, "-c", program], text=True).split()


@pytest.fixture
def run_example(tmp_path):
    def run(heading):
        load_kernel()
        shutil.copytree(ROOT / "resources" / "samples", tmp_path / "resources" / "samples")
        (tmp_path / "example.py").write_text(EXAMPLES[heading], encoding="utf-8")
        return subprocess.check_output([sys.executable, "example.py"], cwd=tmp_path, text=True)

    return run


def test_every_example_in_the_manual_has_a_test():
    assert list(EXAMPLES) == ["Solving a project", "Building a scenario", "Running a capacity study"]
    assert MANUAL.count("```python") == len(EXAMPLES)


def test_the_example_that_solves_a_project(run_example, example, tmp_path):
    assert run_example("Solving a project") == ""
    assert check_plan(example.scenario, read_plan(tmp_path / "plan.json")).valid


def test_the_example_that_builds_a_scenario(run_example, tmp_path):
    run_example("Building a scenario")
    project = read_project(tmp_path / "night.tusp")
    assert check_plan(project.scenario, project.plan).valid
    (cleaning,) = (activity for activity in project.plan.activities if isinstance(activity, Service))
    assert (cleaning.units, cleaning.track) == (("2401",), "2")


def test_the_example_that_runs_a_study(run_example, tmp_path):
    assert "at least 8 units at 90% reliability (3 of 3 days solved" in run_example("Running a capacity study")
    findings = read_study(tmp_path / "study.json")
    assert tusp_core.run_capacity_study(findings.study, resume=findings).outcomes == findings.outcomes


def test_findings_of_another_study_are_not_resumed(binckhorst):
    cases = (Case.of(binckhorst),)
    with pytest.raises(InputError, match="other sites or settings"):
        tusp_core.run_capacity_study(Study(cases, seed=1), resume=Findings(Study(cases)))


def test_type_checkers_see_the_names_that_programs_get():
    source = ast.parse(Path(tusp_core.__file__).read_text(encoding="utf-8"))
    (typed_block,) = (statement for statement in source.body if isinstance(statement, ast.If))
    typed = {
        alias.asname or alias.name: getattr(import_module(statement.module), alias.name)
        for statement in typed_block.body
        for alias in statement.names
    }
    assert typed == {name: getattr(tusp_core, name) for name in tusp_core.__all__}
    assert set(typed) <= set(dir(tusp_core))
    assert not hasattr(tusp_core, "Link")


def test_names_are_loaded_when_they_are_first_used():
    modules = output_of("import sys; from tusp_core import Plan; print(*sys.modules)")
    assert "tusp_core.model" in modules
    assert not {"tusp_core.formats", "tusp_core.solver", "pydantic"} & set(modules)


def test_the_public_packages_are_reached_as_attributes():
    program = "import tusp_core as t; print(t.solver.search.solve is t.solve, t.model.Plan is t.Plan)"
    assert output_of(program) == ["True", "True"]
