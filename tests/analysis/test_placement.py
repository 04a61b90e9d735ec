from itertools import combinations, pairwise, product

from hypothesis import example, given
from hypothesis import strategies as st

from tests.support.properties import examples
from tusp_core.analysis.placement import (
    Piece,
    Row,
    bodies_on_too_long_chains,
    fits,
    place,
    repositioning_moments,
    trains_to_move,
)


def rows_of(events, lengths):
    """An event is a train and the side it comes in by, or a train that leaves."""
    present = []
    rows = []
    for train, side in events:
        if side is None:
            present.remove(train)
        else:
            present.insert(0 if side == "A" else len(present), train)
        pieces = [Piece(each, lengths[each]) for each in present]
        rows.append(Row(pieces, None if side is None else train))
    return rows


def rows_for(comers, room):
    """Each is a length, the side that it comes in by, and the side by which others leave until it fits."""
    present = []
    events = []
    lengths = [length for length, _, _ in comers]
    for train, (length, side, leaving_side) in enumerate(comers):
        while sum(lengths[each] for each in present) + length > room:
            events.append((present.pop(0 if leaving_side == "A" else -1), None))
        present.insert(0 if side == "A" else len(present), train)
        events.append((train, side))
    return rows_of(events, lengths)


def comers(count):
    sides = st.sampled_from("AB")
    return st.lists(st.tuples(st.integers(1, 3), sides, sides), min_size=count, max_size=count)


# Trains come in by A and leave by B, so that each has to move up for the next.
QUEUE = [(2, "A", "B")] * 9


def test_figure_6_2():
    """Chains (t1, t2) and (t1, t3, t5) fit on a track of 3; (t4, t3, t5) does not, until t3 is moved."""
    events = [(1, "A"), (2, "B"), (2, None), (3, "B"), (1, None), (4, "A"), (4, None), (5, "B")]
    rows = rows_of(events, {1: 1, 2: 2, 3: 1, 4: 2, 5: 1})
    assert bodies_on_too_long_chains(rows, 3) == {4, 3, 5}
    assert repositioning_moments(rows, 3) == [7]
    assert place(rows, 3)[3:] == [[(0, 1), (2, 1)], [(2, 1)], [(0, 2), (2, 1)], [(2, 1)], [(0, 1), (1, 1)]]


def test_a_queue_has_to_move_up_again_and_again():
    assert not fits(rows_for(QUEUE[:6], 4), 4)
    assert len(repositioning_moments(rows_for(QUEUE, 5), 5)) == 7


@examples(150)
@given(comers(6))
@example(QUEUE[:6])
@example([(1, "A", "A")] * 6)
def test_equation_6_1_agrees_with_trying_every_position(trains):
    rows = rows_for(trains, 4)
    neighbours = [pair for row in rows for pair in pairwise(row.pieces)]
    placements = product(*(range(5 - length) for length, _, _ in trains))
    possible = any(all(at[near.body] + near.length <= at[far.body] for near, far in neighbours) for at in placements)
    assert fits(rows, 4) == possible


def times_moved(rows, room):
    spots = [
        {piece.body: spot for piece, spot in zip(row.pieces, placed, strict=True)}
        for row, placed in zip(rows, place(rows, room), strict=True)
    ]
    return sum(
        before[body] != after[body] for before, after in pairwise(spots) for body in before.keys() & after.keys()
    )


@examples(60)
@given(comers(9))
@example(QUEUE)
def test_equation_6_2_agrees_with_trying_every_set_of_moments(trains):
    rows = rows_for(trains, 5)
    movable = bodies_on_too_long_chains(rows, 5)

    def works(moments):
        return all(fits(rows[start:end], 5) for start, end in pairwise((0, *moments, len(rows))))

    def cost(moments):
        return sum(trains_to_move(rows[moment], movable) for moment in moments)

    arrivals = [index for index, row in enumerate(rows) if index and row.newcomer is not None]
    options = (moments for size in range(len(arrivals) + 1) for moments in combinations(arrivals, size))
    fewest = min(cost(moments) for moments in options if works(moments))
    found = repositioning_moments(rows, 5)
    assert works(found)
    assert cost(found) == fewest
    assert times_moved(rows, 5) <= fewest
