"""The shared material beside the checkout. Tests that need it skip where it is absent."""

import json
import runpy
from functools import cache
from pathlib import Path

import pytest

from tusp_core.formats.pins_file import pin_to_json
from tusp_core.formats.plan_file import plan_to_json

SHARED = Path(__file__).resolve().parents[3] / "shared"
BENCH = SHARED / "bench"
PUBLIC = SHARED / "public"
needs_shared = pytest.mark.skipif(not BENCH.exists(), reason="needs the shared material")


@cache
def _referee():
    return runpy.run_path(str(BENCH / "referee.py"))


def referee_objection(location, scenario, plan, pins=()):
    """None if the referee accepts the plan. Location and scenario are paths or parsed files."""
    files = [json.loads(file.read_text()) if isinstance(file, Path) else file for file in (location, scenario)]
    try:
        _referee()["judge"](*files, json.loads(json.dumps(plan_to_json(plan))), list(map(pin_to_json, pins)))
    except (_referee()["Broken"], KeyError) as error:
        return str(error)
    return None
