"""Writes the site rules, and the disturbances to stand up to, into the kernel's `Problem` record."""

from collections import defaultdict

from tusp_core.model import DailyHours, Disturbances, Scenario, SiteRules, TrackEnd
from tusp_core.model.errors import require
from tusp_core.model.words import DAY
from tusp_core.solver.encoding.numbering import SIDES, Numbering, millimetres
from tusp_core.solver.kernel.runtime.records import Memory
from tusp_core.solver.kernel.state.limits import MAX_CLOSURES, MAX_SECTIONS, NEVER, NONE
from tusp_core.solver.kernel.state.problem import FORBIDDEN

_RISK_PRICE = 24.0  # at most, per departure
_BAD_DAY = 4  # times the mean disturbance; about one draw in fifty is worse


def _pack_closures(numbers: Numbering, memory: Memory) -> None:
    closures = numbers.scenario.timetable.closures
    require(len(closures) <= MAX_CLOSURES, f"the solver takes at most {MAX_CLOSURES} closures")
    memory.record["rules"]["closure_count"] = len(closures)
    for number, closure in enumerate(closures):
        memory.record["closures"][number] = (numbers.sections[closure.part], closure.start, closure.end)


def _implied_parts(numbers: Numbering) -> set[str]:
    """Junctions that no link takes without some other part. Two moves that meet on one also meet on that part."""
    links = (link for onward in numbers.scenario.yard.links.values() for link in onward.values())
    links_over: dict[str, set[int]] = defaultdict(set)
    parts_of = []
    for number, link in enumerate(links):
        parts_of.append([port.part for port in link.entered if port.part in numbers.sections])
        for part in parts_of[number]:
            links_over[part].add(number)
    implied: set[str] = set()
    for part, over in links_over.items():
        others = (other for other in parts_of[min(over)] if other != part and other not in implied)
        is_junction = numbers.sections[part] >= len(numbers.tracks)
        if is_junction and any(over <= links_over[other] for other in others):
            implied.add(part)
    return implied


def _pack_paths(numbers: Numbering, memory: Memory) -> None:
    scenario = numbers.scenario
    sections = numbers.sections
    record = memory.record
    require(len(sections) <= MAX_SECTIONS, f"these site rules take at most {MAX_SECTIONS} yard parts")
    record["rules"]["section_count"] = len(sections)
    # Where paths are only reserved, most of a ladder's switches need not be looked at.
    taken = sections.keys() - (set() if record["rules"]["follows_links"] else _implied_parts(numbers))
    passages: list[tuple[int, int]] = []
    spans = []
    for way in (TrackEnd(track, end) for track in numbers.tracks for end in SIDES):
        for link in scenario.yard.links[way].values():
            settings = dict(link.settings)
            entered = [port.part for port in link.entered if port.part in taken]
            spans.append((len(passages), len(entered)))
            passages += [(sections[part], settings.get(part, NONE)) for part in entered]
        chains = scenario.chains[way]
        parts = dict.fromkeys(part for chain in chains for part in chain.parts if part in sections)
        beyond = record["beyond"][numbers.end(way)]
        beyond["sections"] = (len(passages), len(parts))
        beyond["chain_count"] = len(chains)
        passages += [(sections[part], NONE) for part in parts]
        for chain, slot in zip(chains, beyond["chains"], strict=False):
            slot["length"] = millimetres(chain.length)
            slot["size"] = len(chain.tracks)
            slot["tracks"][: len(chain.tracks)] = [numbers.tracks[track] for track in chain.tracks]
    memory.table(record["link_passages"], len(spans))[:] = spans
    memory.table(record["passages"], len(passages))[:] = passages


def _lacks_wires_somewhere(scenario: Scenario) -> bool:
    return scenario.rules.needs_overhead_line and not all(track.electrified for track in scenario.yard.tracks.values())


def _delays_drivers(rules: SiteRules) -> bool:
    return rules.walking or any(driver.shift or driver.rest for driver in rules.roster)


def _is_staffed(rules: SiteRules) -> bool:
    return rules.moves_at_once or _delays_drivers(rules)


