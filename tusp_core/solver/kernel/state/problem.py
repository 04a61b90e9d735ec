"""What a search reads and never changes. Lengths are millimetres; tracks, units and tasks are numbered."""

from typing import Annotated

from tusp_core.solver.kernel.runtime.records import Bits, Flag, Int8, Int16, Int32, Int64, Key, Real, Record, Table
from tusp_core.solver.kernel.state.limits import (
    MAX_CHAIN,
    MAX_CHAINS,
    MAX_CLOSURES,
    MAX_DRIVERS,
    MAX_ENDS,
    MAX_EVENTS,
    MAX_FACILITIES,
    MAX_HOURS,
    MAX_PINS,
    MAX_TASKS,
    MAX_TRACKS,
    MAX_TRAIN,
    MAX_UNITS,
    TRACK_WORDS,
)
from tusp_core.solver.kernel.state.moment import Extras, Moment

FORBIDDEN = -1.0  # as a price
PINS_STOP = 0
PINS_MOVE = 1
PINS_SERVICE = 2
PINS_DRIVER = 3


class Track(Record):
    length: Int64
    key: Key  # random; the keys of a set of tracks combine into a hash
    fullness_key: Key
    parking: Flag
    reversing: Flag
    electrified: Flag
    is_screen: Flag
    is_choosy: Flag  # some subtypes may not stop there
    limits_waiting: Flag  # by a longest wait or by a price
    longest_wait: Int32
    waiting_price: Real  # per second
    stop_price: Real
    offers: Bits  # a bit per task
    offers_on_arrival: Bits  # those that are not left to a crew to fit in
    facility_count: Int32
    facilities: Annotated[list[Int16], MAX_FACILITIES]


class Link(Record):
    end: Int32
    seconds: Int32


class Passage(Record):
    section: Int16
    setting: Int8  # of a switch, or NONE


class Span(Record):
    """A run of passages."""

    first: Int32
    count: Int32


class Chain(Record):
    length: Int64
    size: Int32
    tracks: Annotated[list[Int16], MAX_CHAIN]


class Beyond(Record):
    """Where a train that comes in by a track end may run on to, in order to reverse."""

    sections: Span
    chain_count: Int32
    chains: Annotated[list[Chain], MAX_CHAINS]


class Closure(Record):
    section: Int32
    start: Int32
    end: Int32


class Rules(Record):
    """Chapter 6, and the disturbances of 7.1. Without `extended` none of it applies, and none of it is looked at."""

    extended: Flag
    follows_paths: Flag  # some rule depends on each move's own sections
    chain_reversals: Flag
    has_hindrances: Flag  # closures, overhead line or chain reversals
    follows_links: Flag  # some rule depends on each link of a path, and not just on its sections
    follows_units: Flag  # some rule keeps extras for each unit
    has_prices: Flag  # on noise
    moves_at_once: Flag
    drivers: Int64
    section_count: Int64
    closure_count: Int64
    throw_time: Int64  # NONE if switch positions are not remembered
    quiet_from: Int64
    quiet_length: Int64
    day_start: Int64
    day_end: Int64
    horizon: Int64  # when the trains that remain must be ready
    overtime_price: Real  # per second; negative forbids overtime
    repositioning_price: Real
    night_move_price: Real
    open_screen_price: Real  # per second
    risk_price: Real
    stress_delay: Int64
    stress_overrun: Real


class Route(Record):
    key: Key
    path_key: Key
    seconds: Int32  # without the train's own reversal time; NEVER if there is no way
    reversals: Int16
    crossings: Int16
    blocked_track: Int16
    path_slot: Int16
    mirrors: Flag
    in_empty_yard: Flag


class EmptyYardRoute(Record):
    route: Route
    reversal_track: Int16
    passes: Annotated[list[Bits], TRACK_WORDS]


class Facility(Record):
    tasks: Bits
    first_place: Int32  # a place serves one train at a time
    capacity: Int32
    first_team: Int32  # the teams of a shared crew are places too
    teams: Int32
    hour_count: Int32
    opens: Annotated[list[Int32], MAX_HOURS]
    closes: Annotated[list[Int32], MAX_HOURS]


class Unit(Record):
    length: Int64
    key: Key
    subtype: Int32
    type: Int32
    reversal_base: Int32
    walking: Int32
    split_time: Int32
    combine_time: Int32
    tasks: Bits
    start_track: Int16  # NONE for a unit that arrives
    arrival: Int16  # its event
    is_pinned: Flag  # by the planner, to its departure or to a driver for its coming or going
    arrival_driver: Int8
    departure_driver: Int8
    timed_tasks: Bits  # whose start is pinned
    needs_wires: Flag
    match: Int16  # the event it is pinned to, or NONE
    match_position: Int8
    first_pin: Int32
    pin_count: Int32
    first_peer: Int32  # units of its subtype
    peer_count: Int32
    work: Annotated[list[Int32], MAX_TASKS]


