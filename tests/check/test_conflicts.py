"""One small case for each rule, with the sentence that a planner gets."""

from dataclasses import replace

import pytest

from tests.support.sites import arrival, balloon, day, departure, ladder, unit
from tusp_core import Combine, MatchPin, Move, ParkPin, Plan, Service, Split, Step, check_plan
from tusp_core import ConflictKind as Kind
from tusp_core.model import End, Facility, Period, Position, RemainingTrain, StandingTrain

A, B = End.A, End.B


def comes(name, time, track, *units):
    return Move(time, time + 180, units, (Step("G", None, B), Step(track, A)), arrival=name)


def goes(name, time, track, *units):
    return Move(time - 180, time, units, (Step(track, None, A), Step("G", B)), departure=name)


def faults(scenario, *activities, pins=()):
    return [(conflict.kind, conflict.message) for conflict in check_plan(scenario, Plan(activities), pins).conflicts]


def kinds(scenario, *activities, **options):
    return [kind for kind, _ in faults(scenario, *activities, **options)]


def two_trains(yard, **tasks):
    trains = arrival("a", 1000, unit("1", **tasks)), arrival("b", 2000, unit("2", **tasks))
    return day(yard, *trains, departure("c", 20_520, "S-3"), departure("d", 22_000, "S-3"))


BOTH_IN = (comes("a", 1000, "1", "1"), comes("b", 2000, "1", "2"))
BOTH_OUT = (goes("c", 20_520, "1", "2"), goes("d", 22_000, "1", "1"))


def test_table_3_4_is_valid(example):
    report = check_plan(example.scenario, example.plan)
    assert report.valid
    assert report.matching == {"2": ("201", 0), "3": ("202", 0), "1": ("202", 1)}
    assert report.trains_on("1", 49_000) == (("3", "1"),)


def test_every_move_of_table_3_4_needs_all_of_its_time(example):
    for move in example.plan.moves:
        hurried = [replace(move, start=move.start + 1) if each is move else each for each in example.plan.activities]
        assert Kind.DURATION in kinds(example.scenario, *hurried)


def test_last_in_is_first_out():
    assert faults(two_trains(ladder(200)), *BOTH_IN, *BOTH_OUT) == []
    report = check_plan(
        two_trains(ladder(200)), Plan((*BOTH_IN, goes("c", 20_520, "1", "1"), goes("d", 22_000, "1", "2")))
    )
    (conflict,) = report.conflicts
    assert conflict.message == "1 cannot leave track 1 at 05:39: 2 stands in front of it."
    assert (conflict.kind, conflict.time, conflict.track) == (Kind.CROSSING, 20_340, "1")
    assert (conflict.units, conflict.others) == (("1",), ("2",))


def test_a_track_holds_its_length_exactly_and_no_more():
    assert faults(two_trains(ladder(120)), *BOTH_IN, *BOTH_OUT) == []
    assert faults(two_trains(ladder(119.9)), *BOTH_IN, *BOTH_OUT) == [
        (Kind.TRACK_LENGTH, "Track 1 is over-full at 00:36:20: with 2 it holds 120 m of trains on 119.9 m.")
    ]


def test_every_conflict_is_reported_and_not_only_the_first():
    late = replace(BOTH_OUT[1], start=21_900, end=22_080)
    found = kinds(two_trains(ladder(100), cleaning=600), *BOTH_IN, BOTH_OUT[0], late)
    assert sorted(found) == sorted([Kind.TRACK_LENGTH, Kind.UNDONE_TASK, Kind.UNDONE_TASK, Kind.DEPARTURE_TIME])


def test_changing_ends_takes_the_reversal_time():
    for leaves, expected in ((1540, []), (1539, [Kind.CHANGING_ENDS])):
        scenario = day(ladder(200), arrival("a", 1000, unit("1")), departure("c", leaves, "S-3"))
        assert kinds(scenario, comes("a", 1000, "1", "1"), goes("c", leaves, "1", "1")) == expected


def test_a_loop_mirrors_the_train():
    scenario = day(balloon(), arrival("a", 1000, unit("1"), unit("2", "S-4")), departure("c", 9000, "S-4", "S-3"))
    onward = Move(8850, 9000, ("1", "2"), (Step("L", None, B), Step("G", B)), departure="c")
    assert faults(scenario, comes("a", 1000, "L", "1", "2"), onward) == []
    assert kinds(scenario, comes("a", 1000, "L", "1", "2"), goes("c", 9000, "L", "1", "2")) == [Kind.COMPOSITION]


