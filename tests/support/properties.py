"""Hypothesis's settings for all property tests: every run tries the same examples, on any machine.

For a deeper search, set TUSP_FUZZ to a factor such as 20. The examples are then random, and that many times more.
"""

import os

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

_DEPTH = int(os.environ.get("TUSP_FUZZ", "0"))

settings.register_profile(
    "tusp", derandomize=not _DEPTH, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("tusp")

# Hypothesis also draws constants from whichever of our modules have been imported. Examples would then depend on the
# tests that ran before, and no setting turns that off.
if not _DEPTH and hasattr(providers, "_get_local_constants"):
    providers._get_local_constants = providers.Constants


def examples(count):
    """Decorates a property test."""
    return settings(settings.get_profile("tusp"), max_examples=count * max(1, _DEPTH))