def _hours(hours: DailyHours | None) -> tuple[int, int]:
    return (hours.start, hours.length) if hours and hours.length < DAY else (0, 0)


def pack_staff(numbers: Numbering, memory: Memory) -> None:
    scenario = numbers.scenario
    rules = scenario.rules
    record = memory.record["staff"]
    record["matters"] = _is_staffed(rules)
    record["has_delays"] = _delays_drivers(rules)
    record["own_crews"] = rules.own_crews
    for number in range(rules.drivers):
        driver = rules.driver(number + 1)
        record["duties"][number] = (_hours(driver.shift), _hours(driver.rest))
    if rules.walking:
        walks = [scenario.walk_time(origin, target) for origin in numbers.tracks for target in numbers.tracks]
        memory.table(record["walks"], len(walks))["value"] = walks


def pack_track_terms(numbers: Numbering, memory: Memory) -> None:
    scenario = numbers.scenario
    tracks = scenario.yard.tracks.values()
    for track, record in zip(tracks, memory.record["tracks"], strict=False):
        record["longest_wait"] = NEVER if track.longest_wait is None else track.longest_wait
        record["waiting_price"] = 0 if track.parking else scenario.rules.waiting_price / 3600
        record["limits_waiting"] = track.longest_wait is not None or record["waiting_price"] > 0
        record["is_choosy"] = bool(track.only_for or track.barred_to)
        record["stop_price"] = scenario.yard.stop_price(track.name)
    admitted = [scenario.admits(track, subtype) for subtype in scenario.fleet for track in numbers.tracks]
    memory.table(memory.record["admissions"], len(admitted))["value"] = admitted


def pack_rules(numbers: Numbering, memory: Memory, against: Disturbances | None) -> None:
    scenario = numbers.scenario
    rules = scenario.rules
    timetable = scenario.timetable
    has_hindrances = bool(timetable.closures or _lacks_wires_somewhere(scenario) or rules.chain_reversals)
    follows_links = bool(has_hindrances or rules.remembers_switches or rules.repositioning_price)
    follows_paths = follows_links or rules.moves_at_once
    has_prices = bool(rules.night_move_price or (rules.screens and rules.open_screen_price))
    record = memory.record["rules"]
    record["extended"] = follows_paths or _is_staffed(rules) or has_prices or against is not None
    record["has_hindrances"] = has_hindrances
    record["follows_links"] = follows_links
    record["follows_units"] = bool(rules.repositioning_price) or against is not None
    record["has_prices"] = has_prices
    record["follows_paths"] = follows_paths
    record["chain_reversals"] = rules.chain_reversals
    record["drivers"] = rules.drivers
    record["moves_at_once"] = rules.moves_at_once
    record["horizon"] = timetable.end
    record["throw_time"] = NONE if rules.throw_time is None else rules.throw_time
    record["quiet_from"] = rules.quiet_from
    record["quiet_length"] = (rules.quiet_until - rules.quiet_from) % DAY
    record["day_start"] = timetable.start
    record["day_end"] = max([timetable.end, *map(timetable.time_of, timetable.incoming + timetable.outgoing)])
    record["overtime_price"] = FORBIDDEN if rules.overtime_price is None else rules.overtime_price / 60
    record["repositioning_price"] = rules.repositioning_price
    record["night_move_price"] = rules.night_move_price
    record["open_screen_price"] = rules.open_screen_price / 3600 if rules.screens else 0
    if against:
        record["risk_price"] = _RISK_PRICE
        record["stress_delay"] = _BAD_DAY * against.mean_delay if against.late_share else 0
        record["stress_overrun"] = _BAD_DAY * against.mean_overrun
    for name, track in zip(numbers.tracks, memory.record["tracks"], strict=False):
        track["electrified"] = scenario.yard.tracks[name].electrified
        track["is_screen"] = name in rules.screens
    for name, unit in zip(numbers.units, memory.record["units"], strict=False):
        unit["needs_wires"] = scenario.needs_overhead_line([name])
    if follows_paths:
        _pack_paths(numbers, memory)
        _pack_closures(numbers, memory)
