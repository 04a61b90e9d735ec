"""The parts of a plan's cost. This module does not import numba, so that the window can name them at once."""

CONFLICT_KINDS = (
    "crossings",
    "track length",
    "late arrivals",
    "late departures",
    "composition",
    "undone tasks",
    "late for a pin",
    "closures",
)
COST_KINDS = (*CONFLICT_KINDS, "moves", "changes", "prices", "risk", "concessions")
CONFLICT_KIND_COUNT = len(CONFLICT_KINDS)
COST_KIND_COUNT = len(COST_KINDS)

CROSSING = COST_KINDS.index("crossings")
OVERFLOW = COST_KINDS.index("track length")
LATE_ARRIVAL = COST_KINDS.index("late arrivals")
LATE_DEPARTURE = COST_KINDS.index("late departures")
COMPOSITION = COST_KINDS.index("composition")
UNDONE_TASK = COST_KINDS.index("undone tasks")
LATE_PIN = COST_KINDS.index("late for a pin")
CLOSED = COST_KINDS.index("closures")
MOVES = COST_KINDS.index("moves")
STRAYING = COST_KINDS.index("changes")
PRICES = COST_KINDS.index("prices")
RISK = COST_KINDS.index("risk")
CONCESSIONS = COST_KINDS.index("concessions")
