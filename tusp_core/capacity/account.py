"""A study's findings in plain words, which claim no more than was tried."""

from collections.abc import Callable
from statistics import median_low

from tusp_core.capacity.findings import Curve, Point
from tusp_core.capacity.reliefs import RETRY, describe_relief
from tusp_core.capacity.study import Outcome, Study
from tusp_core.model import ConcessionKind
from tusp_core.model.words import capitalised, clock, counted, duration, listing

_ENOUGH_TO_DECIDE = 50
_DAYS_LOOKED_AT = 10  # for their last trains; each has to be generated again


def _units(point: Point) -> str:
    return counted(point.units, "unit")


def _time_of_day(time: int) -> str:
    return clock(time, seconds=False, day=False)


def _given_up(outcome: Outcome) -> str:
    words: dict[ConcessionKind, Callable[[int], str]] = {
        ConcessionKind.HELD: lambda seconds: f"arrivals held for {max(1, round(seconds / 60))} min in all",
        ConcessionKind.LATE: lambda seconds: f"departures {max(1, round(seconds / 60))} min late in all",
        ConcessionKind.SKIPPED: lambda count: f"{counted(count, 'task')} skipped",
        ConcessionKind.TURNED_AWAY: lambda count: f"{counted(count, 'unit')} turned away",
        ConcessionKind.UNFILLED: lambda count: f"departures {counted(count, 'unit')} short",
        ConcessionKind.LEFT_OVER: lambda count: f"{counted(count, 'unit')} left over",
    }
    return listing(words[kind](amount) for kind, amount in outcome.given_up)


