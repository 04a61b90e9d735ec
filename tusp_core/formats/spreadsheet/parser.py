"""Turns a table into a timetable, and finds every cell that is wrong and not only the first."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from tusp_core.capacity.traffic import THESIS_FLEET
from tusp_core.formats.spreadsheet.columns import (
    DIRECTIONS,
    REQUIRED_COLUMNS,
    Column,
    Direction,
    Table,
    column_of,
    plain,
    without_unit,
)
from tusp_core.formats.spreadsheet.values import day_numbers, parse_minutes, parse_number, split_date
from tusp_core.formats.times import parse_clock
from tusp_core.model import (
    Arrival,
    Departure,
    End,
    Gateway,
    InputError,
    Position,
    RemainingTrain,
    Scenario,
    StandingTrain,
    Subtype,
    Task,
    Timetable,
    Unit,
)
from tusp_core.model.errors import require
from tusp_core.model.timetable import MAX_TRAIN_UNITS, require_time
from tusp_core.model.words import DAY, clock, listing

_INCOMING = (Direction.ARRIVAL, Direction.STANDING)
_PASSING = (Direction.ARRIVAL, Direction.DEPARTURE)
_WHOLE_WITH_POINT = re.compile(r"\d+\.0")
_FAILED_FORMULA = re.compile(r"#(N/[AB]|NV|[A-Z/0]+[!?])")


@dataclass(frozen=True)
class CellFault:
    row: int  # in the table's rows; -1 is the headers
    column: int
    message: str


@dataclass
class _Train:
    direction: Direction
    name: str
    time: int | None = None
    track: str = ""
    gateway: Gateway | None = None
    rank: int | None = None
    members: list[tuple[float, Unit | Position]] = field(default_factory=list)


class TimetableParser:
    """Afterwards `scenario` is the site with the new timetable, or None if there are `faults`."""

    def __init__(self, table: Table, site: Scenario) -> None:
        self._table = table
        self._site = site
        self.faults: list[CellFault] = []
        self.notes = list(table.notes)
        self._fleet = dict(site.subtypes)
        self._columns: dict[Column, int] = {}
        self._tasks: dict[int, str] = {}
        self._trains: dict[tuple[Direction, str], _Train] = {}
        self._unit_rows: dict[tuple[bool, str], int] = {}
        self.scenario: Scenario | None = None
        self._read_headers()
        if not self.faults:
            self._read_rows()
        if not self.faults:
            with self._blaming(-1, 0):
                self.scenario = self._build()

    @contextmanager
    def _blaming(self, row: int, column: Column | int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            index = self._columns.get(column, 0) if isinstance(column, Column) else column
            self.faults.append(CellFault(row, index, str(error)))

    def _read_headers(self) -> None:
        offered = {plain(task): task for facility in self._site.yard.facilities for task in facility.tasks}
        for index, header in enumerate(self._table.headers):
            name = without_unit(header)
            column = column_of(header)
            with self._blaming(-1, index):
                if column:
                    require(column not in self._columns, f"a second column for {column}")
                    self._columns[column] = index
                elif name and (plain(name) in offered or "min" in header.removeprefix(name).casefold()):
                    task = name if name in offered.values() else offered.get(plain(name), name)
                    require(task not in self._tasks.values(), f"a second column for {task}")
                    self._tasks[index] = task
                elif any(row[index] for row in self._table.rows):
                    self.notes.append(f'Column "{header}" is not used. For a task, end its heading with "(min)".')
        with self._blaming(-1, 0):
            missing = [column for column in REQUIRED_COLUMNS if column not in self._columns]
            require(not missing, f"there is no column for {listing(missing)}")

    def _cell(self, row: int, column: Column) -> str:
        return self._table.rows[row][self._columns[column]] if column in self._columns else ""

    def _name(self, row: int, column: Column) -> str:
        """Scripts write 2401.0 for 2401 when a column of numbers has empty cells."""
        text = self._cell(row, column)
        is_number = _WHOLE_WITH_POINT.fullmatch(text) and text not in self._site.yard.tracks
        return text.removesuffix(".0") if is_number else text

    def _date_and_clock(self, row: int) -> tuple[str, str]:
        own_date, time = split_date(self._cell(row, Column.TIME))
        apart = self._cell(row, Column.DATE)
        return own_date or split_date(apart)[0] or apart, time

    def _read_rows(self) -> None:
        rows = [row for row, cells in enumerate(self._table.rows) if any(cells) and cells != self._table.headers]
        self._days = day_numbers(filter(None, (self._date_and_clock(row)[0] for row in rows)))
        train: _Train | None = None
        for row in rows:
            with self._blaming(row, Column.DIRECTION):
                train = self._train_of(row, train)
                self._read_time(row, train)
                self._read_track(row, train)
                self._read_member(row, train)
        for (incoming, unit), row in self._unit_rows.items():
            with self._blaming(row, Column.UNIT):
                require(
                    incoming or (True, unit) in self._unit_rows,
                    f"unit {unit} never arrives; leave this empty if any unit will do",
                )

    def _train_of(self, row: int, above: _Train | None) -> _Train:
        """A row without direction, train and time goes on with the train above it, as merged cells do."""
        word = self._cell(row, Column.DIRECTION)
        time = self._cell(row, Column.TIME)
        name = self._name(row, Column.TRAIN)
        direction = DIRECTIONS.get(plain(word)) if word or not above else above.direction
        if direction is None:
            raise InputError(f'"{word}" is not one of {", ".join(Direction)}')
        if above and direction is above.direction and not name and not time:
            return above
        name = name or f"{direction[0].upper()} {time or self._cell(row, Column.TRACK)}"
        return self._trains.setdefault((direction, name), _Train(direction, name))

    def _read_time(self, row: int, train: _Train) -> None:
        date, text = self._date_and_clock(row)
        with self._blaming(row, Column.TIME):
            require(text or train.members or train.direction not in _PASSING, "the time is missing")
            if not text:
                return
            require(date or not self._days, "other rows have a date and this one has none")
            day = self._days[date] if date else 0
            if isinstance(day, InputError):
                in_time_cell = split_date(self._cell(row, Column.TIME))[0]
                with self._blaming(row, Column.TIME if in_time_cell else Column.DATE):
                    raise day
                return
            time = day * DAY + parse_clock(text)
            require_time(time, "the time")
            require(
                train.time in (None, time),
                f"train {train.name} has another time in an earlier row: {clock(train.time or 0)}",
            )
            train.time = time

    def _track_named(self, text: str) -> str:
        tracks = self._site.yard.tracks
        alike = [text] if text in tracks else [track for track in tracks if plain(track) == plain(text)]
        require(len(alike) == 1, f'the yard has no track "{text}"')
        return alike[0]

    def _gateway(self, text: str) -> Gateway:
        """A track with the main line at both ends is written with the end that faces the yard: 906a:B."""
        known = list(self._site.gateways)
        if not text:
            require(
                len(known) == 1,
                f"name the gateway: {', '.join(gateway.track for gateway in known) or 'the yard has none yet'}",
            )
            return known[0]
        name, _, end = text.rpartition(":")
        if text not in self._site.yard.tracks and end.upper() in tuple(End):
            return Gateway(self._track_named(name), End(end.upper()))
        track = self._track_named(text)
        options = [gateway for gateway in known if gateway.track == track] or self._site.yard.possible_gateways(track)
        require(
            options,
            f"track {track} does not lead out of the yard; the gateways are {listing(each.track for each in known)}",
        )
        require(len(options) == 1, f"write {track}:A or {track}:B, with the end that faces the yard")
        return options[0]

    def _read_track(self, row: int, train: _Train) -> None:
        text = self._name(row, Column.TRACK)
        with self._blaming(row, Column.TRACK):
            if text or not train.members:
                gateway = self._gateway(text) if train.direction in _PASSING else None
                track = gateway.track if gateway else self._track_named(text)
                require(
                    train.track in ("", track), f"train {train.name} has another track in an earlier row: {train.track}"
                )
                train.track = track
                train.gateway = gateway
        with self._blaming(row, Column.RANK):
            if rank := self._cell(row, Column.RANK):
                train.rank = max(0, round(parse_number(rank)[0]) - 1)

    def _subtype(self, row: int) -> str:
        text = self._cell(row, Column.SUBTYPE)
        length = self._cell(row, Column.LENGTH)
        require(text, "the subtype is missing")
        if text in self._fleet:
            return text
        if known := [name for name in self._fleet if plain(name) == plain(text)]:
            return known[0]
        family = text.rstrip("0123456789")
        usual = [share.subtype for share in THESIS_FLEET if plain(share.subtype.name) == plain(text)]
        if length and family.rstrip("- ") and 0 < len(text) - len(family) <= 2:
            new = Subtype(family.rstrip("- "), int(text[len(family) :]), parse_number(length, ("", "m"))[0], 240, 30)
            new = replace(usual[0], length=new.length) if usual else new
        else:
            require(
                usual, f'the fleet has no "{text}"; add it to the fleet, or write it like SLT-4 and give its Length'
            )
            new = usual[0]
        self._fleet[new.name] = new
        self.notes.append(f"{new.name} is added to the fleet with usual times; check them.")
        return new.name

    def _read_member(self, row: int, train: _Train) -> None:
        incoming = train.direction in _INCOMING
        name = self._name(row, Column.UNIT)
        subtype = ""
        tasks = []
        position = float(len(train.members))
        with self._blaming(row, Column.SUBTYPE):
            subtype = self._subtype(row)
        with self._blaming(row, Column.POSITION):
            position = parse_number(text)[0] if (text := self._cell(row, Column.POSITION)) else position
        with self._blaming(row, Column.UNIT):
            require(name or not incoming, "a unit that comes in needs a number")
            require(not _FAILED_FORMULA.fullmatch(name), f'"{name}" is a formula that failed, and not a unit')
            first = self._unit_rows.setdefault((incoming, name), row) if name else row
            require(first == row, f"unit {name} is in row {self._table.first_row + first} already")
            require(len(train.members) < MAX_TRAIN_UNITS, f"train {train.name} has more than {MAX_TRAIN_UNITS} units")
        for column, task in self._tasks.items():
            with self._blaming(row, column):
                if seconds := parse_minutes(self._table.rows[row][column]):
                    require(incoming, "tasks belong to the unit that arrives, not to a departure")
                    tasks.append(Task(task, seconds))
        train.members.append(
            (position, Unit(name or "?", subtype, tuple(tasks)) if incoming else Position(subtype, name or None))
        )

    def _build(self) -> Scenario:
        arrivals, departures, standing, remaining = [], [], [], []
        for train in sorted(
            self._trains.values(), key=lambda train: train.rank or 0 if train.direction is Direction.STANDING else 0
        ):
            members = [member for _, member in sorted(train.members, key=lambda pair: pair[0])]
            units = tuple(member for member in members if isinstance(member, Unit))
            positions = tuple(member for member in members if isinstance(member, Position))
            if train.gateway and units:
                arrivals.append(Arrival(train.name, train.time or 0, train.gateway, units))
            elif train.gateway:
                departures.append(Departure(train.name, train.time or 0, train.gateway, positions))
            elif units:
                standing.append(StandingTrain(train.name, train.track, units))
            else:
                remaining.append(RemainingTrain(train.name, train.track, positions, train.rank))

        def times(*directions: Direction) -> list[int]:
            return [
                each.time for each in self._trains.values() if each.direction in directions and each.time is not None
            ]

        old = self._site.timetable
        passing = times(*_PASSING)
        covers = all(old.start <= time <= old.end for time in passing)
        start = old.start if covers else max(0, min(passing) - 1800) // 3600 * 3600
        end = old.end if covers else (max(passing) + 5400) // 3600 * 3600
        start = min(times(Direction.STANDING), default=start)
        end = max(times(Direction.REMAINING), default=end)
        trains = (tuple(arrivals), tuple(departures), tuple(standing), tuple(remaining))
        timetable = Timetable(start, max(start, end), *trains, closures=old.closures)
        yard = self._site.yard.with_gateways(train.gateway for train in self._trains.values() if train.gateway)
        return replace(self._site, yard=yard, fleet=tuple(self._fleet.values()), timetable=timetable)
