"""A driver who does just what the sheet says never runs into another train."""

import re
from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.gui.frozen import BINCKHORST, EXAMPLE, OVERLOADED
from tests.support.move_ups import EAST, needing_room
from tests.support.properties import examples
from tests.support.sites import arrival, day, departure, unit
from tusp_core import check_plan, read_project
from tusp_core.analysis.instructions import Instructions
from tusp_core.analysis.positions import Positions
from tusp_core.model import End, Move, Plan, Step

STOPPING = re.compile(r"(?:draw right up to|stop (\d+) m short of) ([^.]+)\.$")
ROUNDING = 3  # metres


def assert_safe_stops(report):
    positions = Positions(report)
    instructions = Instructions(report, positions)
    for move in report.plan.moves:
        entry = move.path[-1].enter
        if move.departure or entry is None:
            continue
        words = instructions.of(move)
        gap, mark = STOPPING.search(words).groups(default="0")
        room = report.scenario.yard.tracks[move.destination].length
        way_in = {}  # by the unit that the driver sees of each train: the metres from the entry to it
        for stand in positions.at(move.destination, move.end - 0.5):
            if entry is End.A:
                way_in[stand.units[0]] = stand.offset
            else:
                way_in[stand.units[-1]] = room - stand.offset - stand.length
        if way_in:
            assert mark == min(way_in, key=way_in.get), words
        else:
            assert mark in ("the far end", "the buffer stop"), words
        assert way_in.get(mark, room) - int(gap) >= report.scenario.length(move.units) - ROUNDING, words


def through_road(events):
    """Each is whether a train comes, the end that is used, and the pause before it. The road holds two trains."""
    outside = {End.A: "G", End.B: "H"}
    present, trains, moves, time = [], [], [], 1000
    for number, (comes, end, pause) in enumerate(events):
        name = str(number)
        time += pause
        if not present or (comes and len(present) < 2):
            train = arrival(name, time, unit(name))
            path = (Step(outside[end], None, end.other), Step("1", end))
            moves.append(Move(time, time + 150, (name,), path, arrival=name))
            present.insert(0 if end is End.A else len(present), name)
        else:
            train = departure(name, time + 150, "S-3")
            path = (Step("1", None, end), Step(outside[end], end.other))
            moves.append(Move(time, time + 150, (present.pop(0 if end is End.A else -1),), path, departure=name))
        trains.append(replace(train, gateway=EAST) if end is End.B else train)
        time += 150
    trains += [departure(f"last {name}", time + 3600, "S-3") for name in present]
    return check_plan(day(needing_room().scenario.yard, *trains), Plan(tuple(moves)))


ONE_LEAVES_AS_THE_OTHER_STOPS = [(True, End.A, 0), (True, End.B, 600), (False, End.A, 0)]


def test_a_train_that_sets_off_as_another_stops_is_still_in_its_way():
    report = through_road(ONE_LEAVES_AS_THE_OTHER_STOPS)
    words = Instructions(report, Positions(report)).of(report.plan.moves[1])
    assert words == "Arrival 1. On 1, draw right up to 0."


@examples(100)
@given(st.lists(st.tuples(st.booleans(), st.sampled_from(End), st.sampled_from([0, 600])), min_size=2, max_size=10))
@example(ONE_LEAVES_AS_THE_OTHER_STOPS)
def test_no_stop_on_a_through_road_is_on_or_beyond_another_train(events):
    assert_safe_stops(through_road(events))


@pytest.mark.parametrize("path", [BINCKHORST, EXAMPLE, OVERLOADED], ids=lambda path: path.stem)
def test_no_stop_of_a_solved_plan_is_on_or_beyond_another_train(path):
    project = read_project(path)
    assert_safe_stops(check_plan(project.scenario, project.plan))
