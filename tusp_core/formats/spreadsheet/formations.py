"""Formations as they are typed: 377101+377102, 2x377/4, SLT-4 2401, and the like."""

import re
from dataclasses import dataclass, field, replace

from tusp_core.formats.spreadsheet.headings import Role
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.problems import Cell
from tusp_core.formats.spreadsheet.values import is_blank
from tusp_core.model import InputError
from tusp_core.model.errors import require
from tusp_core.model.timetable import MAX_TRAIN_UNITS

_SEPARATOR = re.compile(r"[+,;&|\n]|\s(?:and|en|und|[-–/])\s", re.IGNORECASE)
# These part units too, but also occur inside names.
_WEAK_SEPARATOR = re.compile(r"([\s/\\()–-]+|(?<=\d{4})\.(?=\d{4}))")
_TIMES_BEFORE = re.compile(r"(\d\d?)\s*[x×*]\s*(.+)", re.IGNORECASE | re.ASCII)
_TIMES_AFTER = re.compile(r"(.+?)(?:\s+|(?<=\d))\(?[x×*]\s*(\d\d?)\)?", re.IGNORECASE | re.ASCII)
_COUNT_BEFORE = re.compile(r"(\d)\s+(.+)", re.ASCII)
_UNIT_NUMBER = re.compile(r"[a-z]{0,4}\d{3,12}[a-z]?", re.IGNORECASE | re.ASCII)
_SPACED_NUMBER = re.compile(r"(?:[a-z]{2,3} ?)?(\d{3,4})[ .]\d{3}(?:-\d)?", re.IGNORECASE | re.ASCII)
_SHORTENED = re.compile(r"(\d{4,12})((?:\s*[/+,]\s*\d{1,3})+)", re.ASCII)
_WHOLE_WITH_POINT = re.compile(r"\d+\.0")
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+E[+-]?|E[+-])\d+", re.IGNORECASE)
_NOT_YET_KNOWN = ("tba", "tbc", "tbd", "?", "??", "any", "ntb", "n.t.b.", "nnb", "offen", "beliebig", "****")
_MOST_PIECES = 4 * MAX_TRAIN_UNITS


@dataclass
class Member:
    """A unit or a position, as far as the sheet has described it."""

    cell: Cell
    unit: str | None = None
    classes: tuple[Cell, ...] = ()  # each with one word for its subtype as the text
    is_class_shared: bool = False  # one word stood for several units
    is_counted: bool = False  # as in 1x377/4, so it cannot stand for several
    subtype: str = ""
    tasks: dict[str, int | None] = field(default_factory=dict)  # None is the usual duration
    note: str = ""


def name_in(text: str) -> str:
    """Scripts write 2401.0 for 2401, and Excel makes 1.00E+02 of 1E02."""
    require(
        not _SCIENTIFIC.fullmatch(text),
        f'"{text}" is what Excel makes of a long number, or of a name like 1E02; retype it in a text cell',
    )
    return text.removesuffix(".0") if _WHOLE_WITH_POINT.fullmatch(text) else text