class Account:
    def __init__(self, study: Study, curve: Curve) -> None:
        self._study = study
        self.curve = curve
        self.noun = study.traffic.noun

    def _count(self, number: int) -> str:
        return counted(number, self.noun)

    @property
    def headline(self) -> str:
        curve = self.curve
        if not curve.points:
            return f"{curve.case.name}: nothing tried yet"
        if curve.capacity is None:
            units = f"fewer than {counted(curve.points[0].units, 'unit')}"
        else:
            units = f"{'' if curve.too_full else 'at least '}{counted(curve.capacity.units, 'unit')}"
        return f"{curve.case.name}: {units} a {self.noun}{'' if curve.is_swept else ', so far'}"

    def _overrun(self, point: Point) -> list[str]:
        """A crowded period runs over its end, and the answer must not be read as holding for the hours assumed."""
        traffic = self._study.traffic
        days = [self._study.project(each.trial).scenario.timetable for each in point.outcomes[:_DAYS_LOOKED_AT]]
        shifts = [shift for shift in traffic.shifts if shift.share]
        arrivals = max(train.time for day in days for train in day.arrivals)
        departures = max(train.time for day in days for train in day.departures)
        overruns = [
            f"{kind} go on until about {_time_of_day(last)} instead of {_time_of_day(assumed)}"
            for kind, last, assumed in (
                ("arrivals", arrivals, max(shift.last_arrival for shift in shifts)),
                ("departures", departures, max(shift.last_departure for shift in shifts)),
            )
            if last > assumed
        ]
        if not overruns:
            return []
        return [f"To keep the trains of {_units(point)} {duration(traffic.headway)} apart, {listing(overruns)}."]

    @property
    def answer(self) -> str:
        fits = self.curve.capacity
        fails = self.curve.too_full
        sentences = [
            f"With {_units(point)}, {point.solved} of the {self._count(point.days)} tried got a valid plan."
            for point in (fits, fails)
            if point
        ]
        if fits and fails and fails.units > fits.units + 1:
            sentences.append("The sizes in between were not tried.")
        elif fits and not fails:
            sentences.append("Nothing larger was tried, so the site may well take more.")
        elif fails and not fits and fails.units > 1:
            sentences.append("Nothing smaller was tried.")
        if fits:
            sentences += self._overrun(fits)
        beyond = [point for point in self.curve.points if fails and point.units > fails.units]
        if passed := [point for point in beyond if point.share >= self._study.reliability]:
            sentences.append(f"Yet {_units(passed[-1])} did pass, so try again with more time or more {self.noun}s.")
        share = f"{self._study.reliability:.0%}"
        return " ".join(
            [*sentences, f"A size counts as handled if {share} of the {self.noun}s tried get a valid plan."]
        )

    def _failures(self, point: Point) -> str:
        failed = point.days - point.solved
        unproven = failed - point.impossible
        limit = f"{self._study.time_limit:g} s"
        lead = f"With {_units(point)},"
        if not unproven:
            return f"{lead} every {self.noun} that failed is proven impossible, so a longer search would not help."
        found_none = (
            f"the search found no valid plan for {self._count(unproven)} in {limit} each; a longer search might."
        )
        if point.impossible:
            return f"{lead} proof rules out {self._count(point.impossible)}, and {found_none}"
        return f"{lead} {found_none}"

    @property
    def certainty(self) -> list[str]:
        lines = []
        if point := self.curve.capacity:
            low, high = point.band
            lines.append(
                f"The {self.noun}s are random. From {point.solved} out of {point.days}, the share of all such "
                f"{self.noun}s with {_units(point)} that can be planned lies between {low:.0%} and "
                f"{high:.0%}, with 95% confidence."
            )
            if point.days < _ENOUGH_TO_DECIDE:
                lines.append(f"This is a first estimate. To decide, try {_ENOUGH_TO_DECIDE} or more of each size.")
        if self.curve.too_full:
            lines.append(self._failures(self.curve.too_full))
        return lines

    @property
    def what_binds(self) -> str:
        curve = self.curve
        if not curve.too_full:
            return "No limit was reached among the sizes tried."
        if not curve.rescued:
            return "The changes that might help have not all been tried."
        if curve.bottlenecks:
            return f"What holds the site back most is {listing(curve.bottlenecks)}."
        if curve.rescued[RETRY]:
            return "No change to the site helped more than simply searching again, so the time allowed sets this limit."
        proof = next((outcome.obstacle for outcome in curve.too_full.outcomes if outcome.impossible), "")
        return f"None of the changes tried is enough by itself. {proof}".strip()

    @property
    def reliefs(self) -> list[tuple[str, str]]:
        """Each change with what it buys, the best first."""
        curve = self.curve
        rows = []
        for relief, rescued in curve.rescued.most_common():
            change = capitalised(describe_relief(relief, curve.case.yard))
            if relief == RETRY:
                change = "No change, only another search"
            rows.append((change, f"{rescued} of {curve.days_eased}"))
        return rows

    @property
    def reliefs_introduction(self) -> str:
        point = self.curve.too_full
        if not (point and self.curve.rescued):
            return ""
        tried = f"{counted(self.curve.days_eased, f'failed {self.noun}')} with {_units(point)}"
        return f"Each change was tried by itself on {tried}. This many then got a valid plan:"

    def _is_a_real_plan(self, outcome: Outcome) -> bool:
        """A search that runs out of time falls back on turning most units away, which says nothing of the site."""
        units = outcome.trial.units
        excess = units - self.curve.capacity.units if self.curve.capacity else units - 1
        turned_away = dict(outcome.given_up).get(ConcessionKind.TURNED_AWAY, 0)
        return outcome.price is not None and turned_away <= max(excess, units / 2)

    def _cost(self, point: Point, priced: list[Outcome]) -> str:
        words = f"With {_units(point)}, {point.days - point.solved} of {self._count(point.days)} failed."
        drivable = [outcome for outcome in priced if self._is_a_real_plan(outcome)]
        if not drivable:
            return f"{words} For the {len(priced)} tried with concessions, no usable plan was found in time."
        prices = [outcome.price or 0.0 for outcome in drivable]
        usual = drivable[prices.index(median_low(prices))]
        low, high = (f"{price:,.0f}" for price in (min(prices), max(prices)))
        span = low if low == high else f"{low} to {high}"
        words += f" Planned with concessions, {len(drivable)} of them cost {span} points"
        return f"{words}; for example {_given_up(usual)}." if usual.given_up else f"{words}."

    @property
    def costs(self) -> list[str]:
        """Of the sizes beyond the capacity."""
        curve = self.curve
        lines = [self._cost(point, priced) for point in curve.points if (priced := curve.priced(point))]
        prices = curve.case.rules.prices
        scale = (
            f"Points are the site's prices: {prices.late_minute:g} for a minute late, {prices.skipped_task:g} for a "
            f"skipped task, {prices.turned_away:g} for a unit turned away. A longer search may find cheaper plans."
        )
        return [*lines, scale] if lines else []
