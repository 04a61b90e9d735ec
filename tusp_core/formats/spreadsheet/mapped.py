"""A table whose columns have been given a meaning."""

from collections.abc import Callable
from dataclasses import dataclass

from tusp_core.formats.spreadsheet.blocks import Block, Heading
from tusp_core.formats.spreadsheet.headings import Meaning, Role
from tusp_core.formats.spreadsheet.problems import Cell

UNUSED = Meaning(Role.UNUSED)
_MOST = 0.6  # of a column's cells
_CELLS_TO_JUDGE_BY = 60


@dataclass
class MappedColumn:
    heading: Heading
    name: str  # its heading, numbered if that occurs twice
    key: str  # by which a correction is remembered
    texts: list[str]  # those that say something
    meaning: Meaning = UNUSED
    is_corrected: bool = False

    @property
    def cell(self) -> Cell:
        return self.heading.cell

    @property
    def role(self) -> Role:
        return self.meaning.role

    def mostly(self, test: Callable[[str], object]) -> bool:
        texts = self.texts[:_CELLS_TO_JUDGE_BY]
        return bool(texts) and sum(bool(test(text)) for text in texts) >= _MOST * len(texts)


@dataclass(frozen=True)
class MappedTable:
    block: Block
    columns: list[MappedColumn]
    is_own: bool  # it has the headings of our own sheet

    def having(self, *roles: Role) -> list[MappedColumn]:
        return [column for column in self.columns if column.role in roles]
