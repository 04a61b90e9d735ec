"""Gathers notes that differ only in their names and figures."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tusp_core.model.words import some_of

_NAME_OR_FIGURE = re.compile(r'"[^"]*"|[\w+:.-]*\d(?:[\w+:.-]*\w)?')
_FEWEST_GROUPED = 3  # two read better as they are


@dataclass(frozen=True)
class NoteGroup:
    notes: tuple[str, ...]

    @property
    def text(self) -> str:
        first, *others = self.notes
        if not others:
            return first
        columns = zip(*map(_NAME_OR_FIGURE.findall, self.notes), strict=False)
        varying = next((names for names in columns if len(set(names)) > 1), ())
        subjects = list(dict.fromkeys(varying))[1:]
        about = f", for {some_of(subjects, 4)}" if subjects else ""
        return f"{first} There are {len(others)} more notes like this{about}."


def group_notes(notes: Iterable[str]) -> list[NoteGroup]:
    """In the order in which each kind first occurs."""
    by_wording: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        by_wording.setdefault(_NAME_OR_FIGURE.sub("#", note), []).append(note)
    groups = []
    for alike in by_wording.values():
        if len(alike) >= _FEWEST_GROUPED:
            groups.append(NoteGroup(tuple(alike)))
        else:
            groups += [NoteGroup((note,)) for note in alike]
    return groups


def grouped(notes: Iterable[str]) -> list[str]:
    return [group.text for group in group_notes(notes)]
