"""What a sheet's columns of lengths and carriages say about one unit, for a subtype that the fleet lacks."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from tusp_core.formats.spreadsheet.columns import plain
from tusp_core.formats.spreadsheet.drafts import Draft, Portion
from tusp_core.formats.spreadsheet.problems import Cell
from tusp_core.formats.spreadsheet.values import is_blank, parse_carriages, parse_length
from tusp_core.model import InputError
from tusp_core.model.memory import WordKind


@dataclass(frozen=True)
class _Figure:
    cell: Cell
    units: int  # that its row holds, which are all alike


def _words_of(portion: Portion) -> Iterator[tuple[WordKind, str]]:
    """None for a row whose units may be of different subtypes."""
    classes = {tuple(plain(word.text) for word in member.classes) for member in portion.members}
    if len(classes) != 1 or (classes == {()} and len(portion.members) > 1):
        return
    yield from ((WordKind.SUBTYPE, word) for word in classes.pop())
    yield from ((WordKind.UNIT, plain(member.unit)) for member in portion.members if member.unit)


class Sizes:
    """A row of one unit goes before a row of several, whose figure is taken to be for them all."""

    def __init__(self, drafts: Sequence[Draft]) -> None:
        self._lengths: dict[tuple[WordKind, str], _Figure] = {}
        self._carriages: dict[tuple[WordKind, str], _Figure] = {}
        portions = [portion for draft in drafts for portion in draft.portions]
        for portion in sorted(portions, key=lambda portion: len(portion.members)):
            for word in _words_of(portion):
                for figures, cell in ((self._lengths, portion.length), (self._carriages, portion.carriages)):
                    if not is_blank(cell.text):
                        figures.setdefault(word, _Figure(cell, len(portion.members)))

    def own_length(self, subtype: str) -> Cell | None:
        """The cell beside a single unit, which can be used without asking."""
        figure = self._lengths.get((WordKind.SUBTYPE, plain(subtype)))
        return figure.cell if figure and figure.units == 1 else None

    def likely_length(self, kind: WordKind, word: str) -> tuple[float, str] | None:
        """With a sentence that says where it comes from."""
        if figure := self._lengths.get((kind, plain(word))):
            shared = f", divided among {figure.units} units" if figure.units > 1 else ""
            source = f"The length is that in cell {figure.cell.address}{figure.cell.on_sheet}{shared}."
            with suppress(InputError):
                return parse_length(figure.cell.text) / figure.units, source
        return None

    def likely_carriages(self, kind: WordKind, word: str) -> int | None:
        if figure := self._carriages.get((kind, plain(word))):
            with suppress(InputError):
                each, rest = divmod(parse_carriages(figure.cell.text), figure.units)
                return None if rest else each
        return None
