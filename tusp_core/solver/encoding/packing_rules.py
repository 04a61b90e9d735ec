"""Writes the extended site rules, and the disturbances to stand up to, into the kernel's `Problem` record."""

from typing import TYPE_CHECKING

from tusp_core.model import Disturbances, End, TrackEnd
from tusp_core.model.errors import require
from tusp_core.model.words import DAY
from tusp_core.solver.kernel import problem as layout
from tusp_core.solver.kernel.problem import NONE

if TYPE_CHECKING:
    from tusp_core.solver.encoding.packing import PackedProblem

_RISK_PRICE = 12.0  # at most, per departure
_BAD_DAY = 4  # times the mean disturbance; about one draw in fifty is worse


def section_numbers(problem: "PackedProblem") -> dict[str, int]:
    yard = problem.scenario.yard
    ids = dict.fromkeys([*(track.id for track in yard.tracks.values()), *yard.part_by_id])
    return {part: number for number, part in enumerate(ids)}


def _pack_paths(problem: "PackedProblem") -> None:
    scenario, record, sections = problem.scenario, problem.record, section_numbers(problem)
    closures = scenario.timetable.closures
    require(len(sections) <= layout.MAX_SECTIONS, f"these site rules take at most {layout.MAX_SECTIONS} yard parts")
    require(len(closures) <= layout.MAX_CLOSURES, f"the solver takes at most {layout.MAX_CLOSURES} closures")
    record["rules"]["section_count"], record["rules"]["closure_count"] = len(sections), len(closures)
    record["closures"][: len(closures)] = [(sections[closure.part], closure.start, closure.end) for closure in closures]

    passages: list[tuple[int, int]] = []
    spans = []
    for way in (TrackEnd(track, end) for track in problem.tracks for end in End):
        for link in scenario.yard.links[way].values():
            spans.append((len(passages), len(link.entered)))
            passages += [(sections[port.part], dict(link.settings).get(port.part, NONE)) for port in link.entered]
        beyond, chains = record["beyond"][problem.end_number(way)], scenario.chains[way]
        parts = dict.fromkeys(part for chain in chains for part in chain.parts)
        beyond["sections"], beyond["chain_count"] = (len(passages), len(parts)), len(chains)
        passages += [(sections[part], NONE) for part in parts]
        for chain, slot in zip(chains, beyond["chains"], strict=False):
            slot["length"], slot["size"] = round(chain.length * 1000), len(chain.tracks)
            slot["tracks"][: len(chain.tracks)] = [problem.tracks[track] for track in chain.tracks]
    require(len(passages) <= layout.MAX_PASSAGES, "the yard has too many ways between its tracks for these site rules")
    record["link_passages"][: len(spans)], record["passages"][: len(passages)] = spans, passages


def pack_rules(problem: "PackedProblem", against: Disturbances | None) -> None:
    scenario, record = problem.scenario, problem.record["rules"]
    rules, timetable = scenario.rules, scenario.timetable
    follows_paths = bool(
        rules.drivers > 1
        or timetable.closures
        or rules.needs_overhead_line
        or rules.remembers_switches
        or rules.chain_reversals
        or rules.repositioning_price
    )
    priced = bool(rules.overtime_price or rules.night_move_price or (rules.screens and rules.open_screen_price))
    values = {
        "extended": follows_paths or priced or against is not None,
        "follows_paths": follows_paths,
        "chain_reversals": rules.chain_reversals,
        "drivers": rules.drivers,
        "section_count": len(problem.tracks),
        "throw_time": NONE if rules.throw_time is None else rules.throw_time,
        "quiet_from": rules.quiet_from,
        "quiet_length": (rules.quiet_until - rules.quiet_from) % DAY,
        "day_start": timetable.start,
        "day_end": max([timetable.end, *map(timetable.time_of, timetable.incoming + timetable.outgoing)]),
        "overtime_price": -1 if rules.overtime_price is None else rules.overtime_price / 60,
        "repositioning_price": rules.repositioning_price,
        "night_move_price": rules.night_move_price,
        "open_screen_price": rules.open_screen_price / 3600 if rules.screens else 0,
        "risk_price": _RISK_PRICE if against else 0,
        "stress_delay": _BAD_DAY * against.mean_delay * (against.late_share > 0) if against else 0,
        "stress_overrun": _BAD_DAY * against.mean_overrun if against else 0,
    }
    for name, value in values.items():
        record[name] = value
    for name, number in problem.tracks.items():
        problem.record["tracks"][number]["electrified"] = scenario.yard.tracks[name].electrified
        problem.record["tracks"][number]["is_screen"] = name in rules.screens
    for unit, number in problem.units.items():
        problem.record["units"][number]["needs_wires"] = scenario.needs_overhead_line([unit])
    if follows_paths:
        _pack_paths(problem)
