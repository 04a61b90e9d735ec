"""The order in which people count tracks."""

import re


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key by which 2 comes before 10, and numbers before words."""
    return [
        (int(piece), "") if piece.isdecimal() else (10**9, piece)
        for piece in re.findall(r"\d{1,9}|\D+", name.casefold())
    ]