class FormationReader:
    def __init__(self, lexicon: Lexicon, cell: Cell, role: Role, *, is_own: bool) -> None:
        self._lexicon = lexicon
        self._cell = cell
        self._role = role
        self._holds_only_units = is_own and role is Role.UNIT
        self._holds_only_classes = is_own and role is Role.SUBTYPE

    def _unit(self, text: str) -> Member:
        return Member(self._cell, self._lexicon.known_unit(text) or text)

    def _class(self, text: str) -> Member:
        return Member(self._cell, classes=(replace(self._cell, text=text),))

    def _is_class(self, text: str) -> bool:
        """Outside a column of subtypes, 3774 is a unit and not 377/4."""
        subtypes = self._lexicon.subtypes_like(text)
        if self._role is Role.SUBTYPE or not text.isdigit():
            return bool(subtypes)
        return any(text in (name, self._lexicon.fleet[name].type) for name in subtypes) or (
            bool(subtypes) and text not in ("".join(filter(str.isdigit, name)) for name in subtypes)
        )

    def _known(self, text: str) -> list[Member] | None:
        is_unit = self._lexicon.known_unit(text) and not self._holds_only_classes
        if self._is_class(text) and not self._holds_only_units and not (is_unit and self._role is Role.UNIT):
            return [self._class(text)]
        return [self._unit(text)] if is_unit else None

    def _multiple(self, text: str, *, must_be_known: bool) -> list[Member] | None:
        if match := _TIMES_BEFORE.fullmatch(text):
            count, word = match.groups()
        elif match := _TIMES_AFTER.fullmatch(text):
            word, count = match.groups()
        elif (match := _COUNT_BEFORE.fullmatch(text)) and self._lexicon.subtypes_like(match[2]):
            count, word = match.groups()
        else:
            return None
        if must_be_known and not self._lexicon.subtypes_like(word):
            return None
        require(1 <= int(count) <= MAX_TRAIN_UNITS, f'"{text}" is not 1 to {MAX_TRAIN_UNITS} units')
        return [replace(self._class(word), is_counted=True) for _ in range(int(count))]

    def _recognised(self, text: str) -> list[Member] | None:
        if members := self._known(text) or self._multiple(text, must_be_known=True):
            return members
        spaced = _SPACED_NUMBER.fullmatch(text)
        is_number = _UNIT_NUMBER.fullmatch(text) or (spaced and self._lexicon.subtypes_like(spaced[1]))
        is_two_classes = spaced and self._lexicon.subtypes_like(text.split()[-1])
        if is_number and not is_two_classes and self._role is not Role.SUBTYPE:
            return [self._unit(text)]
        return None

    def _segmented(self, text: str) -> list[Member] | None:
        """Cuts at weak separators, into the longest pieces that all mean something."""
        pieces = _WEAK_SEPARATOR.split(text.strip("() "))
        if len(pieces) > 2 * _MOST_PIECES:
            return None
        rests: dict[int, list[Member]] = {len(pieces) + 1: []}
        for start in range(len(pieces) - 1, -1, -2):
            for end in sorted(rests, reverse=True):
                if members := self._recognised("".join(pieces[start : end - 1])):
                    rests[start] = members + rests[end]
                    break
        return rests.get(0)

    def _piece(self, text: str) -> list[Member]:
        if members := self._known(text) or self._multiple(text, must_be_known=True):
            return members
        members = self._segmented(text) or []
        units = [member for member in members if member.unit]
        classes = [member for member in members if not member.unit]
        if units and classes:
            return together(units, classes)
        if len({len(member.unit or "") for member in units}) > 1:
            is_clear = all(member.unit in self._lexicon.subtype_of for member in units)
            members = members if is_clear else []
        is_spaced = _SPACED_NUMBER.fullmatch(text) and not all(
            member.unit in self._lexicon.subtype_of for member in units
        )
        if members and not (is_spaced and len(units) > 1):
            return members
        return self._unrecognised(text)

    def _unrecognised(self, text: str) -> list[Member]:
        if not self._holds_only_units and (members := self._multiple(text, must_be_known=False)):
            return members
        is_spaced = _SPACED_NUMBER.fullmatch(text)
        if self._role is Role.SUBTYPE or (self._role is Role.FORMATION and not is_spaced):
            return [self._class(text)]
        may_be_two = len(re.findall(r"\d{3,}", text)) > 1 and not is_spaced
        is_name = self._holds_only_units or (re.search(r"\d", text) and len(text.split()) <= 2) or len(text) <= 3
        require(is_name and not may_be_two, f'"{text}" is not a unit, or not one; put + between units')
        return [self._unit(text)]

    def _written_out(self, text: str) -> str:
        """377101/102 is short for two units, if the site knows them."""
        match = _SHORTENED.fullmatch(text)
        if not match or self._role is Role.SUBTYPE:
            return text
        endings = re.findall(r"\d+", match[2])
        if all(self._known(ending) for ending in endings):
            return text
        units = [match[1][: -len(ending)] + ending for ending in endings]
        require(
            all(map(self._lexicon.known_unit, units)), f'"{text}" may be short for several units; write each in full'
        )
        return "+".join([match[1], *units])

    def read(self) -> list[Member]:
        if members := self._known(self._cell.text):
            return members
        text = name_in(self._cell.text)
        if is_blank(text) or text.casefold() in _NOT_YET_KNOWN:
            return []
        pieces = [piece.strip() for piece in _SEPARATOR.split(self._written_out(text)) if piece.strip()]
        require(len(pieces) <= MAX_TRAIN_UNITS, f"a train has at most {MAX_TRAIN_UNITS} units")
        return [
            member
            for piece in pieces
            for member in ([Member(self._cell)] if piece.casefold() in _NOT_YET_KNOWN else self._piece(piece))
        ]


def repeated(member: Member, count: int) -> list[Member]:
    return [replace(member, tasks={}, is_class_shared=count > 1) for _ in range(count)]


def together(first: list[Member], second: list[Member]) -> list[Member]:
    """Two descriptions of one formation, such as its numbers and its subtypes. One subtype may stand for all."""
    if not first or not second:
        return first or second
    if len(first) == 1 and not first[0].unit and not first[0].is_counted:
        first = repeated(first[0], len(second))
    if len(second) == 1 and not second[0].unit and not second[0].is_counted:
        second = repeated(second[0], len(first))
    texts = f'"{first[0].cell.text}" and "{second[0].cell.text}"'
    if len(first) != len(second):
        raise InputError(f"{texts} differ in their number of units")
    members = []
    for one, other in zip(first, second, strict=True):
        require(not one.unit or other.unit in (None, one.unit), f"{texts} name different units")
        numbered = other if other.unit else one
        is_shared = one.is_class_shared or other.is_class_shared
        members.append(Member(numbered.cell, numbered.unit, one.classes + other.classes, is_shared))
    return members
