"""The yard between two moves."""

from typing import Annotated

from tusp_core.solver.kernel.runtime.records import Bits, Flag, Int8, Int16, Int32, Int64, Key, Record
from tusp_core.solver.kernel.state.limits import (
    MAX_DRIVERS,
    MAX_PLACES,
    MAX_SECTIONS,
    MAX_TRACKS,
    MAX_UNITS,
    TRACK_WORDS,
)
from tusp_core.solver.kernel.state.plan import Tally

IDLE_SPELLS = 8


class Spell(Record):
    """A pause of a driver between two jobs."""

    start: Int32
    end: Int32
    driver: Int16
    left_at: Int16  # the track of the job before, or NONE
    needed_at: Int16


class Clock(Record):
    tally: Tally
    driver_free: Int64  # of the first driver to become free
    fixed_work: Int64  # seconds of it that have been booked
    spell_count: Int64
    idle: Annotated[list[Spell], IDLE_SPELLS]  # a ring of the drivers' last pauses
    occupied_key: Key
    occupied: Annotated[list[Bits], TRACK_WORDS]


class TrackState(Record):
    used: Int64
    outermost: Annotated[list[Int16], 2]


class UnitState(Record):
    track: Int16
    beside: Annotated[list[Int16], 2]
    entry: Int8
    coupled: Flag  # to its neighbour on the B side
    entered: Int32
    ready: Int32
    todo: Bits
    declined: Bits  # tasks that are not done at this stop
    idle_from: Int32  # when it came, put later by the time of its services here
    rank: Int16  # once it is part of a remaining train
    minutes_off_pin: Int16  # by which its services have missed their pinned times


class Moment(Record):
    clock: Clock
    tracks: Annotated[list[TrackState], MAX_TRACKS]
    units: Annotated[list[UnitState], MAX_UNITS]
    place_free: Annotated[list[Int32], MAX_PLACES]


class UnitExtras(Record):
    stressed_ready: Int64  # when it would be ready on a bad day
    reach: Annotated[list[Int64], 2]  # the longest chain of neighbours that it has had on either side


class Extras(Record):
    """The part of a moment that only the site rules use."""

    stressed_drivers: Annotated[list[Int32], MAX_DRIVERS]
    drivers_at: Annotated[list[Int16], MAX_DRIVERS]  # the track, or NONE before the first job
    drivers_free: Annotated[list[Int32], MAX_DRIVERS]
    free: Annotated[list[Int32], MAX_SECTIONS]  # when the last move over each section ends
    settings: Annotated[list[Int8], MAX_SECTIONS]  # of the switches
    empty_since: Annotated[list[Int32], MAX_TRACKS]
    units: Annotated[list[UnitExtras], MAX_UNITS]
    stressed_place_free: Annotated[list[Int32], MAX_PLACES]
