"""No word in the yard lies over another or over a train, on any site, at any size and moment."""

from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainterPath

from tests.gui.frozen import BINCKHORST, EXAMPLE, OVERLOADED
from tests.support.shared import BENCH, needs_shared
from tusp_core import Settings, read_project, solve
from tusp_core.formats.inputs import open_inputs
from tusp_core.formats.samples import KLEINE_BINCKHORST, lesson_paths, sample_path
from tusp_core.geometry.buildings import buildings
from tusp_core.model import Showing
from tusp_gui.views.yard.labels import place_labels
from tusp_gui.views.yard.legend import Mark
from tusp_gui.views.yard.painter import YardPainter
from tusp_gui.views.yard.scene import Scene
from tusp_gui.views.yard.site import building_rect
from tusp_gui.views.yard.viewport import READABLE_SCALE, Viewport
from tusp_gui.widgets.theme import LIGHT
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot
from tusp_gui.workspace.type_colours import colours_of

PANES = [(830, 245), (1366, 600), (2560, 1200)]
SITES = [f"sites/{name}" for name in ("binckhorst", "dead-end", "in-series", "large", "long-roads")]
REAL_DAYS = [f"real/ns-{number}" for number in (28, 10418, 10421, 10426)]


def painter_for(snapshot, width, height):
    area = QRectF(0, 0, width, height)
    viewport = Viewport.filling(snapshot.lines.drawing, area, least=READABLE_SCALE)
    return YardPainter(snapshot.lines, viewport, area, LIGHT, names_all_ends=True)


def shape_of(rect):
    path = QPainterPath()
    path.addRect(rect)
    return path


def overlaps(yard, scene):
    words = [(label.name, shape_of(label.box)) for label in yard.legible_labels(scene)]
    words += [(sign.words, shape_of(sign.rect)) for sign in yard.signs(scene)]
    strips = [(each.name, shape_of(building_rect(each, yard.viewport))) for each in buildings(yard.lines)]
    numbers = [(each.unit, each.shape) for each in scene.letterings]
    solid = [(body.unit, body.outline) for body in scene.bodies if not body.train.ghost_of]
    trains = [(body.unit, body.outline) for body in scene.bodies]
    pairs = [*combinations(words + numbers, 2), *((word, other) for word in words for other in trains + strips)]
    pairs += [(number, train) for number in numbers for train in solid if number[0] != train[0]]
    return [(first, second) for (first, one), (second, other) in pairs if one.intersects(other)]


