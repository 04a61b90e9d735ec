"""The two ways to list a train's units: along its gateway, and from its leading unit."""

from collections.abc import Sequence
from typing import TypeVar

from tusp_core.model.parts import End, Gateway

_Member = TypeVar("_Member")


def leading_first(members: Sequence[_Member], gateway: Gateway, *, arriving: bool) -> tuple[_Member, ...]:
    """Turns a list from A to B into one with the leading unit first, and back."""
    return tuple(reversed(members) if (gateway.yard_end is End.B) == arriving else members)
