import random

from tusp_gui.widgets.table import Row, Table


def test_a_table_shows_its_last_rows_whatever_it_held_before(qapp):
    table, rng = Table("Test", ["Number", "Word"]), random.Random(0)
    for _ in range(100):
        rows = [Row(number, [str(number), rng.choice("ab")]) for number in rng.choices(range(6), k=rng.randrange(9))]
        table.fill(rows)
        items = map(table.topLevelItem, range(table.topLevelItemCount()))
        assert [[item.text(0), item.text(1)] for item in items] == [row.cells for row in rows]
        assert not table.chosen()
        table.mark(3)
        assert table.chosen() == [3] * any(row.subject == 3 for row in rows)
