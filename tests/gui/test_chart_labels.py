"""No label of the chart or the cost curves overlaps another, on any site and at any size."""

import math
from dataclasses import replace
from datetime import date
from itertools import combinations

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter

from tests.gui.frozen import BINCKHORST
from tests.support.shared import BENCH, needs_shared
from tests.support.sites import solved
from tusp_core import Project, diagnose, read_project, read_robust_rail
from tusp_core.formats.resources import resource_path
from tusp_core.model import Case, DailyHours, Driver
from tusp_core.solver.progress import COST_KINDS
from tusp_gui.panels.curve_plots import CurvePlots, new_plot
from tusp_gui.views.gantt.content import ChartContent
from tusp_gui.views.gantt.layout import GanttLayout, whole_span
from tusp_gui.views.gantt.legend import Legend, entries_of
from tusp_gui.views.gantt.painter import GanttPainter
from tusp_gui.widgets.theme import LIGHT, apply_theme
from tusp_gui.workspace.cost_history import CostSample
from tusp_gui.workspace.display import Overlay
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot

pytestmark = pytest.mark.usefixtures("qapp")

SIZES = [(420, 170), (834, 381), (1750, 760)]  # the middle one is the chart's at 1366x768
SAMPLES = sorted(file for folder in ("samples", "lessons") for file in resource_path(folder).glob("*.tusp"))
SITES = sorted(location.parent for folder in ("sites", "real") for location in BENCH.glob(f"{folder}/*/location.json"))


class Recorder(QPainter):
    """Notes the ink of each text, and counts the rectangles."""

    def __init__(self, device):
        super().__init__(device)
        self.texts = []
        self.rectangles = 0

    def drawText(self, point, text):
        self.texts.append((QFontMetricsF(self.font()).tightBoundingRect(text).translated(point), text))

    def drawRect(self, rect):
        self.rectangles += 1


def painted(layout, overlays=()):
    """On a single pixel, since only the calls count."""
    image = QImage(1, 1, QImage.Format.Format_RGB32)
    recorder = Recorder(image)
    try:
        GanttPainter(recorder, layout, LIGHT, Selection()).paint(overlays)
        Legend(entries_of(layout.content, overlays), layout.area.width()).paint(
            recorder, layout.area.bottomLeft(), LIGHT
        )
    finally:
        recorder.end()
    return recorder


def overlapping(texts):
    texts = sorted(texts, key=lambda each: each[0].left())
    for place, (ink, text) in enumerate(texts):
        for other_ink, other in texts[place + 1 :]:
            if other_ink.left() >= ink.right():
                break
            if ink.adjusted(0, 0.5, 0, -0.5).intersects(other_ink):  # the ink's box is rounded to whole pixels
                yield text, other


def assert_no_overlap(project):
    snapshot = Snapshot.of(project)
    content = ChartContent(snapshot)
    middle = snapshot.fullest_moment
    for width, height in SIZES:
        for span, zoom, scrolled in ((whole_span(snapshot), 1, 0), ((middle - 5000, middle + 5000), 1.5, 37)):
            area = QRectF(0, 0, width, height)
            layout = GanttLayout(snapshot, area, span, zoom, scrolled, keeps_foot=True, content=content)
            texts = painted(layout, set(Overlay)).texts
            assert len(texts) > 8
            assert list(overlapping(texts)) == []
            assert [text for ink, text in texts if ink.left() < 0 or ink.right() > width] == []


@pytest.mark.parametrize("file", SAMPLES, ids=lambda file: file.stem)
def test_on_the_samples_and_lessons(file):
    assert_no_overlap(read_project(file))


@needs_shared
@pytest.mark.parametrize("site", SITES, ids=lambda site: site.name)
def test_on_other_sites_and_the_real_days(site):
    scenario = read_robust_rail(site / "location.json", min(site.glob("day*.json")))
    plan = solved(scenario, 2000, concede=bool(diagnose(scenario))).plan  # far from finished, and so full of marks
    assert_no_overlap(Project(site.name, scenario, plan=plan))


