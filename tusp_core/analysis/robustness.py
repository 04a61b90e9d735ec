"""Simulates a plan under late arrivals and longer tasks (thesis 7.1).

Everything keeps its order in the activity graph, and nothing starts before its planned time. A departure whose
delay is conceded counts as late only if it is later still. A driver who is held up still takes the break at its
time, but stays on after the shift to finish the work.
"""

from dataclasses import dataclass

import numpy as np

from tusp_core.analysis.activity_graph import ActivityGraph, ArcKind
from tusp_core.analysis.driver_hours import breaks
from tusp_core.check import Report
from tusp_core.model import ConcessionKind, Disturbances, Driver, Move, Service
from tusp_core.model.words import DAY

DAYS = 1000


@dataclass(frozen=True)
class DepartureRisk:
    chance: float  # of being late
    mean_delay: float  # seconds, on the days that it is


@dataclass(frozen=True)
class Risk:
    days: int
    good_days: int  # without a late departure
    departures: dict[str, DepartureRisk]
    has_conceded_delays: bool = False

    @property
    def holds(self) -> float:
        return self.good_days / self.days

    @property
    def summary(self) -> str:
        state = "keep their planned time" if self.has_conceded_delays else "are on time"
        return f"All departures {state} on {self.good_days:,} of {self.days:,} simulated days."


def _arrival_delays(rng: np.random.Generator, disturbances: Disturbances, days: int) -> np.ndarray:
    delays = rng.exponential(disturbances.mean_delay, days)
    is_late = rng.random(days) < disturbances.late_share
    return np.where(is_late, delays, 0.0)


def _departure_risk(delays: np.ndarray) -> DepartureRisk:
    late = delays[delays > 0]
    mean_delay = float(late.mean()) if len(late) else 0.0
    return DepartureRisk(len(late) / len(delays), mean_delay)


def _ends_of_walk(driver: Driver, starts: np.ndarray, seconds: int) -> np.ndarray:
    ends: np.ndarray = starts + seconds
    for rest in breaks(driver, starts.min(), ends.max() + DAY):
        is_interrupted = (starts < rest.end) & (rest.start < ends)
        ends = np.where(is_interrupted, ends + rest.end - np.maximum(starts, rest.start), ends)
    return ends


def _outside_breaks(driver: Driver, starts: np.ndarray, seconds: int, planned: int) -> np.ndarray:
    """A job that the plan itself puts in a break is a conflict, and not a risk."""
    for rest in breaks(driver, starts.min(), starts.max() + seconds):
        runs_into_it = (starts < rest.end) & (rest.start < starts + seconds)
        starts = np.where(runs_into_it & (starts > planned), rest.end, starts)
    return starts


def simulate(report: Report, disturbances: Disturbances, days: int = DAYS, seed: int = 0) -> Risk:
    graph = ActivityGraph(report)
    timetable = report.scenario.timetable
    rng = np.random.default_rng(seed)
    ends = np.zeros((len(graph.activities), days))
    delays: dict[str, np.ndarray] = {}
    conceded = {each.train: each.seconds for each in report.concessions if each.kind is ConcessionKind.LATE}
    for index, activity in enumerate(graph.activities):
        start = np.full(days, float(activity.start))
        seconds = np.full(days, float(activity.end - activity.start))
        if isinstance(activity, Service):
            seconds *= 1 + rng.exponential(disturbances.mean_overrun, days)
        elif isinstance(activity, Move) and activity.arrival in timetable.arrival_by_id:
            delay = _arrival_delays(rng, disturbances, days)
            start = np.maximum(start, timetable.arrival_by_id[activity.arrival].time + delay)
        driver = graph.driver(index)
        for earlier, arc in graph.graph.pred[index].items():
            if driver.rest and arc["kind"] is ArcKind.DRIVER and arc["lag"]:
                start = np.maximum(start, _ends_of_walk(driver, ends[earlier], arc["lag"]))
            else:
                start = np.maximum(start, ends[earlier] + arc["lag"])
        if driver.rest:
            start = _outside_breaks(driver, start, activity.end - activity.start, activity.start)
        ends[index] = start + seconds
        if isinstance(activity, Move) and activity.departure in timetable.outgoing_by_id:
            due = timetable.time_of(timetable.outgoing_by_id[activity.departure])
            delays[activity.departure] = ends[index] - due - conceded.get(activity.departure, 0)

    is_good_day = np.ones(days, bool)
    for delay in delays.values():
        is_good_day &= delay <= 0
    risks = {departure: _departure_risk(delay) for departure, delay in delays.items()}
    return Risk(days, int(np.count_nonzero(is_good_day)), risks, bool(conceded))
