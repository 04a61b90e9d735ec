"""Every train comes and goes, at its time and by its gateway. Being late or short may be conceded."""

from tusp_core.check.concessions import Concession
from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.rules.clear_way import require_empty
from tusp_core.check.rules.composition import hand_over, unfilled
from tusp_core.check.state import YardState
from tusp_core.model import Arrival, ConcessionKind, Departure, Move, Outgoing
from tusp_core.model.words import clock, duration, train_name


def _off_time(actual: int, due: int) -> str:
    return f"{duration(abs(actual - due))} {'late' if actual > due else 'early'}"


def timetabled_trains(state: YardState, move: Move) -> tuple[Arrival | None, Departure | None]:
    timetable = state.scenario.timetable

    def refuse(train: str, is_repeated: bool) -> None:
        cause = "is in the plan twice" if is_repeated else "is not in the timetable"
        state.fault(Kind.UNKNOWN_NAME, move.start, move.origin, move.units, f"{train} {cause}")

    arrival = departure = None
    if move.arrival is not None:
        if move.arrival in timetable.arrival_by_id and move.arrival not in state.arrived:
            arrival = timetable.arrival_by_id[move.arrival]
        else:
            refuse(f"arrival {move.arrival}", move.arrival in state.arrived)
    if move.departure is not None:
        outgoing = timetable.outgoing_by_id.get(move.departure)
        if isinstance(outgoing, Departure) and move.departure not in state.departed:
            departure = outgoing
        else:
            refuse(f"departure {move.departure}", move.departure in state.departed)
    return arrival, departure


def _turned_away(arrival: Arrival, taken_in: Train) -> list[Concession]:
    return [
        Concession(
            ConcessionKind.TURNED_AWAY,
            arrival.time,
            arrival.gateway.track,
            arrival.id,
            (unit.id,),
            f"{unit.id} of {arrival.label} at {clock(arrival.time)} is turned away",
        )
        for unit in arrival.units
        if unit.id not in taken_in
    ]


def _require_arrival_time(state: YardState, move: Move, arrival: Arrival) -> None:
    if move.start == arrival.time:
        return
    excuses = []
    if move.start > arrival.time:
        seconds = move.start - arrival.time
        words = (
            f"{arrival.label}, due at {clock(arrival.time)}, waits outside for {duration(seconds)} "
            f"and comes in at {clock(move.start)}"
        )
        excuses.append(
            Concession(ConcessionKind.HELD, arrival.time, move.origin, arrival.id, move.units, words, seconds=seconds)
        )
    message = (
        f"{arrival.label} is due at {clock(arrival.time)}, but {train_name(move.units)} "
        f"is taken in {_off_time(move.start, arrival.time)}"
    )
    state.fault(Kind.ARRIVAL_TIME, arrival.time, move.origin, move.units, message, excused_by=excuses)


def arrive(state: YardState, move: Move, arrival: Arrival) -> Train:
    """Returns the units in their true order."""
    gateway = arrival.gateway
    state.take(move.units, move.start)
    state.arrived[arrival.id] = move
    brought = tuple(unit.id for unit in arrival.units)
    taken_in = tuple(unit for unit in brought if unit in move.units)
    if move.units != brought:
        excuses = _turned_away(arrival, taken_in) if move.units == taken_in else []
        message = f"{arrival.label} brings {train_name(brought)}, not {train_name(move.units)}"
        state.fault(Kind.COMPOSITION, move.start, move.origin, move.units, message, excused_by=excuses)
    if move.origin != gateway.track or (len(move.path) > 1 and move.path[0].leave is not gateway.yard_end):
        message = f"{arrival.label} must start on its gateway {gateway.track} and leave by the {gateway.yard_end} end"
        state.fault(Kind.ROUTE, move.start, move.origin, move.units, message)
    _require_arrival_time(state, move, arrival)
    if len(move.path) > 1:
        require_empty(state, move, move.origin)
    return taken_in if len(taken_in) == len(move.units) else move.units


def late(train: Outgoing, due: int, actual: int, units: Train, track: str) -> list[Concession]:
    if actual <= due:
        return []
    verb = "leaves" if isinstance(train, Departure) else "is ready"
    words = f"{train.label}, due at {clock(due)}, {verb} {duration(actual - due)} late, at {clock(actual)}"
    return [Concession(ConcessionKind.LATE, due, track, train.id, units, words, seconds=actual - due)]


def depart(state: YardState, move: Move, departure: Departure, order: Train) -> None:
    gateway = departure.gateway
    track = move.destination
    if track != gateway.track or (len(move.path) > 1 and move.path[-1].enter is not gateway.yard_end):
        message = f"{departure.label} must end on its gateway {gateway.track}, entering by the {gateway.yard_end} end"
        state.fault(Kind.ROUTE, move.end, track, move.units, message)
    if move.end != departure.time:
        message = (
            f"{departure.label} is due at {clock(departure.time)}, but {train_name(move.units)} "
            f"is there {_off_time(move.end, departure.time)}"
        )
        excuses = late(departure, departure.time, move.end, order, track)
        state.fault(Kind.DEPARTURE_TIME, departure.time, track, move.units, message, excused_by=excuses)
    if len(move.path) > 1:
        require_empty(state, move, track)
    hand_over(state, departure, order, track, move.end)


def require_queues_kept(state: YardState) -> None:
    """A train that is held outside keeps those behind it waiting."""
    for gateway, queue in state.scenario.timetable.queues.items():
        held: Move | None = None
        for arrival in queue:
            move = state.arrived.get(arrival.id)
            if move is None:
                continue
            if held is None or move.start >= held.start:
                held = move
            elif move.start >= arrival.time:  # one that is early has been reported already
                message = (
                    f"{arrival.label} cannot come in at {clock(move.start)}: arrival {held.arrival} "
                    f"waits in front of it at gateway {gateway.track} until {clock(held.start)}"
                )
                state.fault(Kind.CROSSING, move.start, gateway.track, move.units, message, held.units)


def require_all_trains(state: YardState) -> None:
    timetable = state.scenario.timetable
    for arrival in timetable.arrivals:
        if arrival.id not in state.arrived:
            message = f"{arrival.label} at {clock(arrival.time)} is not in the plan"
            units = [unit.id for unit in arrival.units]
            excuses = _turned_away(arrival, ())
            state.fault(Kind.MISSING, arrival.time, arrival.gateway.track, units, message, excused_by=excuses)
    for departure in timetable.departures:
        if departure.id not in state.departed:
            message = f"{departure.label} at {clock(departure.time)} is not in the plan"
            excuses = [unfilled(state.scenario, departure, (), ())]
            state.fault(Kind.MISSING, departure.time, departure.gateway.track, [], message, excused_by=excuses)
