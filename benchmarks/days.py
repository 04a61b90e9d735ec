"""The days that benchmarks run on: the shared ones where they are present, or freshly generated ones."""

import json
import runpy
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import click

from tusp_core import Plan, Scenario, read_robust_rail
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
def _judge() -> Callable[..., Any]:
    judge: Callable[..., Any] = runpy.run_path(str(BENCH / "referee.py"))["judge"]
    return judge


@dataclass(frozen=True)
class Day:
    scenario: Scenario
    file: Path | None = None

    def referee(self, plan: Plan, pins: tuple[Pin, ...] = ()) -> None:
        """Raises if the independent referee rejects the plan. It reads only the shared days."""
        if self.file:
            location, scenario = (json.loads(path.read_text()) for path in (BENCH / "location.json", self.file))
            _judge()(location, scenario, json.loads(json.dumps(plan_to_json(plan))), list(map(pin_to_json, pins)))


def generated(units: int, seed: int, *, tasks: bool = True, days: int = 1) -> Scenario:
    traffic = THESIS_TRAFFIC if tasks else THESIS_TRAFFIC.without_tasks()
    return generate_day(read_sample(KLEINE_BINCKHORST).scenario, GATEWAYS, units, seed, traffic=traffic, days=days)


def ten_days(name: str, fresh: int | None) -> list[Day]:
    """The name is service-UNITS or parking-UNITS."""
    files = sorted(BENCH.glob(f"scenarios/{name}-*.json"))
    if files and fresh is None:
        return [Day(read_robust_rail(BENCH / "location.json", file), file) for file in files]
    kind, units = name.split("-")
    return [Day(generated(int(units), 10 * (fresh or 0) + day, tasks=kind == "service")) for day in range(10)]


def describe_source(fresh: int | None) -> str:
    return "the shared days" if fresh is None and BENCH.exists() else f"days generated from seed {fresh or 0}"
