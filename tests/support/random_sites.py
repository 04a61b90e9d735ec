"""Random yards and days, as Robust-Rail files, so that the referee can read them too."""

import json
import random

from hypothesis import strategies as st

from tusp_core import read_robust_rail

SEEDS = st.integers(0, 2**32)

TYPES = [
    {"typePrefix": prefix, "carriages": carriages, "length": length, "combineDuration": 180, "splitDuration": 120}
    | {"backNormTime": base, "backAdditionTime": 20}
    for prefix, carriages, length, base in (("S", 3, 60.5, 120), ("S", 4, 80.25, 150), ("V", 4, 100.0, 240))
]


class LocationBuilder:
    """Grows a yard from its open ends. Parts face either way at random, and joins close loops and wyes."""

    def __init__(self, rng):
        self.rng, self.parts, self.open = rng, [], []

    def add(self, kind, legs, length=0, **flags):
        part = {"id": len(self.parts), "type": kind, "name": f"{kind[0]}{len(self.parts)}", "length": length}
        part |= {"aSide": [], "bSide": [], "parkingAllowed": False, "sawMovementAllowed": False} | flags
        self.parts.append(part)
        sides = self.rng.sample(["aSide", "bSide"], 2)
        return part, [(part, side) for side, count in zip(sides, legs, strict=True) for _ in range(count)]

    def touch(self, first, second):
        for (part, side), (other, _) in ((first, second), (second, first)):
            part[side].append(other["id"])

    def join(self, first, second, length=0):
        _, ends = self.add("RailRoad", (1, 1), length)
        self.touch(first, ends[0])
        self.touch(ends[1], second)

    def take(self):
        return self.open.pop(self.rng.randrange(len(self.open)))

    def grow(self, kind, legs, **details):
        part, ends = self.add(kind, legs, **details)
        self.join(self.take(), ends[0])
        self.open += ends[1:]
        return part

    def track(self):
        flags = {"parkingAllowed": self.rng.random() < 0.9, "sawMovementAllowed": self.rng.random() < 0.85}
        return self.grow("RailRoad", (1, 1), length=self.rng.choice([110, 170, 250, 400]), **flags)


def random_location(rng, tracks):
    builder = LocationBuilder(rng)
    _, outside = builder.add("Bumper", (1, 0))
    _, gateway_ends = builder.add("RailRoad", (1, 1), length=300)
    builder.touch(outside[0], gateway_ends[0])
    builder.open.append(gateway_ends[1])
    made = []
    while len(made) < tracks:
        kind, legs = rng.choices([("Switch", (1, 2)), ("EnglishSwitch", (2, 2)), ("Intersection", (2, 2))], [8, 1, 1])[
            0
        ]
        builder.grow(kind, legs)
        made.append(builder.track())
        if len(builder.open) > 3 and rng.random() < 0.4:
            builder.join(builder.take(), builder.take(), length=40)  # the referee cannot leave a circle of switches
    while builder.open:
        builder.touch(builder.take(), builder.add("Bumper", (1, 0))[1][0])
    facilities = [
        {"id": 9000, "type": "Platform", "relatedTrackParts": [part["id"] for part in rng.sample(made, 2)]}
        | {"taskTypes": [{"other": "cleaning"}], "simultaneousUsageCount": rng.choice([1, 2])}
        | ({"timeWindow": {"start": 4000, "end": 60_000}} if rng.random() < 0.3 else {}),
        {"id": 9001, "type": "Crew", "relatedTrackParts": [part["id"] for part in made]}
        | {"taskTypes": [{"other": "check"}], "simultaneousUsageCount": rng.choice([1, 5])},
    ]
    times = {"movementTrackCoefficient": 60, "movementSwitchCoefficient": rng.choice([0, 30])}
    return {"schemaVersion": 1, "trackParts": builder.parts, "facilities": facilities, **times}


def _trains(rng, units):
    trains = []
    for unit in rng.sample(units, len(units)):
        if trains and len(trains[-1]) < 2 and trains[-1][0]["typePrefix"] == unit["typePrefix"] and rng.random() < 0.7:
            trains[-1].append(unit)
        else:
            trains.append([unit])
    return trains


def random_scenario(rng, count, *, tasks=True):
    units = []
    for number in range(count):
        kind = rng.choice(TYPES)
        work = [
            {"type": {"other": name}, "duration": 900} for name in ("cleaning", "check") if tasks and rng.random() < 0.5
        ]
        units.append(
            {"id": number + 1, "typePrefix": kind["typePrefix"], "carriages": kind["carriages"], "tasks": work}
        )
    arrivals = [
        {
            "id": f"in{index}",
            "entryTrackPart": 0,
            "firstParkingTrackPart": 1,
            "arrival": 2400 * (index + 1),
            "members": train,
        }
        for index, train in enumerate(_trains(rng, units))
    ]
    departures = [
        {"displayName": f"out{index}", "leaveTrackPart": 0, "lastParkingTrackPart": 1}
        | {"departure": 2400 * (count + 6 + index)}
        | {"trainUnits": [unit | {"id": unit["id"] if rng.random() < 0.2 else None} for unit in train]}
        for index, train in enumerate(_trains(rng, units))
    ]
    return {"schemaVersion": 1, "trainUnitTypes": TYPES, "in": arrivals, "out": departures}


def load(folder, location, scenario):
    for name, content in (("location.json", location), ("scenario.json", scenario)):
        (folder / name).write_text(json.dumps(content))
    return read_robust_rail(folder / "location.json", folder / "scenario.json")


def random_site(folder, seed, tracks=6, units=4, **options):
    """The location file, the scenario file, and the scenario that they give."""
    rng = random.Random(seed)
    location, scenario = random_location(rng, tracks), random_scenario(rng, units, **options)
    return location, scenario, load(folder, location, scenario)


def overloaded_site(folder, seed, tracks=4, units=6):
    """Like `random_site`, with trains that crowd each other, leave before others come, or are not asked for."""
    rng = random.Random(seed)
    location = random_location(rng, tracks)
    scenario = random_scenario(rng, units)
    span = rng.choice([1500, 6000, 20_000])
    for train in scenario["in"]:
        train["arrival"] = 1000 + rng.randrange(span)
    for train in scenario["out"]:
        train["departure"] = 1000 + span // 2 + rng.randrange(span)
    if rng.random() < 0.3:
        scenario["out"].pop()
    if scenario["out"] and rng.random() < 0.3:
        wanted = {"typePrefix": "S", "carriages": 3, "id": None}
        scenario["out"].append(scenario["out"][0] | {"displayName": "extra", "trainUnits": [wanted]})
    return location, scenario, load(folder, location, scenario)
