"""Matches a sheet's words to the site's tasks, subtypes, units and tracks, and keeps a list of how each was read."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from difflib import get_close_matches

from tusp_core.capacity.traffic import THESIS_FLEET
from tusp_core.formats.spreadsheet.columns import plain, words_of
from tusp_core.formats.spreadsheet.problems import Cell, Log
from tusp_core.formats.spreadsheet.task_words import kind_of_work, likely_kind_of_work
from tusp_core.formats.spreadsheet.values import parse_length
from tusp_core.model import Scenario, Subtype, Timetable, Yard
from tusp_core.model.memory import SiteMemory, WordKind
from tusp_core.model.words import duration

NO_TASK = ""  # the meaning of a word in a list of work that is to be kept as a note
_UNKNOWN_DURATION = 30 * 60
_CLASS_WORDS = ("class", "cl", "br", "baureihe", "type", "typ", "serie", "et", "vt", "emu", "dmu")
_CARRIAGE_WORDS = ("car", "cars", "coach", "bak", "baks", "bakken", "delig", "teilig", "tlg")
_ROMAN = {"ii": "2", "iii": "3", "iv": "4", "vi": "6", "viii": "8"}
_TRACK_WORDS = re.compile(r"^(track|road|siding|spoor|sp|gleis|gl|no)|(road|siding)$")
_NUMBER_IN_BRACKETS = re.compile(r"([^()]*)\(\d\)?")  # 158 (2) may be two carriages, or two units
_SHORTEST_ABBREVIATION = 3
_LIKENESS_OF_A_SLIP = 0.88


@dataclass(frozen=True)
class Word:
    kind: WordKind
    text: str
    meaning: str | None  # None if it is not understood
    cell: Cell


def task_names(yard: Yard, timetable: Timetable) -> list[str]:
    offered = [task for facility in yard.facilities for task in facility.tasks]
    asked = [task.name for unit in timetable.units.values() for task in unit.tasks]
    return list(dict.fromkeys(offered + asked))


def _class_key(text: str) -> str:
    """Class 377/4, 4-car 377 and VIRM IV come to type and carriages."""
    words = [_ROMAN.get(word, word) for word in words_of(text) if word not in _CLASS_WORDS]
    if len(words) > 2 and words[1] in _CARRIAGE_WORDS:
        words = [*words[2:], words[0]]
    return "".join(word for word in words if word not in _CARRIAGE_WORDS)


class Lexicon:
    def __init__(self, site: Scenario, before: Timetable, memory: SiteMemory, log: Log) -> None:
        self.site = site
        self.before = before
        self.fleet = dict(site.subtypes)
        self.tasks = task_names(site.yard, before)
        self.offers_tasks = any(facility.tasks for facility in site.yard.facilities)
        self.words: dict[tuple[WordKind, str], Word] = {}
        self._log = log
        self._corrections = {(each.kind, plain(each.word)): each.meaning for each in memory.corrections}
        self.subtype_of = {unit.id: unit.subtype for unit in memory.units if unit.subtype in self.fleet}
        self._units = {plain(unit): unit for unit in self.subtype_of}
        self._durations = {(usual.task, usual.subtype): usual.duration for usual in memory.durations}
        self._classes: dict[str, list[str]] = {}

    def correction(self, kind: WordKind, text: str) -> str | None:
        return self._corrections.get((kind, plain(text)))

    def record(self, kind: WordKind, text: str, meaning: str | None, cell: Cell) -> None:
        self.words.setdefault((kind, plain(text)), Word(kind, text, meaning, cell))

    def tasks_like(self, text: str) -> list[str]:
        """More than one means that the word is ambiguous."""
        corrected = self.correction(WordKind.TASK, text)
        if text in self.tasks and corrected is None:
            return [text]
        if corrected is not None:
            return [corrected]
        key = plain(text)
        if alike := [task for task in self.tasks if plain(task) == key]:
            return alike[:1]
        if kind := kind_of_work(text):
            same_kind = [task for task in self.tasks if kind_of_work(task) == kind]
            return same_kind or [task for task in self.tasks if likely_kind_of_work(task) == kind]
        for facility in self.site.yard.facilities:
            if plain(facility.name) == key:
                return list(facility.tasks)
        if len(key) < _SHORTEST_ABBREVIATION or not key.isalpha():
            return []
        names = {plain(task): task for task in self.tasks}
        abbreviated = [task for name, task in names.items() if name.startswith(key)]
        slips = get_close_matches(key, names, cutoff=_LIKENESS_OF_A_SLIP)
        return abbreviated or [names[name] for name in slips if name[0] == key[0] and abs(len(name) - len(key)) < 2]

    def new_task(self, name: str) -> str:
        if name not in self.tasks:
            self.tasks.append(name)
        return name

    def usual_duration(self, task: str, subtype: str) -> int:
        if (task, subtype) in self._durations:
            return self._durations[task, subtype]
        length = self.fleet[subtype].length
        others = [other for name, other in self._durations if name == task and other in self.fleet]
        nearest = min(others, key=lambda other: abs(self.fleet[other].length - length), default=None)
        seconds = self._durations[task, nearest] if nearest else _UNKNOWN_DURATION
        words = "These usual minutes are not known yet, so check them in the timetable editor"
        self._log.note(words, f"{duration(seconds)} for {task} of {subtype}")
        return seconds

    def subtypes_like(self, text: str) -> list[str]:
        """A type with several subtypes gives them all."""
        if text not in self._classes:
            self._classes[text] = self._match_class(text)
        return self._classes[text]

    def _match_class(self, text: str) -> list[str]:
        corrected = self.correction(WordKind.SUBTYPE, text)
        if text in self.fleet:
            return [text]
        if corrected and corrected in self.fleet:
            return [corrected]
        key = _class_key(text)
        bracketed = _NUMBER_IN_BRACKETS.fullmatch(text)
        may_be_a_count = bracketed and len(self.subtypes_like(bracketed[1].strip())) == 1
        if not key or may_be_a_count:
            return []
        matches: dict[int, list[str]] = defaultdict(list)
        for name, subtype in self.fleet.items():
            spellings = (name, f"{subtype.type} {subtype.carriages}", subtype.type)
            for closeness, spelling in enumerate(spellings):
                if key in (_class_key(spelling), plain(spelling)):
                    matches[closeness].append(name)
        return matches[min(matches)] if matches else []

    def add_subtype(self, text: str, length: str) -> str | None:
        """One of the thesis's, or a name like SLT-4 that comes with its length."""
        family = text.rstrip("0123456789")
        usual = [share.subtype for share in THESIS_FLEET if plain(share.subtype.name) == _class_key(text)]
        new = usual[0] if usual else None
        if length and family.rstrip("-/ ") and 0 < len(text) - len(family) <= 2:
            metres = parse_length(length)
            described = Subtype(family.rstrip("-/ "), int(text[len(family) :]), metres, 240, 30)
            new = replace(new, length=metres) if new else described
        if new is None:
            return None
        self.fleet[new.name] = new
        self._classes.clear()
        self._log.note(f"{new.name} is added to the fleet with usual times; check them.")
        return new.name

    def known_unit(self, text: str) -> str | None:
        """As the site spells it. 377 101 is 377101, but 1+2 is not 12."""
        if text in self.subtype_of:
            return text
        is_one_number = not re.search(r"[+,;&|/\n]", text) and len(plain(text)) > 3
        return self._units.get(plain(text)) if is_one_number else None

    def subtype_by_series(self, unit: str, known: dict[str, str]) -> str | None:
        """Units whose numbers differ only in the last two digits are alike, if all that are known are."""
        number = plain(unit)
        series = {
            subtype
            for other, subtype in known.items()
            if len(other) == len(number) and other.startswith(number[: max(2, len(number) - 2)])
        }
        if not series and len(number) > 4:
            series = {name for name, subtype in self.fleet.items() if number[:-3] == plain(subtype.type)}
        return series.pop() if len(series) == 1 else None

    def track_like(self, text: str) -> str | None:
        tracks = self.site.yard.tracks
        corrected = self.correction(WordKind.TRACK, text)
        if text in tracks and corrected is None:
            return text
        if corrected and corrected in tracks:
            return corrected
        for simplify in (plain, lambda name: _TRACK_WORDS.sub("", plain(name))):
            alike = [track for track in tracks if simplify(track) == simplify(text.removesuffix(".0"))]
            if len(alike) == 1 and text:
                return alike[0]
        return None