def test_with_eight_drivers_a_date_now_and_a_what_if():
    project = read_project(BINCKHORST)
    scenario = project.scenario
    roster = tuple(
        Driver(f"The driver of turn {hour}", DailyHours(hour * 3600, 0), DailyHours(80_000, 83_000))
        for hour in range(8)
    )
    earlier = tuple(replace(train, time=train.time - 900) for train in scenario.timetable.arrivals)
    timetable = replace(scenario.timetable, first_day=date(2026, 12, 30))
    scenario = replace(
        scenario, timetable=timetable, rules=replace(scenario.rules, drivers=8, roster=roster, walking=True)
    )
    assert_no_overlap(
        replace(project, scenario=scenario, now=90_000, case=Case("Fog", replace(timetable, arrivals=earlier)))
    )


def test_every_unit_that_stands_for_three_hours_has_its_number_on_a_small_screen():
    snapshot = Snapshot.of(read_project(BINCKHORST))
    layout = GanttLayout(snapshot, QRectF(0, 0, *SIZES[1]), whole_span(snapshot), keeps_foot=True)
    texts = painted(layout).texts
    stands = [each for row in snapshot.positions.stands.values() for each in row if each.end - each.start >= 3 * 3600]
    bars = [bar for stand in stands for bar in layout.unit_bars(stand)]
    assert min(rect.height() for _, rect in bars) < 6
    assert [
        unit for unit, rect in bars if not any(text == unit and rect.contains(ink.center()) for ink, text in texts)
    ] == []


def test_only_what_is_in_view_is_painted():
    snapshot = Snapshot.of(read_project(BINCKHORST))
    area = QRectF(0, 0, *SIZES[1])
    whole = painted(GanttLayout(snapshot, area, whole_span(snapshot))).rectangles
    assert painted(GanttLayout(snapshot, area, (50_000, 53_600))).rectangles < whole / 8


def curves(highest):
    plots = CurvePlots(new_plot(), new_plot())
    costs = [highest * 0.7**step for step in range(40)]
    by_kind = [[cost] * len(COST_KINDS) for cost in costs]
    plots.draw([CostSample(step * 3.1, 5, costs[step], costs[step], by_kind[step], 30) for step in range(40)], 7)
    return plots


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_the_cost_curves_of_one_plot_differ_in_colour(theme):
    apply_theme(theme)
    plots = curves(100)
    for plot in (plots.totals, plots.by_kind):
        colours = [QColor(curve.opts["pen"].color()).getRgb() for curve in plot.values()]
        assert min(math.dist(one, other) for one, other in combinations(colours, 2)) > 60


@pytest.mark.parametrize("highest", [8, 3000, 4e6])
def test_the_axes_of_the_cost_curves_are_not_overprinted(highest, qtbot):
    plots = curves(highest)
    qtbot.addWidget(plots)
    for size in ((250, 150), (264, 200), (500, 600)):
        plots.resize(*size)
        image = plots.grab()
        items = [next(iter(plot.values())).getViewBox().parentItem() for plot in (plots.totals, plots.by_kind)]
        for axis in (items[0].getAxis("left"), items[1].getAxis("left"), items[1].getAxis("bottom")):
            with QPainter(image) as painter:
                labels = [(rect, text) for rect, _, text in axis.generateDrawSpecs(painter)[2]]
            assert list(overlapping(labels)) == []
            assert len(labels) >= 2 or size[1] < 600


def test_the_tab_under_a_number_does_not_hide_a_service():
    snapshot = Snapshot.of(read_project(BINCKHORST))
    content = ChartContent(snapshot)
    layout = GanttLayout(snapshot, QRectF(0, 0, *SIZES[1]), whole_span(snapshot), keeps_foot=True, content=content)
    image = QImage(*SIZES[1], QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        GanttPainter(painter, layout, LIGHT, Selection()).paint(())
    for service in content.services:
        mark = layout.service_mark(service).adjusted(1, 1, -1, -1).toRect()
        colours = {image.pixelColor(x, mark.center().y()).name() for x in range(mark.left(), mark.right())}
        assert QColor(snapshot.colour_of(service.units[0])).name() not in colours
