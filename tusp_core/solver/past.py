"""Cuts a day in two, so that the rest can be planned anew while what has happened stays as it was."""

from collections.abc import Sequence
from dataclasses import replace

from tusp_core.check.replay import replay_activity
from tusp_core.check.state import YardState
from tusp_core.model import MatchPin, Pin, Plan, Scenario, StandingTrain, Task, Unit


class Past:
    """Every activity that has begun by `time` runs to its end. `rest` is a scenario that starts from there."""

    def __init__(self, scenario: Scenario, plan: Plan, time: int) -> None:
        self.time = time
        self.activities = tuple(activity for activity in plan.activities if activity.start < time)
        self.future = Plan(plan.activities[len(self.activities) :])
        state = self.state = YardState(scenario)
        for state.index, activity in enumerate(self.activities):
            replay_activity(state, activity)

        def unit(name: str) -> Unit:
            return replace(timetable.units[name], tasks=tuple(Task(*work) for work in state.todo[name].items()))

        timetable = scenario.timetable
        standing = (
            StandingTrain(train[0], track, tuple(map(unit, train)))
            for track, row in state.rows.items()
            for train in row
        )
        rest = replace(
            timetable,
            start=time,
            end=max(time, timetable.end),
            standing=tuple(standing),
            arrivals=tuple(train for train in timetable.arrivals if train.id not in state.arrived),
            departures=tuple(train for train in timetable.departures if train.id not in state.departed),
        )
        self.rest = replace(scenario, timetable=rest)

    def open_pins(self, pins: Sequence[Pin]) -> list[Pin]:
        timetable = self.rest.timetable
        return [
            pin if isinstance(pin, MatchPin) else replace(pin, start=max(pin.start, self.time))
            for pin in pins
            if pin.unit in timetable.units
            and (pin.departure in timetable.outgoing_by_id if isinstance(pin, MatchPin) else pin.end > self.time)
        ]

    def followed_by(self, plan: Plan) -> Plan:
        return Plan(self.activities + plan.activities)
