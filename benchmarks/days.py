"""The days that benchmarks run on: the shared ones where they are present, or freshly generated ones."""

import json
import math
import runpy
import sys
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import click

from tusp_core import Plan, Result, Scenario, read_robust_rail
from tusp_core.capacity.generator import generate_day
from tusp_core.capacity.traffic import THESIS_TRAFFIC
from tusp_core.formats.pins_file import pin_to_json
from tusp_core.formats.plan_file import plan_to_json
from tusp_core.formats.samples import KLEINE_BINCKHORST, read_sample
from tusp_core.model import End, Gateway, Pin

BENCH = Path(__file__).resolve().parents[2] / "shared" / "bench"
GATEWAYS = (Gateway("906a", End.B), Gateway("104a", End.A))

fresh_option = click.option("--fresh", type=int, metavar="SEED", help="Use days generated from this seed.")


@cache
def _referee(name: str) -> dict[str, Any]:
    sys.path.append(str(BENCH))  # one referee imports the other
    return runpy.run_path(str(BENCH / name))


@dataclass(frozen=True)
class Day:
    scenario: Scenario
    file: Path | None = None
    location: Path = BENCH / "location.json"

    @classmethod
    def read(cls, location: Path, file: Path) -> "Day":
        return cls(read_robust_rail(location, file), file, location)

    def with_rules(self, **rules: Any) -> "Day":
        return replace(self, scenario=replace(self.scenario, rules=replace(self.scenario.rules, **rules)))

    def _files(self, plan: Plan) -> list[Any]:
        assert self.file
        texts = (self.location.read_text(), self.file.read_text(), json.dumps(plan_to_json(plan)))
        return [json.loads(text) for text in texts]

    def referee(self, plan: Plan, pins: tuple[Pin, ...] = ()) -> None:
        """Raises if the independent referee rejects the plan. It reads only the shared days."""
        if self.file:
            _referee("referee.py")["judge"](*self._files(plan), list(map(pin_to_json, pins)))

    def refereed_price(self, result: Result) -> float:
        """Infinite if the plan cannot be driven. Raises if the referee rejects it, or prices it otherwise."""
        if result.price is None:
            return math.inf
        if self.file:
            rules = self.scenario.rules
            _, price = _referee("referee_day.py")["judge_day"](*self._files(result.plan), rules.drivers, rules.walking)
            if not math.isclose(price, result.price, abs_tol=1e-6):
                raise click.ClickException(f"{self.file}: the referee's price is {price}, and ours {result.price}")
        return result.price


def shared_days(folder: str) -> dict[str, list[Day]]:
    """By site, those under `real` or `sites`."""
    locations = sorted(BENCH.glob(f"{folder}/*/location.json"))
    if not locations:
        raise click.ClickException(f"these days are expected in {BENCH / folder}")
    return {
        each.parent.name: [Day.read(each, file) for file in sorted(each.parent.glob("day*.json"))] for each in locations
    }


def generated(units: int, seed: int, *, tasks: bool = True, days: int = 1) -> Scenario:
    traffic = THESIS_TRAFFIC if tasks else THESIS_TRAFFIC.without_tasks()
    return generate_day(read_sample(KLEINE_BINCKHORST).scenario, GATEWAYS, units, seed, traffic=traffic, days=days)


def ten_days(name: str, fresh: int | None) -> list[Day]:
    """The name is service-UNITS or parking-UNITS."""
    files = sorted(BENCH.glob(f"scenarios/{name}-*.json"))
    if files and fresh is None:
        return [Day.read(BENCH / "location.json", file) for file in files]
    kind, units = name.split("-")
    return [Day(generated(int(units), 10 * (fresh or 0) + day, tasks=kind == "service")) for day in range(10)]


def describe_source(fresh: int | None) -> str:
    return "the shared days" if fresh is None and BENCH.exists() else f"days generated from seed {fresh or 0}"
