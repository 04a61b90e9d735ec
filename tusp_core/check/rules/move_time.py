"""A move follows the yard's links, and takes its time for every track, switch and reversal (thesis 3.2.4)."""

from collections.abc import Sequence
from itertools import pairwise

from tusp_core.check.conflicts import ConflictKind as Kind
from tusp_core.check.report import Train
from tusp_core.check.state import YardState
from tusp_core.model import Move, TrackEnd
from tusp_core.model.topology import Link
from tusp_core.model.words import clock, duration, train_name


def find_links(state: YardState, move: Move) -> list[Link | None]:
    """One for each step after the first; None where there is no way."""
    links = []
    for here, there in pairwise(move.path):
        link = None
        if here.leave and there.enter:
            link = state.scenario.yard.links[TrackEnd(here.track, here.leave)].get(TrackEnd(there.track, there.enter))
        if link is None:
            message = (
                f"{train_name(move.units)} has no way from the {here.leave or 'unnamed'} end of track {here.track} "
                f"to the {there.enter or 'unnamed'} end of track {there.track} at {clock(move.start)}"
            )
            state.fault(Kind.ROUTE, move.start, here.track, move.units, message)
        links.append(link)
    return links


def _throw_switches(state: YardState, link: Link) -> int:
    """Returns how many had to be thrown, as each has on first use."""
    if not state.scenario.rules.remembers_switches:
        return 0
    thrown = sum(state.switch_settings.get(switch) != setting for switch, setting in link.settings)
    state.switch_settings.update(link.settings)
    return thrown


def require_move_time(state: YardState, move: Move, links: Sequence[Link | None]) -> None:
    rules = state.scenario.rules
    needed = rules.track_time
    for link in links:
        needed += rules.link_time(link.switches, _throw_switches(state, link)) if link else rules.track_time
    needed += move.reversals * (rules.track_time + state.scenario.reversal_time(move.units))
    given = move.end - move.start
    if given < needed:
        message = (
            f"{train_name(move.units)} needs {duration(needed)} from track {move.origin} to track {move.destination} "
            f"at {clock(move.start)}, but gets {duration(max(0, given))}"
        )
        state.fault(Kind.DURATION, move.start, move.origin, move.units, message)


def order_at_destination(move: Move, order: Train) -> Train:
    """The list is mirrored whenever a train leaves by an end and enters the next track by the same letter."""
    for here, there in pairwise(move.path):
        if here.leave is there.enter:
            order = order[::-1]
    return order
