"""What a search reads and never changes. Lengths are millimetres; tracks, units and tasks are numbered."""

from typing import Annotated

from tusp_core.solver.kernel.records import Bits, Flag, Int8, Int16, Int32, Int64, Key, Real, Record

MAX_TRACKS = 256
MAX_ENDS = 2 * MAX_TRACKS  # a track end is numbered 2 * track + side
TRACK_WORDS = MAX_TRACKS // 32
MAX_UNITS = 1024
MAX_TRAIN = 16
MAX_TASKS = 32
MAX_FACILITIES = 256
MAX_PLACES = 8192
MAX_HOURS = 512
MAX_PINS = 8192
MAX_DRIVERS = 8
MAX_SECTIONS = 8192  # a section is any part of the yard; the tracks come first
MAX_PASSAGES = 2**21
MAX_CLOSURES = 1024
MAX_CHAINS, MAX_CHAIN = 8, 4
MAX_MOVES = 12_288
REFERENCE_SLOTS = 2**15

A, B = 0, 1
NONE = -1
NEVER = 2**30
LONG_AGO = -NEVER


class Track(Record):
    length: Int64
    key: Key  # random; the keys of a set of tracks combine into a hash
    fullness_key: Key
    parking: Flag
    reversing: Flag
    electrified: Flag
    is_screen: Flag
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
    drivers: Int64
    section_count: Int64
    closure_count: Int64
    throw_time: Int64  # NONE if switch positions are not remembered
    quiet_from: Int64
    quiet_length: Int64
    day_start: Int64
    day_end: Int64
    overtime_price: Real  # per second; negative forbids overtime
    repositioning_price: Real
    night_move_price: Real
    open_screen_price: Real  # per second
    risk_price: Real
    stress_delay: Int64
    stress_overrun: Real


class Route(Record):
    key: Key
    seconds: Int32  # without the train's own reversal time; NEVER if there is no way
    reversals: Int16
    crossings: Int16
    blocked_track: Int16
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
    stands_at_start: Flag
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

    time: Int32
    track: Int16
    yard_side: Int8
    rank: Int32
    subtypes: Annotated[list[Int32], MAX_TRAIN]


class ParkPin(Record):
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


class Problem(Record):
    track_count: Int64
    unit_count: Int64
    place_count: Int64
    pin_count: Int64
    move_limit: Int64
    track_time: Int64
    usual_reversal_time: Int64
    shortest_coupling_time: Int64
    reference_count: Int64  # moves of the plan that a repair stays close to
    reference_mask: Int64
    weights: Weights
    rules: Rules
    parking: Berths
    serving: Annotated[list[Berths], MAX_TASKS]
    tracks: Annotated[list[Track], MAX_TRACKS]
    first_link: Annotated[list[Int32], MAX_ENDS + 1]
    links: Annotated[list[Link], MAX_ENDS * MAX_ENDS]
    empty_yard_routes: Annotated[list[EmptyYardRoute], MAX_ENDS * MAX_ENDS]
    link_passages: Annotated[list[Span], MAX_ENDS * MAX_ENDS]
    passages: Annotated[list[Passage], MAX_PASSAGES]
    beyond: Annotated[list[Beyond], MAX_ENDS]
    closures: Annotated[list[Closure], MAX_CLOSURES]
    facilities: Annotated[list[Facility], MAX_FACILITIES]
    units: Annotated[list[Unit], MAX_UNITS]
    peers: Annotated[list[Int16], MAX_UNITS]
    events: Annotated[list[Event], 2 * MAX_UNITS]
    pins: Annotated[list[ParkPin], MAX_PINS]
    reference_keys: Annotated[list[Key], REFERENCE_SLOTS]  # an open-addressed hash table
    reference_uses: Annotated[list[Int32], REFERENCE_SLOTS]
    reference_starts: Annotated[list[Int32], REFERENCE_SLOTS]
