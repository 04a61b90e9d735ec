"""Simulates a plan under late arrivals and longer tasks (thesis 7.1).

Everything keeps its order in the activity graph, and nothing starts before its planned time.
"""

from dataclasses import dataclass

import numpy as np

from tusp_core.analysis.activity_graph import ActivityGraph
from tusp_core.check import Report
from tusp_core.model import Disturbances, Move, Service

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

    @property
    def holds(self) -> float:
        return self.good_days / self.days

    @property
    def summary(self) -> str:
        return f"All departures are on time on {self.good_days:,} of {self.days:,} simulated days."


def simulate(report: Report, disturbances: Disturbances, days: int = DAYS, seed: int = 0) -> Risk:
    graph, timetable, rng = ActivityGraph(report), report.scenario.timetable, np.random.default_rng(seed)
    ends = np.zeros((len(graph.activities), days))
    delays: dict[str, np.ndarray] = {}
    for index, activity in enumerate(graph.activities):
        start, seconds = np.full(days, float(activity.start)), np.full(days, float(activity.end - activity.start))
        if isinstance(activity, Service):
            seconds *= 1 + rng.exponential(disturbances.mean_overrun, days)
        elif isinstance(activity, Move) and activity.arrival in timetable.arrival_by_id:
            delay = rng.exponential(disturbances.mean_delay, days) * (rng.random(days) < disturbances.late_share)
            start = np.maximum(start, timetable.arrival_by_id[activity.arrival].time + delay)
        for earlier, arc in graph.graph.pred[index].items():
            start = np.maximum(start, ends[earlier] + arc["lag"])
        ends[index] = start + seconds
        if isinstance(activity, Move) and activity.departure in timetable.outgoing_by_id:
            delays[activity.departure] = ends[index] - timetable.time_of(timetable.outgoing_by_id[activity.departure])

    late = {departure: delay[delay > 0] for departure, delay in delays.items()}
    on_time = np.all([np.ones(days, bool), *(delay <= 0 for delay in delays.values())], axis=0)
    risks = {
        departure: DepartureRisk(len(each) / days, float(each.mean()) if len(each) else 0.0)
        for departure, each in late.items()
    }
    return Risk(days, int(on_time.sum()), risks)
