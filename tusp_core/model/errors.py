"""The error for data that cannot be used, and the checks that raise it."""

from collections import Counter
from collections.abc import Iterable


class InputError(ValueError):
    """Unusable input. The message names the place and the cause, and the file when there is one."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise InputError(message)


def require_unique(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).items():
        require(count == 1, f"{what} {name} occurs {count} times")


def refuse(reason: str | None) -> None:
    """For the answer of a function that says why something cannot be done."""
    if reason:
        raise InputError(reason)
