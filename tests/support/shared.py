"""The shared material beside the checkout. Tests that need it skip where it is absent."""

import json
import runpy
import sys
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


def suits_the_referee(location):
    """It cannot tell the two ends of a track apart if both touch the same part."""
    sides = [part["aSide"] + part["bSide"] for part in location["trackParts"]]
    return all(len(set(neighbours)) == len(neighbours) for neighbours in sides)


def referee_objection(location, scenario, plan, pins=()):
    """None if the referee accepts the plan. Location and scenario are paths or parsed files."""
    files = [json.loads(file.read_text()) if isinstance(file, Path) else file for file in (location, scenario)]
    try:
        _referee()["judge"](*files, json.loads(json.dumps(plan_to_json(plan))), list(map(pin_to_json, pins)))
    except (_referee()["Broken"], KeyError) as error:
        return str(error)
    return None


@cache
def _day_referee():
    sys.path.append(str(BENCH))  # it imports the other referee
    return runpy.run_path(str(BENCH / "referee_day.py"))


def referee_price(location, scenario, plan, drivers=1, walking=False):
    """None if the referee says that the plan cannot be driven."""
    files = [json.loads(file.read_text()) if isinstance(file, Path) else file for file in (location, scenario)]
    try:
        return _day_referee()["judge_day"](*files, json.loads(json.dumps(plan_to_json(plan))), drivers, walking)[1]
    except _day_referee()["Broken"]:
        return None
