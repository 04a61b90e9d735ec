"""Turns a sheet into strips that can be stacked on pages."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from tusp_core.formats.handover import Pack, PackSheet
from tusp_gui.export.pages import Style
from tusp_gui.widgets.theme import LIGHT, pen

_PADDING = 3.5
_STEP = 3.0  # by which a column is widened or narrowed
_PROSE_ROOM = 130.0  # that must be left for sentences when every column has room for its longest word
_BOLD_COLUMNS = ("Road", "Unit", "Train", "Start", "Departure")
_MOST_LINES_IN_A_CELL = 25  # more go on in a strip of their own, which can be on the next page


class _Aside(NamedTuple):
    label: str
    colour: str


# Few rows have these, and they are long. So they get a line under their row instead of a column.
_ASIDES = {
    "Not done": _Aside("NOT DONE: ", LIGHT.concession),
    "Concession": _Aside("Concession: ", LIGHT.concession),
    "Conflict": _Aside("CONFLICT: ", LIGHT.conflict),
    "Remarks": _Aside("", LIGHT.text),
    "Note": _Aside("", LIGHT.text),
}


@dataclass(frozen=True)
class Band:
    """A strip across the page, which is never cut."""

    height: float
    paint: Callable[[QPainter, QRectF], None]
    opens_list: bool = False  # a heading follows


def height_of(bands: Iterable[Band]) -> float:
    return sum(band.height for band in bands)


def text_band(style: Style, line: str, *, left: float = 0.0, above: float = 0.0, below: float = 0.0) -> Band:
    def paint(painter: QPainter, rect: QRectF) -> None:
        style.write(painter, rect.left() + left, rect.top() + above, line)

    return Band(above + style.line_height + below, paint)


class _Need(NamedTuple):
    """A column's width for its longest word, for its usual text, and for its longest text."""

    least: float
    usual: float
    most: float


def _shared_out(needs: Sequence[_Need], room: float) -> list[float]:
    """Widths in proportion to the root of the usual text's give the fewest lines. Only the longest words are broken."""
    widths = [need.least for need in needs]
    while sum(widths) > room:
        widths[widths.index(max(widths))] -= _STEP
    while sum(widths) + _STEP <= room:
        short = [column for column, need in enumerate(needs) if widths[column] < need.most]
        if not short:
            break
        widths[max(short, key=lambda column: math.sqrt(needs[column].usual) / widths[column])] += _STEP
    spare = (room - sum(widths)) / len(widths)
    return [width + spare for width in widths]


class TableLayout:
    """A sheet at one size of type. Columns with nothing in them are left out."""

    def __init__(self, pack: Pack, sheet: PackSheet, width: float, size: int) -> None:
        self._sheet = sheet
        self._width = width
        self._style = Style(size)
        self._header_style = Style(size - 1, bold=True)
        rows = [dict(zip(sheet.headers, map(pack.text, row), strict=True)) for row in sheet.rows]
        used = [header for header in sheet.headers if any(row[header] for row in rows)]
        self._asides = [header for header in used if header in _ASIDES and sheet.title != f"{header}s"]
        self._headers = [header for header in used if header not in self._asides]
        self._rows = rows
        self._styles = [
            Style(size, header in _BOLD_COLUMNS, LIGHT.conflict if header == "Conflict" else LIGHT.text)
            for header in self._headers
        ]
        needs = list(map(self._need, self._headers, self._styles))
        prose = min(_PROSE_ROOM, max(need.most - need.least for need in needs))
        self.is_cramped = sum(need.least for need in needs) + prose > width
        self._widths = _shared_out(needs, width)

    def _need(self, header: str, style: Style) -> _Need:
        texts = {row[header] for row in self._rows}
        words = {word for text in texts for word in text.split()}
        least = max([*map(self._header_style.width, header.split()), *map(style.width, words)])
        widths = list(map(style.width, texts))
        margins = 2 * _PADDING + 1
        return _Need(least + margins, fmean(widths) + margins, max(least, *widths) + margins)

    def _bands(self, texts: Sequence[str], styles: Sequence[Style], rule: str, fill: str | None = None) -> list[Band]:
        cells = [
            style.wrapped(text, width - 2 * _PADDING)
            for text, style, width in zip(texts, styles, self._widths, strict=True)
        ]

        def band(lines: list[list[str]]) -> Band:
            def paint(painter: QPainter, rect: QRectF) -> None:
                if fill:
                    painter.fillRect(rect, QColor(fill))
                painter.setPen(pen(rule, 0.7))
                painter.drawLine(QLineF(rect.topLeft(), rect.topRight()))
                left = rect.left()
                for style, cell, width in zip(styles, lines, self._widths, strict=True):
                    style.write(painter, left + _PADDING, rect.top() + 1.5, *cell)
                    left += width

            return Band(max(map(len, lines)) * styles[0].line_height + 4, paint)

        firsts = range(0, max(map(len, cells)), _MOST_LINES_IN_A_CELL)
        return [band([cell[first : first + _MOST_LINES_IN_A_CELL] for cell in cells]) for first in firsts]

    @property
    def header(self) -> list[Band]:
        return self._bands(self._headers, [self._header_style] * len(self._headers), LIGHT.rule, LIGHT.window)

    def _lines(self, text: str, style: Style, left: float = 0.0) -> list[Band]:
        return [text_band(style, line, left=left, below=1) for line in style.wrapped(text, self._width - left)]

    def _row(self, number: int, *, continues_group: bool) -> list[Band]:
        row = self._rows[number]
        texts = [row[header] for header in self._headers]
        styles = self._styles
        rule = LIGHT.rule
        if number in self._sheet.lesser_rows:
            styles = [replace(self._style, colour=LIGHT.faint)] * len(texts)
        if continues_group:
            texts[0] = ""
        elif self._sheet.is_grouped:
            rule = LIGHT.faint
        bands = self._bands(texts, styles, rule)
        indent = min(sum(self._widths[:2]), self._width / 4) + _PADDING
        for header in filter(row.get, self._asides):
            label, colour = _ASIDES[header]
            bands += self._lines(f"↳ {label}{row[header]}", replace(self._style, colour=colour), indent)
        return bands

    def blocks(self) -> list[list[Band]]:
        """What is best kept on one page: a road, a train, a job with the walk to it, or a row with its heading."""
        sheet = self._sheet
        blocks: list[list[Band]] = []
        for number, row in enumerate(sheet.rows):
            heading = sheet.headings.get(number)
            continues_group = sheet.is_grouped and number > 0 and not heading and row[0] == sheet.rows[number - 1][0]
            if not continues_group and number - 1 not in sheet.lesser_rows:
                blocks.append([])
            if heading:
                blocks[-1] += [
                    Band(5, lambda *_: None, opens_list=True),
                    *self._lines(heading, replace(self._style, bold=True)),
                ]
            blocks[-1] += self._row(number, continues_group=continues_group)
        return blocks
