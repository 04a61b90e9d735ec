"""The shortcuts by which the kernel keeps and reserves paths change no plan."""

from dataclasses import replace

import pytest

from benchmarks.days import generated
from tests.support.kernel import start_annealer
from tusp_core.solver.encoding import packing_rules
from tusp_core.solver.running import annealer as annealer_module


def after_a_search(**rules):
    scenario = generated(20, 3)
    annealer = start_annealer(replace(scenario, rules=replace(scenario.rules, **rules)), seed=0)
    annealer.set_heat(2)
    annealer.anneal(10_000)
    return annealer


@pytest.mark.parametrize("rules", [{"drivers": 3}, {"drivers": 2, "throw_time": 20}])
def test_paths_that_push_each_other_out_of_the_cache_give_the_same_plan(monkeypatch, rules):
    usual = after_a_search(**rules)
    monkeypatch.setattr(annealer_module, "_CACHED_PATHS", 2)
    assert after_a_search(**rules).plan() == usual.plan()


def test_reserving_every_switch_of_a_ladder_gives_the_same_plan(monkeypatch):
    usual = after_a_search(drivers=3)
    monkeypatch.setattr(packing_rules, "_implied_parts", lambda _numbers: set())
    thorough = after_a_search(drivers=3)
    assert thorough.plan() == usual.plan()
    assert usual.problem.record["passages"]["length"] < 0.7 * thorough.problem.record["passages"]["length"]
