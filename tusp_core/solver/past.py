"""Cuts a day in two, so that the rest can be planned anew while what has happened stays as it was."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from tusp_core.check.replay import replay_activities
from tusp_core.check.state import YardState
from tusp_core.model import (
    Activity,
    Departure,
    DriverPin,
    MatchPin,
    ParkPin,
    Pin,
    Plan,
    RemainingTrain,
    Scenario,
    StandingTrain,
    TimePin,
    Timetable,
    Unit,
)

_Outgoing = TypeVar("_Outgoing", Departure, RemainingTrain)


class Past:
    """Every activity that has begun by `time` runs to its end. `rest` is a scenario that starts from there."""

    def __init__(self, scenario: Scenario, plan: Plan, time: int) -> None:
        self.whole = scenario
        self.state = YardState(scenario)
        self.activities: tuple[Activity, ...] = ()
        self.go_on(plan, time)

    def go_on(self, plan: Plan, time: int) -> None:
        """With a plan for the rest, up to a later time."""
        begun = tuple(activity for activity in plan.activities if activity.start < time)
        replay_activities(self.state, begun)
        self.time = time
        self.activities += begun
        self.future = Plan(plan.activities[len(begun) :])
        self.rest = replace(self.whole, timetable=self._rest_of(self.whole.timetable.with_spares_listed()))

    def _with_work_left(self, name: str) -> Unit:
        unit = self.whole.timetable.units[name]
        return replace(unit, tasks=tuple(task for task in unit.tasks if task.name in self.state.todo[name]))

    def _rest_of(self, timetable: Timetable) -> Timetable:
        state = self.state
        standing = tuple(
            StandingTrain(train[0], track, tuple(map(self._with_work_left, train)))
            for track, row in state.rows.items()
            for train in row
        )
        # A train that has been turned away cannot come in behind those that have passed it.
        to_come: set[str] = set()
        for queue in timetable.queues.values():
            passed = max((place + 1 for place, train in enumerate(queue) if train.id in state.arrived), default=0)
            to_come.update(train.id for train in queue[passed:])
        arrivals = tuple(train for train in timetable.arrivals if train.id in to_come)
        units = {None, *state.standing, *(unit.id for train in arrivals for unit in train.units)}

        def still_to_fill(trains: Sequence[_Outgoing]) -> tuple[_Outgoing, ...]:
            """A position that is fixed to a unit which will not be there stays unfilled."""
            waiting = (train for train in trains if train.id not in state.departed)
            fillable = ((train, tuple(place for place in train.positions if place.unit in units)) for train in waiting)
            return tuple(replace(train, positions=positions) for train, positions in fillable if positions)

        return replace(
            timetable,
            start=self.time,
            end=max(self.time, timetable.end),
            standing=standing,
            arrivals=arrivals,
            departures=still_to_fill(timetable.departures),
            remaining=still_to_fill(timetable.remaining),
        )

    def _is_over(self, pin: TimePin | DriverPin) -> bool:
        if isinstance(pin, TimePin):
            return pin.start < self.time or (pin.task is not None and pin.task not in self.state.todo[pin.unit])
        move = pin.move_in(self.followed_by(self.future))
        return move is not None and move.start < self.time

    def _open_pin(self, pin: Pin) -> Pin | None:
        timetable = self.rest.timetable
        if pin.unit not in timetable.units:
            return None
        if isinstance(pin, ParkPin):
            return replace(pin, start=max(pin.start, self.time)) if pin.end > self.time else None
        if not isinstance(pin, MatchPin):
            return None if self._is_over(pin) else pin
        if pin.departure not in timetable.outgoing_by_id:
            return None
        if pin.position is None:
            return pin
        earlier = self.whole.timetable.outgoing_by_id[pin.departure].positions[: pin.position]
        position = sum(place.unit is None or place.unit in timetable.units for place in earlier)
        is_there = position < len(timetable.outgoing_by_id[pin.departure].positions)
        return MatchPin(pin.unit, pin.departure, position if is_there else None)

    def open_pins(self, pins: Sequence[Pin]) -> list[Pin]:
        return [open_pin for pin in pins if (open_pin := self._open_pin(pin))]

    def followed_by(self, plan: Plan) -> Plan:
        return Plan(self.activities + plan.activities)
