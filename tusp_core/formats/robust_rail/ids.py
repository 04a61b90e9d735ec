"""The numbers by which an export names things, since the current schema knows no other ids."""

from collections import deque
from collections.abc import Iterable
from itertools import count

from tusp_core.model import End, Gateway, PartKind, Scenario
from tusp_core.model.topology import Port

_MOST_DIGITS = 11


def _numbers(names: Iterable[str]) -> dict[str, int]:
    """A name that is a number keeps it; the others get the lowest that are free."""
    names = list(dict.fromkeys(names))
    kept = {
        name: int(name)
        for name in names
        if name.isascii() and name.isdigit() and len(name) <= _MOST_DIGITS and str(int(name)) == name
    }
    free = (number for number in count(1) if str(number) not in kept)
    return {name: kept[name] if name in kept else next(free) for name in names}


class Ids:
    def __init__(self, scenario: Scenario) -> None:
        timetable = scenario.timetable
        self._yard = scenario.yard
        self.parts = _numbers(self._yard.part_by_id)
        self.facilities = _numbers(self._yard.facility_by_id)
        self.units = _numbers(timetable.units)
        self.trains = _numbers(train.id for train in (*timetable.incoming, *timetable.outgoing))

    def track(self, name: str) -> int:
        return self.parts[self._yard.tracks[name].id]

    def beside(self, track: str, end: End) -> int | None:
        return next((self.parts[part] for part in self._yard.tracks[track].side(end)), None)

    def main_line(self, gateway: Gateway) -> int | None:
        """The nearest beyond the gateway; without one, whatever adjoins it."""
        yard = self._yard
        outer_end = gateway.yard_end.other
        waiting = deque([Port(yard.tracks[gateway.track].id, outer_end, 0)])
        seen = set(waiting)
        while waiting:
            entry = yard.joints.get(waiting.popleft())
            if entry is None:
                continue
            part = yard.part_by_id[entry.part]
            if part.kind is PartKind.MAIN_LINE:
                return self.parts[part.id]
            onward = [Port(part.id, entry.end.other, leg) for leg in range(len(part.side(entry.end.other)))]
            waiting.extend(port for port in onward if port not in seen)
            seen.update(onward)
        return self.beside(gateway.track, outer_end)
