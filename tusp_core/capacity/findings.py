"""What the outcomes so far say: the share solved, the capacity, what binds it, and what is still to be tried."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist, median

from tusp_core.capacity.reliefs import CONCEDE, RETRY, describe_relief, eased_resource, reliefs_for
from tusp_core.capacity.study import Outcome, Study, Trial
from tusp_core.model.words import counted, listing

_Z = NormalDist().inv_cdf(0.975)
_MOST_DAYS_EASED = 6
_MOST_SIZES_PRICED = 3
_MOST_DAYS_PRICED = 3


@dataclass(frozen=True)
class Point:
    """The days of one size. One that is proven impossible counts as not solved."""

    units: int
    outcomes: tuple[Outcome, ...]

    @property
    def days(self) -> int:
        return len(self.outcomes)

    @property
    def solved(self) -> int:
        return sum(1 for outcome in self.outcomes if outcome.solved)

    @property
    def impossible(self) -> int:
        return sum(1 for outcome in self.outcomes if outcome.impossible)

    @property
    def share(self) -> float:
        return self.solved / self.days

    @property
    def band(self) -> tuple[float, float]:
        """Wilson's 95% interval, which stays honest when all days, or none, are solved."""
        middle = self.share + _Z**2 / (2 * self.days)
        spread = _Z * math.sqrt(self.share * (1 - self.share) / self.days + _Z**2 / (4 * self.days**2))
        scale = 1 + _Z**2 / self.days
        return max(0.0, (middle - spread) / scale), min(1.0, (middle + spread) / scale)

    @property
    def median_seconds(self) -> float | None:
        """Of the solved days."""
        seconds = [outcome.seconds for outcome in self.outcomes if outcome.solved]
        return median(seconds) if seconds else None


class Curve:
    """What the outcomes say of one case."""

    def __init__(self, study: Study, case: int, outcomes: dict[Trial, Outcome]) -> None:
        self.case = study.cases[case]
        self._study = study
        self._outcomes = outcomes
        self.points: list[Point] = []
        for units in study.sizes:
            trials = (Trial(case, units, day) for day in range(study.days))
            if done := tuple(outcomes[trial] for trial in trials if trial in outcomes):
                self.points.append(Point(units, done))
        self.is_swept = sum(point.days for point in self.points) == len(study.sizes) * study.days
        self.capacity: Point | None = None
        self.too_full: Point | None = None
        for point in self.points:
            if point.share < study.reliability:
                self.too_full = point
                break
            self.capacity = point

    def _task_names(self) -> list[str]:
        if not self.case.tasks:
            return []
        names = (task.name for kind in self._study.traffic.fleet for task in kind.tasks if task.chance)
        return list(dict.fromkeys(names))

    @cached_property
    def relief_trials(self) -> list[Trial]:
        """The failed days of the first size that is too much."""
        if not (self.is_swept and self.too_full and self._study.find_bottleneck):
            return []
        reliefs = reliefs_for(self.case.yard, self._task_names(), in_depth=self._study.in_depth)
        failed = [outcome.trial for outcome in self.too_full.outcomes if not outcome.solved]
        return [replace(trial, relief=relief) for trial in failed[:_MOST_DAYS_EASED] for relief in reliefs]

    @cached_property
    def pricing_trials(self) -> list[Trial]:
        """Some failed days of the first few sizes beyond the capacity."""
        if not (self.is_swept and self.too_full and self._study.in_depth):
            return []
        beyond = self.points[self.points.index(self.too_full) :][:_MOST_SIZES_PRICED]
        failed = ([outcome.trial for outcome in point.outcomes if not outcome.solved] for point in beyond)
        return [replace(trial, relief=CONCEDE) for trials in failed for trial in trials[:_MOST_DAYS_PRICED]]

    def priced(self, point: Point) -> list[Outcome]:
        """Its failed days that have been planned again with concessions."""
        trials = (trial for trial in self.pricing_trials if trial.units == point.units)
        return [self._outcomes[trial] for trial in trials if trial in self._outcomes]

    @property
    def days_eased(self) -> int:
        return len({trial.day for trial in self.relief_trials})

    @cached_property
    def rescued(self) -> Counter[str]:
        """By relief, the failed days that it solves; empty until all have been tried."""
        rescued = Counter[str]()
        if all(trial in self._outcomes for trial in self.relief_trials):
            for trial in self.relief_trials:
                rescued[str(trial.relief)] += 1 if self._outcomes[trial].solved else 0  # a count of 0 is shown too
        return rescued

    @property
    def bottlenecks(self) -> list[str]:
        most = max(self.rescued.values(), default=0)
        if most <= self.rescued[RETRY]:
            return []
        best = (relief for relief, days in self.rescued.items() if days == most)
        return list(dict.fromkeys(eased_resource(relief, self.case.yard) for relief in best))

    def _capacity_in_words(self) -> str:
        wanted = f"at {self._study.reliability:.0%} reliability"
        if not self.is_swept:
            wanted += ", so far"
        point = self.capacity
        if point is None:
            return f"fewer than {counted(self.points[0].units, 'unit')} {wanted}."
        units = counted(point.units, "unit")
        if not self.too_full:
            units = f"at least {units}"
        days = f"{point.solved} of {counted(point.days, 'day')} solved"
        band = "95% interval {:.0%} to {:.0%}".format(*point.band)
        return f"{units} {wanted} ({days}; {band})."

    def _bottleneck_in_words(self) -> str:
        if not (self.too_full and self.rescued):
            return ""
        tried = counted(self.days_eased, "failed day")
        counts = ", ".join(
            f"{describe_relief(relief, self.case.yard)} {days}" for relief, days in self.rescued.most_common()
        )
        if self.bottlenecks:
            verdict = f"Bound by {listing(self.bottlenecks)}."
        elif self.rescued[RETRY]:
            verdict = "Bound by the time limit."
        else:
            verdict = "No single change lifts it."
        return f" {verdict} Of {tried} at {self.too_full.units} units, each change solves: {counts}."

    @property
    def verdict(self) -> str:
        if not self.points:
            return f"{self.case.name}: no days yet."
        return f"{self.case.name}: {self._capacity_in_words()}{self._bottleneck_in_words()}"


class Findings:
    def __init__(self, study: Study, outcomes: Iterable[Outcome] = ()) -> None:
        self.study = study
        self.outcomes = {outcome.trial: outcome for outcome in outcomes}
        self.curves = [Curve(study, case, self.outcomes) for case in range(len(study.cases))]
        further = (trial for curve in self.curves for trial in (*curve.pricing_trials, *curve.relief_trials))
        self.trials = [*study.sweep, *further]
        self.open_trials = [trial for trial in self.trials if trial not in self.outcomes]

    @property
    def share_done(self) -> float:
        return 1 - len(self.open_trials) / len(self.trials)