class Event(Record):
    """An arrival, a departure, or a train that must remain."""

    crowding: Real  # how full the site is then; a day's trains add up to 1
    fixed_work: Int64  # seconds of it that have come by then
    time: Int32
    track: Int16  # NONE for a spare, which remains anywhere
    yard_side: Int8  # NONE for a train that must remain
    size: Int8
    rank: Int32  # of an arrival in the queue at its gateway, or of a remaining train on its track
    subtypes: Annotated[list[Int32], MAX_TRAIN]
    fixed_units: Annotated[list[Int16], MAX_TRAIN]


class StopPin(Record):
    """About a unit's stop on a track, its move there, or its service there."""

    kind: Int16
    detail: Int16  # the driver or the task
    track: Int32
    start: Int32
    end: Int32


class Berths(Record):
    """Track ends by which a train can come in to stand."""

    count: Int32
    ends: Annotated[list[Int16], MAX_ENDS]


class Weights(Record):
    crossing: Real
    overflow: Real
    overflow_per_metre: Real
    late_arrival: Real
    late_arrival_per_second: Real
    late_departure: Real
    late_departure_per_second: Real
    unassembled: Real
    wrong_order: Real
    undone_task: Real
    move: Real
    move_per_minute: Real
    straying: Real
    retiming: Real


class UnitPrices(Record):
    absence: Real  # turned away, or left over if it stands there at the start
    skipping: Annotated[list[Real], MAX_TASKS]


class EventPrices(Record):
    per_second: Real
    per_position: Real
    agreed_seconds: Int32
    agreed_positions: Int32


class Concessions(Record):
    """What may be given up, and at which price."""

    allowed: Flag
    worth: Real  # of a price of 1, when plans are ranked
    agreed_share: Real  # of its price that a concession still counts for once it is accepted
    units: Table[UnitPrices]
    events: Table[EventPrices]


class KnownMove(Record):
    key: Key
    uses: Int32
    start: Int32
    seconds: Int32


class Reference(Record):
    """The plan that a repair stays close to, as an open-addressed hash table."""

    count: Int64
    slots: Table[KnownMove]


class Number(Record):
    value: Int32


class Hours(Record):
    """They come back every day. A length of 0 means that there are none."""

    start: Int32
    length: Int32


class Duty(Record):
    shift: Hours
    rest: Hours


class Staff(Record):
    matters: Flag  # there is more to it than one driver who is always at hand
    has_delays: Flag  # walks, shifts or breaks
    own_crews: Flag
    earliest: Int64  # no job starts before this, although a driver may already be on the way
    walks: Table[Number]  # seconds, by origin and target; empty if drivers do not walk
    duties: Annotated[list[Duty], MAX_DRIVERS]


class Problem(Record):
    track_count: Int64
    unit_count: Int64
    arrival_count: Int64  # the first events
    event_count: Int64
    place_count: Int64
    pin_count: Int64
    track_time: Int64
    usual_reversal_time: Int64
    shortest_coupling_time: Int64
    fixed_tasks: Bits  # for which a train has to go to a facility
    pins_drivers: Flag
    gateway_stops: Flag  # trains may stand on their gateway after arriving and before leaving
    weights: Weights
    rules: Rules
    concessions: Concessions
    reference: Reference
    staff: Staff
    admissions: Table[Number]  # by subtype and track: whether it may stop there
    links: Table[Link]
    empty_yard_routes: Table[EmptyYardRoute]
    link_passages: Table[Span]
    passages: Table[Passage]
    facilities: Table[Facility]
    parking: Berths
    serving: Annotated[list[Berths], MAX_TASKS]
    tracks: Annotated[list[Track], MAX_TRACKS]
    first_link: Annotated[list[Int32], MAX_ENDS + 1]
    beyond: Annotated[list[Beyond], MAX_ENDS]
    closures: Annotated[list[Closure], MAX_CLOSURES]
    units: Annotated[list[Unit], MAX_UNITS]
    peers: Annotated[list[Int16], MAX_UNITS]
    events: Annotated[list[Event], MAX_EVENTS]
    pins: Annotated[list[StopPin], MAX_PINS]
    opening: Moment
    opening_extras: Extras
