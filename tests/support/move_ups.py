"""A day on which unit 2 has to be moved up on track 1, after unit 1 has left and before unit 3 comes."""

from dataclasses import replace

from tests.support.sites import arrival, day, departure, track, unit
from tusp_core.model import End, Gateway, Move, Part, PartKind, Plan, Project, SiteRules, Step, Yard

EAST = Gateway("H", End.A)


def needing_room(third_arrives=5000, walks=(), facilities=(), cleaning=0, **rules):
    parts = (
        Part("west", PartKind.MAIN_LINE, "", (), ("G",)),
        track("G", "west", "1", 300.0, False, False),
        track("1", "G", "H", 165.0),
        track("H", "1", "east", 300.0, False, False),
        Part("east", PartKind.MAIN_LINE, "", ("H",), ()),
    )
    second = unit("2", cleaning=cleaning) if cleaning else unit("2")
    trains = [arrival("a", 1000, unit("1", "V-4")), arrival("b", 2000, second)]
    trains.append(arrival("c", third_arrives, unit("3", "S-4")))
    moves = [
        Move(train.time, train.time + 150, (train.units[0].id,), (Step("G", None, End.B), Step("1", End.A)), train.id)
        for train in trains
    ]
    for name, time, kind, leaver in (("d", 4000, "V-4", "1"), ("e", 8000, "S-3", "2"), ("f", 9000, "S-4", "3")):
        trains.append(replace(departure(name, time, kind), gateway=EAST))
        moves.append(Move(time - 150, time, (leaver,), (Step("1", None, End.B), Step("H", End.A)), departure=name))
    scenario = replace(day(Yard(parts, facilities, walks=walks), *trains), rules=SiteRules(**rules))
    return Project("Through road", scenario, plan=Plan(tuple(replace(move, driver=1) for move in moves)))
