"""Settles the subtype of every unit and position, from the sheet's words and from what the site knows."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations_with_replacement

from tusp_core.formats.spreadsheet.columns import plain
from tusp_core.formats.spreadsheet.drafts import Draft, Portion
from tusp_core.formats.spreadsheet.formations import Member, repeated
from tusp_core.formats.spreadsheet.headings import Role
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.problems import Cell, Log
from tusp_core.formats.spreadsheet.sizes import Sizes
from tusp_core.formats.spreadsheet.values import is_blank, parse_carriages
from tusp_core.model.errors import require
from tusp_core.model.memory import UNNUMBERED, WordKind
from tusp_core.model.words import some_of

_MOST_UNITS_BY_CARRIAGES = 4


class _Stock:
    def __init__(self, drafts: Sequence[Draft], sizes: Sizes, lexicon: Lexicon, log: Log) -> None:
        self._drafts = sorted(drafts, key=lambda draft: not draft.direction.is_incoming)
        self._sizes = sizes
        self._lexicon = lexicon
        self._log = log
        self._known = dict(lexicon.subtype_of)
        self._seen_with: dict[str, set[str]] = defaultdict(set)  # by word: the subtypes of the known units beside it
        for draft in drafts:
            for member in draft.members:
                for word in member.classes:
                    if member.unit and member.unit in self._known and not draft.table.is_own:
                        self._seen_with[word.text].add(self._known[member.unit])

    def settle(self) -> None:
        for draft in self._drafts:
            for portion in draft.portions:
                self._count_by_carriages(draft, portion)
            for member in draft.members:
                if member.classes:
                    self._by_words(member)
        for draft in self._drafts:
            for member in draft.members:
                if not member.classes:
                    self._by_number(member)
            self._check_carriages(draft)
        self._number_units()

    def _meanings(self, word: Cell) -> list[str]:
        subtypes = self._lexicon.subtypes_like(word.text)
        if not subtypes:
            length = self._sizes.own_length(word.text)
            with self._log.blaming(length or word):
                added = self._lexicon.add_subtype(word.text, length.text if length else "")
                subtypes = [added] if added else []
        if not subtypes and len(self._seen_with[word.text]) == 1:
            # As with 171/7 for the 171s. A word of another type may be a sign that the units have changed.
            [beside] = self._seen_with[word.text]
            if (
                plain(word.text).startswith(plain(self._lexicon.fleet[beside].type))
                and len(self._siblings(beside)) == 1
            ):
                subtypes = [beside]
        return subtypes

    def _siblings(self, name: str) -> list[str]:
        fleet = self._lexicon.fleet
        return [other for other, subtype in fleet.items() if subtype.type == fleet[name].type]

    def _by_words(self, member: Member) -> None:
        options = list(self._lexicon.fleet)
        for word in member.classes:
            meanings = self._meanings(word)
            if not meanings:
                self._lexicon.record(WordKind.SUBTYPE, word.text, None, word)
                advice = "say which subtype it is, or add it to the fleet"
                self._log.problem(word, f'the fleet has no "{word.text}"; {advice}')
                return
            options = [name for name in meanings if word is member.classes[0] or name in options]
            if len(meanings) == 1:
                self._lexicon.record(WordKind.SUBTYPE, word.text, meanings[0], word)
        word = member.classes[-1]
        known = self._known.get(member.unit or "")
        if len(options) > 1 and member.unit:
            by_number = known or self._by_series(member)
            options = [by_number] if by_number and by_number in options else options
        if len(options) != 1:
            self._lexicon.record(WordKind.SUBTYPE, word.text, None, word)
            doubt = f'"{word.text}" may mean {" or ".join(options)}; say which'
            self._log.problem(word, doubt if options else f'"{word.text}" does not go with "{member.classes[0].text}"')
            return
        member.subtype = options[0]
        if known and known != member.subtype and member.is_class_shared:
            self._log.problem(word, f"unit {member.unit} is known as a {known}; write a subtype for each unit")
        elif known and known != member.subtype and member.unit in self._lexicon.subtype_of:
            self._log.note("These units change their subtype", f"{member.unit} from {known} to {member.subtype}")
        if member.unit:
            self._known[member.unit] = member.subtype

    def _by_series(self, member: Member) -> str | None:
        unit = member.unit or ""
        corrected = self._lexicon.correction(WordKind.UNIT, unit)
        if corrected in self._lexicon.fleet:
            self._lexicon.record(WordKind.UNIT, unit, corrected, member.cell)
            return corrected
        subtype = self._lexicon.subtype_by_series(unit, {plain(other): name for other, name in self._known.items()})
        self._lexicon.record(WordKind.UNIT, unit, subtype, member.cell)
        if subtype:
            self._log.note("These new units get the subtype of others in their series", f"{unit} is a {subtype}")
        return subtype

    def _by_number(self, member: Member) -> None:
        if not member.unit:
            self._log.problem(member.cell, "the subtype is missing")
        elif subtype := self._known.get(member.unit) or self._by_series(member):
            member.subtype = subtype
        else:
            self._log.problem(member.cell, f"the subtype of unit {member.unit} is not known yet; say which it is")

    def _carriages(self, draft: Draft, portion: Portion) -> int | None:
        if not is_blank(portion.carriages.text) and not draft.table.is_own:
            with self._log.blaming(portion.carriages):
                return parse_carriages(portion.carriages.text)
        return None

    def _count_by_carriages(self, draft: Draft, portion: Portion) -> None:
        """Class 377 with 8 carriages is two units of four, if nothing else adds up to that."""
        carriages = self._carriages(draft, portion)
        members = portion.members
        if not carriages or not members or len(draft.portions) > 1 or any(member.unit for member in members):
            return
        if len({tuple(word.text for word in member.classes) for member in members}) > 1 or not members[0].classes:
            return
        word = members[0].classes[0]
        is_counted = len(members) > 1 or draft.table.having(Role.COUNT)
        sizes = [len(members)] if is_counted else range(1, _MOST_UNITS_BY_CARRIAGES + 1)
        fleet = self._lexicon.fleet
        fitting = [
            names
            for size in sizes
            for names in combinations_with_replacement(self._meanings(word)[:_MOST_UNITS_BY_CARRIAGES], size)
            if sum(fleet[name].carriages for name in names) == carriages
        ]
        if len(fitting) == 1 and len(set(fitting[0])) == 1:
            settled = Member(
                members[0].cell, classes=(Cell(word.page, word.row, word.column, fitting[0][0], word.heading),)
            )
            portion.members = repeated(settled, len(fitting[0]))
            for member in portion.members:
                member.tasks = dict(members[0].tasks)

    def _check_carriages(self, draft: Draft) -> None:
        """The figure may be for the row, for the whole train, or for each unit."""
        if not all(member.subtype for member in draft.members):
            return
        fleet = self._lexicon.fleet
        in_train = sum(fleet[member.subtype].carriages for member in draft.members)
        for portion in draft.portions:
            each = [fleet[member.subtype].carriages for member in portion.members]
            carriages = self._carriages(draft, portion)
            if each and carriages not in (None, sum(each), in_train) and set(each) != {carriages}:
                self._log.problem(portion.carriages, f"the formation has {sum(each)} carriages, not {carriages}")

    def _number_units(self) -> None:
        first_cells: dict[tuple[bool, str], Cell] = {}
        unnumbered = []
        for draft in self._drafts:
            is_incoming = draft.direction.is_incoming
            for position, member in enumerate(draft.members, 1):
                with self._log.blaming(member.cell):
                    if is_incoming and not member.unit:
                        has_column = draft.table.is_own and draft.table.having(Role.UNIT)
                        if has_column:
                            column = has_column[0].cell
                            cell = Cell(column.page, member.cell.row, column.column, "", column.heading)
                            self._log.problem(cell, "a unit that comes in needs a number")
                            continue
                        member.unit = f"{draft.name}{UNNUMBERED}{position}"
                        unnumbered.append(member.unit)
                    if not member.unit:
                        continue
                    first = first_cells.get((is_incoming, member.unit))
                    first_cells.setdefault((is_incoming, member.unit), member.cell)
                    require(first is None, f"unit {member.unit} is in {first and first.line} already")
                    arrives = is_incoming or (True, member.unit) in first_cells
                    require(arrives, f"unit {member.unit} never arrives; give only its subtype if any unit will do")
        if unnumbered:
            self._log.note(f"Units without a number are named after their train: {some_of(unnumbered, 3)}.")


def settle_stock(drafts: Sequence[Draft], sizes: Sizes, lexicon: Lexicon, log: Log) -> None:
    _Stock(drafts, sizes, lexicon, log).settle()
