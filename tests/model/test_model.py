from dataclasses import replace

import pytest

from tests.support.sites import arrival, balloon, day, departure, ladder, track, unit
from tusp_core.model import End, InputError, Part, PartKind, TrackEnd, Yard
from tusp_core.model.words import clock, duration, listing


def switches(yard, origin, target):
    link = yard.links[TrackEnd(origin[:-1], End(origin[-1]))].get(TrackEnd(target[:-1], End(target[-1])))
    return link and link.switches


def test_links_count_switches_and_english_switches_twice(binckhorst):
    yard = binckhorst.scenario.yard
    assert switches(yard, "906aB", "52A") == 2
    assert switches(yard, "56B", "61A") == 4
    assert switches(yard, "52B", "53B") is None


def test_a_crossing_joins_only_opposite_legs():
    tracks = [track(name, f"end {name}", "x") for name in "ab"] + [track(name, "x", f"end {name}") for name in "cd"]
    stops = [Part(f"end {name}", PartKind.BUFFER_STOP, "", (name,)) for name in "abcd"]
    yard = Yard((*tracks, *stops, Part("x", PartKind.CROSSING, "", ("a", "b"), ("c", "d"))))
    assert list(yard.links[TrackEnd("a", End.B)]) == [TrackEnd("d", End.A)]
    assert list(yard.links[TrackEnd("c", End.A)]) == [TrackEnd("b", End.B)]


def test_a_balloon_loop_is_entered_by_either_end():
    assert set(balloon().links[TrackEnd("G", End.B)]) == {TrackEnd("L", End.A), TrackEnd("L", End.B)}


def test_reversal_time_is_the_base_plus_the_carriages(example):
    assert example.scenario.reversal_time(["3", "1"]) == 450


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Yard(ladder(200, 200).parts[:-1]), "does not exist"),
        (lambda: Yard((*ladder(200).parts, track("9", "G", "1"))), "but not the reverse"),
        (lambda: track("1", "a", "b", length=-1), "impossible length"),
        (lambda: Part("s", PartKind.SWITCH, "", ("a", "b"), ("c", "d")), "it takes 1 and 2"),
        (lambda: day(ladder(200), arrival("a", 0, unit("1")), arrival("b", 9, unit("1"))), "unit 1 occurs 2 times"),
        (lambda: day(ladder(200), arrival("a", 0, unit("1", "X-9"))), "the fleet does not list"),
        (lambda: day(ladder(200), departure("d", 0, ("S-3", "7"))), "unit 7, which never arrives"),
        (lambda: arrival("a", -5, unit("1")), "times count from 00:00"),
        (lambda: replace(arrival("a", 5, unit("1")), units=()), "has no units"),
    ],
)
def test_bad_data_is_refused_on_construction(build, words):
    with pytest.raises(InputError, match=words):
        build()


def test_words():
    assert [clock(20_520), clock(106_920), clock(43_350)] == ["05:42", "05:42+1", "12:02:30"]
    assert [duration(0), duration(270), duration(7500)] == ["0 s", "4 min 30 s", "2 h 5 min"]
    assert [listing("a"), listing("abc")] == ["a", "a, b and c"]