def moments_of(snapshot):
    moves = snapshot.report.plan.moves
    moving = [
        move.start + share * (move.end - move.start) for move in moves[:: len(moves) // 3 + 1] for share in (0.3, 0.7)
    ]
    faults = [snapshot.animation.moment_of(each) + delay for each in snapshot.conflicts[:3] for delay in (0, 40)]
    return [snapshot.fullest_moment, *moving, *faults, *(each.time for each in snapshot.concessions[:3])]


def assert_legible(snapshot):
    for width, height in PANES:
        yard = painter_for(snapshot, width, height)
        named = {label.track.name for label in yard.labels if not label.is_of_an_end and not label.on_line}
        assert {track.name for track in snapshot.scenario.yard.tracks.values() if track.parking} <= named
        for number, time in enumerate(moments_of(snapshot)):
            scene = Scene(snapshot, yard.viewport, time, Selection(), set(Showing) if number % 2 else ())
            assert not overlaps(yard, scene), (width, time)


@pytest.mark.parametrize(
    "path",
    [BINCKHORST, EXAMPLE, OVERLOADED, sample_path(KLEINE_BINCKHORST), *lesson_paths()],
    ids=lambda path: path.stem,
)
def test_the_samples_and_lessons_are_legible(qapp, path):
    assert_legible(Snapshot.of(read_project(path)))


@needs_shared
@pytest.mark.parametrize("folder", SITES + REAL_DAYS)
def test_other_sites_are_legible_with_all_the_conflicts_of_a_first_plan(qapp, folder):
    days = sorted(path for path in (BENCH / folder).glob("*.json") if path.name != "location.json")
    location = BENCH / folder / "location.json"
    project = open_inputs([location if location.exists() else BENCH / "location.json", days[0]]).project
    plan = solve(project.scenario, Settings(iterations=2000, workers=1), concede=True).plan
    assert_legible(Snapshot.of(replace(project, plan=plan)))


def test_the_check_sees_a_name_under_a_train(qapp, binckhorst):
    snapshot = Snapshot.of(binckhorst)
    yard = painter_for(snapshot, *PANES[0])
    scene = Scene(snapshot, yard.viewport, snapshot.fullest_moment, Selection())
    yard.labels[0] = replace(yard.labels[0], box=scene.bodies[0].bounds)
    assert (yard.labels[0].name, scene.bodies[0].unit) in overlaps(yard, scene)


def test_every_standing_unit_shows_its_whole_number_on_a_small_screen(qapp, binckhorst):
    snapshot = Snapshot.of(binckhorst)
    scene = Scene(snapshot, painter_for(snapshot, *PANES[0]).viewport, snapshot.fullest_moment, Selection())
    assert [each.text.lines for each in scene.letterings] == [(body.unit,) for body in scene.bodies]


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (1, "2401 is blocked in by 9401"),
        (3, "63 m does not fit on track 1"),
        (4, "8601 needs 162 m to reverse 130 m is free"),
        (5, "2401 is due in at 20:30: 9 min 30 s late waits while 9401 is being moved"),
        (6, "D1 asks for and gets"),
        (7, "2401 is due out at 21:10: 47 min 50 s late queues for Cleaning platform, behind 8601"),
        (10, "2401 is due out at 21:00: 5 min 12 s late waits for Sam, who walks 7 min 12 s from track 3"),
    ],
)
def test_a_sign_gives_the_facts_of_a_conflict(qapp, number, words):
    snapshot = Snapshot.of(read_project(lesson_paths()[number - 1]))
    yard = painter_for(snapshot, *PANES[0])
    time = snapshot.animation.moment_of(snapshot.conflicts[0])
    (sign,) = yard.signs(Scene(snapshot, yard.viewport, time, Selection()))
    assert sign.words == words
    if number == 6:
        assert [[chip.words for chip in line.chips] for line in sign.lines] == [["SLT-6", "SLT-4"], ["SLT-4", "SLT-6"]]


def test_a_track_shows_its_terms(qapp, example):
    terms = {"only_for": ("ICM",), "barred_to": ("SLT",), "longest_wait": 600}
    yard = example.scenario.yard
    parts = tuple(replace(part, **terms) if part is yard.tracks["4"] else part for part in yard.parts)
    snapshot = Snapshot.of(replace(example, scenario=replace(example.scenario, yard=replace(yard, parts=parts))))
    (label,) = [label for label in painter_for(snapshot, *PANES[1]).labels if label.terms]
    assert (label.name, [mark for _, mark, _ in label.terms]) == ("4", [Mark.RESERVED, Mark.BARRED, Mark.LONGEST_WAIT])


def test_a_type_keeps_its_colour_whatever_else_comes_that_day():
    fleet = ["VIRM", "Class 377", "SLT", "Class 700", "DDZ"]
    colours = colours_of(fleet)
    assert len(set(colours.values())) == len(fleet)
    assert colours_of(fleet[::-1]) == colours
    assert all(colours_of([name])[name] == colours[name] for name in ("VIRM", "SLT", "DDZ"))


def test_there_is_room_for_a_name_between_two_trains_at_every_readable_scale(qapp, binckhorst):
    lines = Snapshot.of(binckhorst).lines
    for step in range(25):
        labels = place_labels(lines, Viewport(READABLE_SCALE + 0.8 * step, 0, 0))
        assert {label.name for label in labels if not label.on_line} == set(lines.yard.tracks), step
