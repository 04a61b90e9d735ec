import random
from itertools import combinations, pairwise, product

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
    present, rows = [], []
    for train, side in events:
        present = (
            [each for each in present if each != train]
            if side is None
            else [train, *present]
            if side == "A"
            else [*present, train]
        )
        rows.append(Row([Piece(each, lengths[each]) for each in present], None if side is None else train))
    return rows


def random_rows(rng, room, count):
    lengths, present, events = {}, [], []
    while len(lengths) < count:
        length, side = rng.randint(1, 3), rng.choice("AB")
        if sum(map(lengths.get, present)) + length <= room:
            lengths[train := len(lengths)] = length
            present.insert(0 if side == "A" else len(present), train)
            events.append((train, side))
        else:
            events.append((present.pop(0 if side == "A" else -1), None))
    return rows_of(events, lengths), lengths


def test_figure_6_2():
    """Chains (t1, t2) and (t1, t3, t5) fit on a track of 3; (t4, t3, t5) does not, until t3 is moved."""
    events = [(1, "A"), (2, "B"), (2, None), (3, "B"), (1, None), (4, "A"), (4, None), (5, "B")]
    rows = rows_of(events, {1: 1, 2: 2, 3: 1, 4: 2, 5: 1})
    assert bodies_on_too_long_chains(rows, 3) == {4, 3, 5}
    assert repositioning_moments(rows, 3) == [7]
    assert place(rows, 3)[3:] == [[(0, 1), (2, 1)], [(2, 1)], [(0, 2), (2, 1)], [(2, 1)], [(0, 1), (1, 1)]]


def test_equation_6_1_agrees_with_trying_every_position():
    verdicts = set()
    for seed in range(150):
        rows, lengths = random_rows(random.Random(seed), 4, 6)
        possible = any(
            all(at[near.body] + near.length <= at[far.body] for row in rows for near, far in pairwise(row.pieces))
            for at in product(*(range(5 - length) for length in lengths.values()))
        )
        assert fits(rows, 4) == possible
        verdicts.add(possible)
    assert verdicts == {True, False}


def test_equation_6_2_agrees_with_trying_every_set_of_moments():
    most = 0
    for seed in range(60):
        rows, _ = random_rows(random.Random(seed), 5, 9)
        movable = bodies_on_too_long_chains(rows, 5)
        moments = [index for index, row in enumerate(rows) if index and row.newcomer is not None]
        options = (chosen for size in range(len(moments) + 1) for chosen in combinations(moments, size))
        working = [each for each in options if all(fits(rows[a:b], 5) for a, b in pairwise((0, *each, len(rows))))]
        fewest = min(sum(trains_to_move(rows[moment], movable) for moment in chosen) for chosen in working)
        found = repositioning_moments(rows, 5)
        assert tuple(found) in working
        assert sum(trains_to_move(rows[moment], movable) for moment in found) == fewest
        spots = [
            dict(zip((piece.body for piece in row.pieces), placed, strict=True))
            for row, placed in zip(rows, place(rows, 5), strict=True)
        ]
        assert (
            sum(after.get(body, spot) != spot for before, after in pairwise(spots) for body, spot in before.items())
            <= fewest
        )
        most = max(most, fewest)
    assert most >= 2
