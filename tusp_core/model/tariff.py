"""The price of each concession, from the site's rules, the timetable's own terms and the planner's rulings."""

from tusp_core.model.concessions import ConcessionKind, Prices, TaskTerms, TrainTerms
from tusp_core.model.timetable import Arrival, Departure, Timetable

# A search still drops an accepted concession if it can, but does not trade it for a new one.
ACCEPTED_SHARE = 0.1


def _first_given(*prices: float | None) -> float:
    return next(price for price in prices if price is not None)


class Tariff:
    def __init__(self, prices: Prices, timetable: Timetable) -> None:
        self._prices = prices
        self._timetable = timetable
        self._task_terms = {terms.task: terms for terms in prices.tasks}
        self._rulings = {ruling.topic: ruling for ruling in timetable.rulings}

    def _skipping(self, unit: str, name: str) -> float | None:
        task = next(task for task in self._timetable.units[unit].tasks if task.name == name)
        terms = self._task_terms.get(name, TaskTerms(name))
        if task.essential or terms.essential:
            return None
        return _first_given(task.price, terms.price, self._prices.skipped_task)

    def _terms_of_train(self, kind: ConcessionKind, subject: str) -> TrainTerms:
        timetable = self._timetable
        train: object
        if kind is ConcessionKind.HELD:
            train = timetable.arrival_by_id[subject]
        elif kind in (ConcessionKind.LATE, ConcessionKind.UNFILLED):
            train = timetable.outgoing_by_id[subject]
        else:
            train = timetable.source_of[subject]
        return train.terms if isinstance(train, Arrival | Departure) else TrainTerms()

    def price(self, kind: ConcessionKind, subject: str, task: str | None = None) -> float | None:
        """Of one minute, task, unit or position. None if it may not be conceded."""
        ruling = self._rulings.get((kind, subject, task))
        if ruling and not ruling.accepted:
            return None
        if task is not None:
            return self._skipping(subject, task)
        terms = self._terms_of_train(kind, subject)
        if terms.essential:
            return None
        match kind:
            case ConcessionKind.HELD:
                return _first_given(terms.minute_price, self._prices.held_minute)
            case ConcessionKind.LATE:
                return _first_given(terms.minute_price, self._prices.late_minute)
            case ConcessionKind.UNFILLED:
                return _first_given(terms.unit_price, self._prices.unfilled_position)
        return _first_given(terms.unit_price, self._prices.turned_away)

    def accepted(self, kind: ConcessionKind, subject: str, task: str | None = None) -> int:
        """How many seconds, or how many of it, the planner has accepted."""
        ruling = self._rulings.get((kind, subject, task))
        return ruling.amount if ruling and ruling.accepted else 0
