"""The work on a row's units: ticks or minutes under a task, or a list of words."""

import re
from collections.abc import Sequence

from tusp_core.formats.spreadsheet.formations import Member
from tusp_core.formats.spreadsheet.headings import is_in_minutes, split_brackets
from tusp_core.formats.spreadsheet.lexicon import NO_TASK, Lexicon
from tusp_core.formats.spreadsheet.problems import Cell, Log
from tusp_core.formats.spreadsheet.values import is_no, is_tick, parse_minutes
from tusp_core.model import Task
from tusp_core.model.errors import require
from tusp_core.model.memory import WordKind
from tusp_core.model.words import listing

_SEPARATOR = re.compile(r"[+;&|/\n]|,(?!\d\b)|\s(?:and|en|und|[-–])\s", re.IGNORECASE)
_MINUTES = re.compile(r"(.*?[^\W\d])[\s:(]+(\d{1,3}(?:[.,]\d)?\s*(?:min\w*\.?|m|h|')?)\)?", re.IGNORECASE)
_FOR_ALL = re.compile(r"\b(both|all|beide|alle)( units)?\b", re.IGNORECASE)
_ONLY = re.compile(r"\b(only|on|alleen|nur|unit)\b", re.IGNORECASE)
_ONE_END = re.compile(
    r"[\s(]+(?:(?P<front>front|lead|leading|voorste|vorne?)|rear|achterste|hinten)(?: unit| set)?(?: only)?\)?$",
    re.IGNORECASE,
)
_LARGEST_LIKELY_COUNT = 4
_LONGEST_LIST = 1000


def split_work(text: str) -> list[str]:
    return [word for piece in _SEPARATOR.split(text[:_LONGEST_LIST]) if (word := piece.strip(" ."))]


def holds_counts(heading: str, texts: Sequence[str]) -> bool:
    """Whether the numbers under a task are too small to be minutes: 1 is a tick, and 2 is two units."""
    numbers = [text for text in texts if not is_tick(text)]
    are_small = all(text in map(str, range(_LARGEST_LIKELY_COUNT + 1)) for text in numbers)
    return are_small and not is_in_minutes(heading) and not split_brackets(heading)[1]


def _give(members: Sequence[Member], task: str, seconds: int | None) -> None:
    if seconds is not None:
        Task(task, seconds)  # refuses a duration that no task can have, while the cell is still known
    for member in members:
        member.tasks[task] = seconds or member.tasks.get(task)


def _named_in(text: str, members: Sequence[Member]) -> tuple[list[Member], str]:
    """The units that a text names, and the text without them."""
    if len(members) > 1 and (end := _ONE_END.search(text)):
        return [members[0] if end["front"] else members[-1]], text[: end.start()]
    named = []
    for member in members:
        if member.unit and len(member.unit) > 2:
            text, count = re.subn(rf"(?<!\w){re.escape(member.unit)}(?!\w)", "", text)
            if count:
                named.append(member)
    return named, re.sub(r"\(\s*\)", "", _ONLY.sub("", text)).strip(" :()-") if named else text


def read_task_cell(cell: Cell, task: str, members: Sequence[Member], *, counts: Sequence[str] = ()) -> None:
    """`counts` are the column's texts, if its numbers count units."""
    text = cell.text
    if is_no(text):
        return
    named, rest = _named_in(text, members)
    pieces = [piece.strip() for piece in re.split(r"[+/\n]", text)]
    if is_tick(text) or _FOR_ALL.fullmatch(text):
        _give(members, task, None)
    elif named and not rest.strip("+,;&/ ") and not is_in_minutes(cell.heading):
        _give(named, task, None)
    elif len(pieces) == len(members) > 1:
        for piece, member in zip(pieces, members, strict=True):
            if not is_no(piece):
                _give([member], task, None if is_tick(piece) else parse_minutes(piece))
    elif counts:
        is_for_all = text == str(len(members)) or set(counts) == {"1"}
        require(is_for_all, f'"{text}" does not say which of the units; write their numbers, or x for all')
        _give(members, task, None)
    elif seconds := parse_minutes(text, split_brackets(cell.heading)[1]):
        _give(members, task, seconds)


class WorkListReader:
    def __init__(self, lexicon: Lexicon, log: Log) -> None:
        self._lexicon = lexicon
        self._log = log

    def _words(self, text: str) -> list[str]:
        """A phrase is one task if it can be, and otherwise a task for each word."""
        words = text.replace("-", " ").split()
        if self._lexicon.tasks_like(text) or not all(map(self._lexicon.tasks_like, words)):
            return [text]
        return words

    def _task(self, word: str, cell: Cell) -> str | None:
        tasks = self._lexicon.tasks_like(word)
        if not tasks and not self._lexicon.offers_tasks:
            tasks = [self._lexicon.new_task(word)]
        task = tasks[0] if len(tasks) == 1 else None
        self._lexicon.record(WordKind.TASK, word, task, cell)
        if len(tasks) > 1:
            self._log.problem(cell, f'"{word}" may mean {" or ".join(tasks)}; say which')
        elif not tasks:
            self._log.problem(
                cell, f'say what "{word}" means; the tasks of the site are {listing(self._lexicon.tasks)}'
            )
        return task

    def read(self, cell: Cell, members: Sequence[Member]) -> list[str]:
        """Gives the units their tasks, and returns the words that are notes. After "2401:" all is for that unit."""
        notes = []
        in_hand = list(members)
        is_one_word = len(self._lexicon.tasks_like(cell.text)) == 1 and self._lexicon.correction(
            WordKind.TASK, cell.text
        )
        for piece in [cell.text] if is_one_word or cell.text in self._lexicon.tasks else split_work(cell.text):
            named, text = _named_in(piece, members)
            if named and named[0].unit and piece.startswith(named[0].unit):
                in_hand = named
            require(text or not named, f'it is unclear which work "{piece}" gets; write it like {piece}: cleaning')
            if _FOR_ALL.search(text):
                text = _FOR_ALL.sub("", text).strip(" ()") or text
            seconds = None
            if not self._lexicon.tasks_like(text) and (timed := _MINUTES.fullmatch(text)):
                text = timed[1]
                seconds = parse_minutes(timed[2])
                is_count = timed[2].isdigit() and int(timed[2]) <= _LARGEST_LIKELY_COUNT
                require(not is_count, f'in "{piece}" the number may be minutes or units; add "min", or name the unit')
            for word in [] if is_no(text) else self._words(text):
                task = self._task(word, cell)
                if task == NO_TASK:
                    notes.append(piece)
                elif task:
                    _give(named or in_hand, task, seconds)
        return notes
