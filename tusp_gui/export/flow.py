"""Lays paragraphs and tables out down the page, and on over as many pages as they need."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import takewhile

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from tusp_core.formats.handover import Pack, PackSheet
from tusp_gui.export.pages import Page, Style
from tusp_gui.export.tables import Band, TableLayout, height_of, text_band

TEXT = Style(12)
_SECTION = Style(15, bold=True)
_TABLE_SIZES = (12, 11, 10)  # the largest that suits is taken
_GAP = 12.0
_SECTION_HEIGHT = _GAP + _SECTION.line_height + 4
_USED_SHARE = 0.94  # of a further page, which repeats the header and keeps rows whole


class Flow:
    def __init__(self, pack: Pack, size: QSizeF) -> None:
        self._pack = pack
        self._size = size
        self._title = ""
        self._top = 0.0
        self.pages: list[Page] = []

    @property
    def room(self) -> QRectF:
        """What is left of the last page."""
        room = self.pages[-1].body
        room.setTop(self._top)
        return room

    def begin(self, title: str) -> None:
        self._title = title
        self._turn(title)

    def _turn(self, title: str) -> None:
        self.pages.append(Page(self._pack, title, self._size))
        self._top = self.pages[-1].body.top()

    def _keep_together(self, height: float, repeated: Sequence[Band] = ()) -> None:
        if self.room.height() < height <= self.pages[-1].body.height() - height_of(repeated):
            self._turn(f"{self._title}, continued")
            self._put(repeated)

    def _put(self, bands: Iterable[Band], repeated: Sequence[Band] = ()) -> None:
        for band in bands:
            self._keep_together(band.height, repeated)
            self.reserve(band.height, band.paint)

    def reserve(self, height: float, paint: Callable[[QPainter, QRectF], None]) -> None:
        rect = self.room
        rect.setHeight(height)
        self.pages[-1].strokes.append(lambda painter: paint(painter, rect))
        self._top += height

    def _text_bands(self, paragraphs: Iterable[str], style: Style) -> list[Band]:
        width = self.room.width()
        return [text_band(style, line, below=1) for text in paragraphs for line in style.wrapped(text, width)]

    def write(self, paragraphs: Iterable[str], style: Style = TEXT) -> None:
        self._put(self._text_bands(paragraphs, style))

    def section(self, title: str, least_height: float) -> None:
        """Under what is there if this much of it fits, and otherwise on a page of its own."""
        heading = text_band(_SECTION, title, above=_GAP, below=_SECTION_HEIGHT - _GAP - _SECTION.line_height)
        if self.pages and heading.height + least_height <= self.room.height():
            self._title = title
            self._put([heading])
        else:
            self.begin(title)

    def _laid_out(self, sheet: PackSheet, room: float) -> tuple[list[Band], list[list[Band]]]:
        """The header and the blocks. Smaller type is used where columns are cramped, or where it saves a page."""
        body = Page(self._pack, "", self._size).body
        options: list[tuple[int, list[Band], list[list[Band]]]] = []  # with the further pages that each takes
        for size in _TABLE_SIZES:
            table = TableLayout(self._pack, sheet, body.width(), size)
            is_smallest = size == _TABLE_SIZES[-1]
            if table.is_cramped and not is_smallest:
                continue
            header = table.header
            blocks = table.blocks()
            overflow = height_of(header) + sum(map(height_of, blocks)) - room
            if overflow <= 0:
                return header, blocks
            if not (is_smallest and options):  # the smallest type is only worth it if it all fits
                options.append((math.ceil(overflow / (_USED_SHARE * body.height())), header, blocks))
        _, header, blocks = min(options, key=lambda option: option[0])
        return header, blocks

    def _put_table(self, header: list[Band], blocks: list[list[Band]]) -> None:
        self._keep_together(height_of([*header, *blocks[0][:4]]))
        self._put(header)
        for number, block in enumerate(blocks):
            if number and block[0].opens_list:
                rest_of_the_list = takewhile(lambda later: not later[0].opens_list, blocks[number + 1 :])
                self._keep_together(height_of(block) + sum(map(height_of, rest_of_the_list)), header)
            if number:
                self._keep_together(height_of(block), header)
            self._put(block, header)

    def table(self, sheet: PackSheet) -> None:
        self.write(sheet.remarks)
        if self.pages[-1].strokes:
            self._top += _GAP / 2
        if sheet.rows:
            self._put_table(*self._laid_out(sheet, self.room.height()))

    def table_as_section(self, sheet: PackSheet) -> None:
        """One that fits on a page is not cut in two."""
        if not sheet.rows:
            return
        page_height = Page(self._pack, "", self._size).body.height()
        rest_of_the_page = self.room.height() - _SECTION_HEIGHT if self.pages else 0
        for room in (rest_of_the_page, page_height):
            header, blocks = self._laid_out(sheet, room)
            height = height_of(header) + sum(map(height_of, blocks))
            if height <= room:
                break
        self.section(sheet.title, height if height <= page_height else page_height / 4)
        self._put_table(header, blocks)
