"""What a study takes for granted, in a planner's words."""

from tusp_core.capacity.study import Case, Study
from tusp_core.capacity.traffic import THESIS_TRAFFIC, Traffic
from tusp_core.model.words import capitalised, clock, counted, duration, listing, metres

_TRAIN_SIZES = ("single units", "pairs")


def _fleet(traffic: Traffic) -> str:
    total = sum(kind.share for kind in traffic.fleet)
    kinds = [kind for kind in traffic.fleet if kind.share]
    if len(kinds) == 1:
        return f"All units are {kinds[0].subtype.name} ({metres(kinds[0].subtype.length)})."
    shares = (f"{kind.share / total:.0%} are {kind.subtype.name} ({metres(kind.subtype.length)})" for kind in kinds)
    return f"Of the units, {listing(shares)}."


def _trains(traffic: Traffic) -> str:
    total = sum(traffic.train_sizes)
    shares = {
        _TRAIN_SIZES[index] if index < len(_TRAIN_SIZES) else f"sets of {index + 1} units": share / total
        for index, share in enumerate(traffic.train_sizes)
        if share
    }
    if len(shares) == 1:
        sizes = f"All trains are {listing(shares)}"
    else:
        sizes = f"Of the trains, {listing(f'{share:.0%} are {name}' for name, share in shares.items())}"
    spacing = f", and they are at least {duration(traffic.headway)} apart" if traffic.headway else ""
    return f"{sizes}. None is longer than {metres(traffic.longest_train)}{spacing}."


def _between(first: int, last: int) -> str:
    start, end = (clock(time, seconds=False, day=False) for time in (first, last))
    return f"at {start}" if first == last else f"between {start} and {end}"


def _times(traffic: Traffic) -> str:
    total = sum(shift.share for shift in traffic.shifts)
    sentences = []
    for shift in traffic.shifts:
        who = "Units" if shift.share == total else f"{shift.share / total:.0%} of the units"
        arrive = _between(shift.first_arrival, shift.last_arrival)
        if shift.share:
            sentences.append(
                f"{who} arrive {arrive} and leave {_between(shift.first_departure, shift.last_departure)}."
            )
    return " ".join([*sentences, "A period that is too crowded runs on for longer."])


def _work(traffic: Traffic, case: Case) -> str:
    total = sum(kind.share for kind in traffic.fleet)
    work: dict[str, list[tuple[float, int]]] = {}
    for kind in traffic.fleet if case.tasks else ():
        for task in kind.tasks:
            if kind.share * task.chance:
                work.setdefault(task.name, []).append((kind.share * task.chance / total, task.duration))
    offered = {task for facility in case.yard.facilities for task in facility.tasks}
    needs = []
    for name, cases in work.items():
        share = sum(part for part, _ in cases)
        minutes = sum(part * seconds for part, seconds in cases) / share / 60
        if name in offered:
            needs.append(f"{share:.0%} need {name} (about {minutes:.0f} min)")
    words = f"Of the units, {listing(needs)}." if needs else "The units are only parked, and need no service."
    if missing := [name for name in work if name not in offered]:
        words += f" Left out, because the site has no facility for it: {listing(missing)}."
    return words


def _site(traffic: Traffic, case: Case) -> str:
    main = case.gateways[0].track
    is_one_way = len(case.gateways) == 1 or traffic.main_gateway_share == 1
    share = "all trains use" if is_one_way else f"{traffic.main_gateway_share:.0%} of the trains use"
    drivers = counted(case.rules.drivers, "shunting driver")
    return f"The site has {drivers}, and {share} {main}. It starts and ends empty, with no track closed."


def assumptions(study: Study) -> list[str]:
    traffic = study.traffic
    preset = "The traffic is the preset for a Dutch service site, and not this site's own."
    origin = preset if traffic == THESIS_TRAFFIC else traffic.origin
    case = study.cases[0]
    lines = [origin, _fleet(traffic), _work(traffic, case), _trains(traffic), _times(traffic), _site(traffic, case)]
    return [capitalised(line) for line in lines if line]
