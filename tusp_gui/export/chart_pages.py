"""The chart on paper: cropped to the hours in use, and with the trains' numbers under it."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from tusp_core.formats.handover import Framing, Pack
from tusp_core.model.errors import require
from tusp_core.model.words import DAY, clock
from tusp_gui.export.pages import SMALL, Page, Stroke, Style, paper_size
from tusp_gui.views.gantt.layout import GanttLayout
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.widgets.theme import LIGHT, pen
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot

_HALF_HOUR = 1800
_LONGEST_NIGHT = 30 * 3600  # that gets one page on any paper
_LEAST_HOUR_WIDTH = 36.0
_LEGIBLE_SCALE = 0.11  # units per metre at which the shortest usual train can carry its number
_KEY = "▲ arrival · ▽ departure · darker: being serviced · thin line: move · hatched: closed"
_CONCESSION_KEY = " · ◆ concession · ◇ accepted or past"
_NUMBER = Style(9)
_NUMBER_GAP = 10.0
_MOST_TIERS = 4
_WIDEST_GUTTER = 120.0
_LEADER = 9.0
_LONGEST_NUMBER = 70.0

Span = tuple[int, int]


def _cropped(pack: Pack, start: int, end: int) -> Span | None:
    """To the half hours around what happens in this stretch; None if nothing does."""
    within = [each for each in pack.report.plan.activities if each.start < end and start <= each.end]
    if not within:
        return None
    first = (within[0].start - 1) // _HALF_HOUR * _HALF_HOUR
    last = (max(each.end for each in within) // _HALF_HOUR + 1) * _HALF_HOUR
    return max(start, first), min(end, last)


def chart_spans(pack: Pack, framing: Framing, width: float) -> list[Span]:
    """One for each page. A plan that is too long for one is cut at noon, so that each night stays whole."""
    first, last = pack.hours
    in_use = _cropped(pack, 0, last + _HALF_HOUR) or (first, last + _HALF_HOUR)
    start = in_use[0] if framing.start is None else framing.start
    end = in_use[1] if framing.end is None else framing.end
    is_of_the_plan = start < end and start <= last and first <= end
    require(is_of_the_plan, f"the span must run forward, and touch the plan's {clock(first)} to {clock(last)}")
    longest = max(_LONGEST_NIGHT, width / _LEAST_HOUR_WIDTH * 3600)
    if end - start <= longest:
        return [(start, end)]
    step = math.floor(longest / DAY) * DAY
    first_noon = (start - DAY // 2) // DAY * DAY + DAY // 2
    spans = (_cropped(pack, max(start, noon), min(end, noon + step)) for noon in range(first_noon, end, step))
    return [span for span in spans if span]


def spread(wanted: Sequence[float], gap: float, lowest: float, highest: float) -> list[float]:
    """Places near the wanted ones, which must be in order, at least a gap apart."""
    places: list[float] = []
    for place in wanted:
        places.append(max(place, places[-1] + gap if places else lowest))
    for index in reversed(range(len(places))):
        places[index] = min(places[index], highest)
        highest = places[index] - gap
    return places


def _train_numbers(pack: Pack, span: Span) -> list[tuple[int, str]]:
    moves = pack.report.plan.moves
    numbers = [(move.start, f"▲ {move.arrival}") for move in moves if move.arrival]
    numbers += [(move.end, f"▽ {move.departure}") for move in moves if move.departure]
    shown = [(time, text) for time, text in numbers if span[0] <= time <= span[1]]
    return sorted((time, _NUMBER.shortened(text, _LONGEST_NUMBER)) for time, text in shown)


def _tiers(numbers: list[tuple[int, str]], width: float) -> tuple[int, float]:
    """Over how many tiers the numbers are staggered so that they keep their size, and the height of one."""
    count = min(_MOST_TIERS, math.ceil(len(numbers) * _NUMBER_GAP / width))
    return count, max((_NUMBER.width(text) for _, text in numbers), default=0) + 6


def _paint_numbers(painter: QPainter, layout: GanttLayout, top: float, numbers: list[tuple[int, str]]) -> None:
    if not numbers:
        return
    body = layout.body
    tiers, tier_height = _tiers(numbers, layout.area.width() - _WIDEST_GUTTER)
    gap = min(_NUMBER_GAP / tiers, body.width() / len(numbers))
    wanted = [layout.x(time) for time, _ in numbers]
    places = spread(wanted, gap, body.left(), body.right() - _NUMBER_GAP / 2)
    SMALL.write_up_to(painter, body.left() - 8, top + _LEADER, "Trains")
    for index, ((_, text), x, place) in enumerate(zip(numbers, wanted, places, strict=True)):
        tip = top + _LEADER + index % tiers * tier_height
        painter.setPen(pen(LIGHT.faint, 0.4))
        painter.drawPolyline([QPointF(x, top), QPointF(place, top + _LEADER), QPointF(place, tip)])
        mark, _, number = text.partition(" ")
        _NUMBER.write(painter, place - _NUMBER.width(mark) / 2, tip - 2, mark)
        painter.save()
        painter.translate(place, tip + _NUMBER.line_height)
        painter.rotate(-90)
        _NUMBER.write_up_to(painter, 0, -0.62 * _NUMBER.size, number)
        painter.restore()


def _paint_chart(layout: GanttLayout, bottom: float, numbers: list[tuple[int, str]], painter: QPainter) -> None:
    area = layout.area
    painter.save()
    GanttPainter(painter, layout, LIGHT, Selection()).paint()
    painter.restore()
    painter.fillRect(QRectF(area.left() - 1, bottom + 0.5, area.width() + 2, area.bottom() - bottom + 1), LIGHT.paper)
    _paint_numbers(painter, layout, bottom, numbers)


def _slices(snapshot: Snapshot, area: QRectF, span: Span) -> Iterator[tuple[GanttLayout, float]]:
    """The rows for each page, and the height at which they end. A row is not cut, unless it fills a page alone."""
    zoom = max(1.0, _LEGIBLE_SCALE / GanttLayout(snapshot, area, span).scale)
    scrolled = 0.0
    while True:
        layout = GanttLayout(snapshot, area, span, zoom, scrolled)
        cut = next((row for row in layout.rows if row.top + row.height > area.bottom() + 1), None)
        if cut is None:
            yield layout, layout.rows[-1].top + layout.rows[-1].height
            return
        bottom = cut.top if cut.top > layout.body.top() + 1 else area.bottom()
        yield layout, bottom
        scrolled += bottom - layout.body.top()


def _pages_of_span(snapshot: Snapshot, pack: Pack, blank: Page, span: Span) -> list[Page]:
    numbers = _train_numbers(pack, span)
    body = blank.body
    tiers, tier_height = _tiers(numbers, body.width() - _WIDEST_GUTTER)
    strip = _LEADER + tiers * tier_height
    area = body.adjusted(0, 0, 0, -strip - SMALL.line_height)
    key = _KEY + _CONCESSION_KEY if snapshot.concessions else _KEY
    title = f"Track occupation, {pack.clock(span[0])} to {pack.clock(span[1])}"

    def paint_key(painter: QPainter) -> None:
        SMALL.write(painter, body.left(), body.bottom() - SMALL.line_height, key)

    pages: list[Page] = []
    for layout, bottom in _slices(snapshot, area, span):
        strokes: list[Stroke] = [partial(_paint_chart, layout, bottom, numbers), paint_key]
        pages.append(Page(pack, f"{title}, continued" if pages else title, blank.size, strokes))
    return pages


def chart_pages(snapshot: Snapshot, pack: Pack, framing: Framing) -> list[Page]:
    """On its side, unless a yard of many tracks takes fewer pages upright."""
    options = []
    for landscape in (True, False):
        blank = Page(pack, "", paper_size(framing.paper, landscape=landscape))
        spans = chart_spans(pack, framing, blank.body.width())
        options.append([page for span in spans for page in _pages_of_span(snapshot, pack, blank, span)])
        if len(options[0]) == len(spans):
            break
    return min(options, key=len)