@pytest.mark.parametrize(
    ("second_start", "details", "words"),
    [
        (3000, {}, "takes 1 train at a time and is busy with 1"),
        (3600, {"hours": (Period(0, 4000),)}, "only open 00:00 to 01:06:40"),
        (3600, {}, None),
        (3000, {"capacity": 2}, None),
    ],
)
def test_facility_capacity_and_hours(second_start, details, words):
    yard = ladder(200, facilities=[Facility("p", "Platform", ("1",), ("cleaning",), **details)])
    work = [
        Service(start, start + 600, (name,), "1", "cleaning", "p") for name, start in (("1", 3000), ("2", second_start))
    ]
    found = faults(two_trains(yard, cleaning=600), *BOTH_IN, *work, *BOTH_OUT)
    assert [(kind, words in message) for kind, message in found] == ([(Kind.SERVICE, True)] if words else [])


def test_only_one_type_combines():
    scenario = day(
        ladder(300),
        arrival("a", 1000, unit("1")),
        arrival("b", 2000, unit("2", "V-4")),
        departure("c", 9000, "V-4", "S-3"),
    )
    combine = Combine(3000, 3180, ("2", "1"), "1", (("2",), ("1",)))
    assert kinds(scenario, *BOTH_IN, combine, goes("c", 9000, "1", "2", "1")) == [Kind.COUPLING]


def test_a_part_of_a_train_cannot_leave_without_a_split():
    scenario = day(ladder(300), arrival("a", 1000, unit("2"), unit("1")), *two_trains(ladder(300)).timetable.departures)
    moves = (comes("a", 1000, "1", "2", "1"), *BOTH_OUT)
    assert kinds(scenario, *moves) == [Kind.MISPLACED]
    assert kinds(scenario, *moves, Split(1180, 1300, ("2", "1"), "1", (("2",), ("1",)))) == []
    assert kinds(scenario, *moves, Split(1179, 1300, ("2", "1"), "1", (("2",), ("1",)))) == [Kind.OVERLAP]


def test_unknown_names_are_conflicts_and_not_crashes():
    found = faults(two_trains(ladder(200)), comes("a", 1000, "nowhere", "ghost"))
    assert found[0] == (
        Kind.UNKNOWN_NAME,
        "The move of ghost at 00:16:40 names unknown unit ghost and unknown track nowhere.",
    )


def test_a_train_may_stand_on_a_gateway_only_where_parking_is_allowed():
    stays = Move(1000, 1000, ("1",), (Step("G"),), arrival="a"), Move(5000, 5000, ("1",), (Step("G"),), departure="c")
    trains = arrival("a", 1000, unit("1")), departure("c", 5000, "S-3")
    assert kinds(day(ladder(200, gateway_parking=True), *trains), *stays) == []
    assert Kind.ROUTE in kinds(day(ladder(200), *trains), *stays)


def test_an_arrival_cannot_pass_a_train_on_its_gateway():
    stays = (
        Move(1000, 1000, ("1",), (Step("G"),), arrival="a"),
        Move(20_520, 20_520, ("1",), (Step("G"),), departure="c"),
    )
    scenario = two_trains(ladder(200, gateway_parking=True))
    assert kinds(scenario, *stays, BOTH_IN[1], goes("d", 22_000, "1", "2")) == [Kind.CROSSING]


def test_a_train_longer_than_its_gateway_is_only_a_warning():
    units = [unit(str(number), "V-4") for number in range(4)]
    scenario = day(ladder(400), arrival("a", 1000, *units), departure("c", 9000, *["V-4"] * 4))
    report = check_plan(scenario, Plan((comes("a", 1000, "1", *"0123"), goes("c", 9000, "1", *"0123"))))
    assert report.valid
    assert report.warnings == ("2 trains of up to 400 m are longer than gateway G (300 m): arrival a and departure c.",)


def test_trains_that_remain_stand_on_their_track_in_their_order():
    standing = [StandingTrain("s", "1", (unit("1"),)), StandingTrain("t", "1", (unit("2", "S-4"),))]

    def remaining(track, *ranks):
        return [
            RemainingTrain(name, track, (Position(name),), rank)
            for name, rank in zip(("S-3", "S-4"), ranks, strict=True)
        ]

    for wanted, expected in (
        (remaining("1", 0, 1), set()),
        (remaining("1", None, None), set()),
        (remaining("1", 1, 0), {Kind.COMPOSITION}),
        (remaining("2", 0, 1), {Kind.MISSING}),
    ):
        assert set(kinds(day(ladder(200, 200), standing=standing, remaining=wanted))) == expected


@pytest.mark.parametrize(
    ("pin", "words"),
    [
        (MatchPin("2", "c", 0), None),
        (ParkPin("1", "1", 1180, 21_820), None),
        (MatchPin("1", "c"), "is in departure d"),
        (ParkPin("1", "1", 1179, 5000), "gets there 1 s late"),
        (ParkPin("1", "1", 2000, 21_821), "leaves 1 s early"),
        (ParkPin("1", "2", 2000, 3000), "never stands there"),
    ],
)
def test_pins(pin, words):
    found = faults(two_trains(ladder(200, 200)), *BOTH_IN, *BOTH_OUT, pins=[pin])
    assert [(kind, words in message) for kind, message in found] == ([(Kind.PIN, True)] if words else [])
