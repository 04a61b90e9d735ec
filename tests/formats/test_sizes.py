"""A sheet's lengths and carriages describe the subtypes that the fleet lacks."""

import pytest

from tests.support.sheets import DEPOT, MEMORY, cells_of
from tusp_core.formats.spreadsheet.grid import Page, rectangular
from tusp_core.formats.spreadsheet.reader import Options, read_timetable
from tusp_core.model.memory import WordKind


def read(*rows, formation="Class"):
    lines = [f"5A{number}0 | 2{number}:00 | 0{number + 4}:00 | {row}" for number, row in enumerate(rows)]
    text = "\n".join([f"Train | Arr | Dep | {formation} | Cars | Length", *lines])
    return read_timetable([Page("", rectangular(cells_of(text)))], DEPOT, MEMORY, Options())


@pytest.mark.parametrize("length", ["120.56", "120,56 m", "120.560", "120,560 m"])
@pytest.mark.parametrize("first_row", ["701/5 | |", "701/5 | | -", "2 x 701/5 | 10 | 241.12"])
def test_a_length_on_any_row_of_one_unit_adds_the_subtype(first_row, length):
    added = read(first_row, f"701/5 | 5 | {length}").scenario.subtypes["701-5"]
    assert (added.carriages, added.length) == (5, 120.56)


def test_a_length_that_is_no_number_is_blamed_on_its_own_cell():
    assert 'row 2, column F (Length): "long" is not a number' in map(str, read("701/5 | 5 | long").problems)


def test_a_row_of_several_units_only_suggests_a_size():
    reading = read("2 x Aventra | 10 | 241")
    assert reading.scenario is None
    source = "The length is that in cell F2, divided among 2 units."
    assert reading.sizes.likely_length(WordKind.SUBTYPE, "Aventra") == (120.5, source)
    assert reading.sizes.likely_carriages(WordKind.SUBTYPE, "Aventra") == 5


def test_units_that_may_differ_suggest_nothing():
    assert read("Aventra + 450/4 | 9 | 202").sizes.likely_length(WordKind.SUBTYPE, "Aventra") is None
    sizes = read("701001 + 450011 | 9 | 202", "702001 | 5 | 120", formation="Units").sizes
    assert sizes.likely_length(WordKind.UNIT, "701001") is None
    assert sizes.likely_length(WordKind.UNIT, "702001")[0] == 120
