import networkx as nx
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox

from tests.gui.frozen import EXAMPLE
from tests.support.maps import as_xml, depot
from tests.support.shared import PUBLIC
from tests.support.user import type_in_cell
from tusp_core import read_project
from tusp_core.editing.access import access_to
from tusp_core.model import Preference
from tusp_gui.editors.yard.tools import Tool
from tusp_gui.workspace.display import Mode

ASHCOMBE = PUBLIC.parent / "sheets" / "site.tusp"


def at(user, x, y):
    return QPointF(*user.page.canvas.viewport.pixel((x, y)))


def on(user, track, share=0.5):
    point = user.snapshot.lines.shapes[track].interpolate(share, normalized=True)
    return at(user, point.x, point.y)


def ok_button(dialog):
    return dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok)


def paste(widget, *rows):
    QApplication.clipboard().setText("\n".join("\t".join(map(str, row)) for row in rows))
    QTest.keySequence(widget, "Ctrl+V")


def essence(yard):
    """All that planning depends on, whatever the ids and whichever end is A."""
    graph = nx.Graph()
    for start, links in yard.links.items():
        graph.add_edges_from((start.track, end.track, {"switches": link.switches}) for end, link in links.items())
    return (
        {frozenset((one, other)): switches for one, other, switches in graph.edges(data="switches")},
        {name: (track.length, track.parking, track.reversing) for name, track in yard.tracks.items()},
        [(each.name, each.tasks, each.tracks, each.capacity, each.crew) for each in yard.facilities],
        [gateway.track for gateway in yard.gateways],
    )


@pytest.mark.skipif(not ASHCOMBE.exists(), reason="needs the shared material")
def test_a_real_depot_is_drawn_from_blank_in_few_actions(user, tmp_path):
    wanted = read_project(ASHCOMBE).scenario.yard
    actions = []

    def act(action, *arguments):
        """A click, a drag, a shortcut or a paste."""
        actions.append(action)
        action(*arguments)

    def paste_roads(dialog):
        roads = [(name, track.length) for name, track in wanted.tracks.items() if track.parking]
        act(paste, dialog.roads, *roads)
        act(user.click, ok_button(dialog))

    def paste_tables(dialog):
        tracks = [(name, track.length, "yes" if track.parking else "no") for name, track in wanted.tracks.items()]
        act(paste, dialog.tracks, ("Track", "Length", "Parking"), *tracks)
        act(user.click, dialog.tabs.tabBar(), dialog.tabs.tabBar().tabRect(1).center())
        facilities = [
            (each.name, ", ".join(each.tasks), ", ".join(each.tracks), each.capacity, "x" if each.crew else "", hours)
            for each, hours in zip(wanted.facilities, ("20:00-05:00", "", ""), strict=True)
        ]
        act(paste, dialog.facilities, *facilities)
        act(user.click, ok_button(dialog))

    act(user.press, "Ctrl+N,B")
    editor = user.page
    user.answering(lambda: act(user.click, editor.buttons["Add roads…"]), paste_roads)
    act(user.click, editor.tools[Tool.TRACK])
    for start, end in ((0, 4), (9, 15), (18, 24)):
        act(user.drag, editor.canvas, at(user, start, -2), at(user, end, -2))
    act(user.click, editor.tools[Tool.CONNECT])
    for start, end in (((4, -2), (9, -2)), ((15, -2), (18, -2)), ((4, -2), (7.5, 0))):
        act(user.drag, editor.canvas, at(user, *start), at(user, *end))
    user.answering(lambda: act(user.click, editor.buttons["Tables…"]), paste_tables)
    act(user.click, editor.toast.button)  # makes room for the shed
    assert editor.findings.rows == []
    act(user.click, editor.buttons["Done"])

    yard = user.project.scenario.yard
    assert essence(yard) == essence(wanted)
    assert wanted.facilities[0].hours[0] in yard.facilities[0].hours
    assert len(actions) == 19
    user.answering("Ctrl+Shift+S", tmp_path / "Ashcombe.tusp")
    assert user.project.name == read_project(tmp_path / "Ashcombe.tusp").name == "Ashcombe"


def test_a_fan_from_numbers_its_routes_links_and_terms(user):
    def fill(dialog):
        dialog.number.setValue(3)
        dialog.kind.setCurrentIndex(1)
        type_in_cell(dialog.roads, 1, 1, "far")
        dialog.accept()
        problems.append(dialog.problem.text())
        type_in_cell(dialog.roads, 1, 1, "250 m")
        dialog.accept()

    problems = []
    user.answering("Ctrl+N,F", fill)
    assert problems == ['Row 2, column B (Length, m): "far" is not a number.']
    editor = user.page
    form = editor.form
    assert len(user.project.scenario.gateways) == 2
    user.click(editor.canvas, on(user, "2"))
    assert form.access.text().endswith("without reversing.")
    QTest.keyClicks(form.types["barred_to"], "virm\r")
    form.longest_wait.setValue(45)
    QTest.keyClick(form.preference, Qt.Key.Key_Down)
    track = user.project.scenario.yard.tracks["2"]
    assert (track.length, track.barred_to, track.longest_wait) == (250, ("VIRM",), 2700)
    assert track.preference is Preference.PREFERRED

    user.click(editor.canvas, at(user, 7.5, 0))
    user.click(form.delete)
    assert not user.project.scenario.yard.tracks["Gateway"].b_side


def test_a_cut_track_keeps_its_plan_in_one_undo_step(start):
    user = start(EXAMPLE)
    before = user.project
    user.press("F2")
    editor = user.page
    user.click(editor.tools[Tool.CUT])
    user.click(editor.canvas, on(user, "1", 0.8))
    assert "1b" in user.project.scenario.yard.tracks
    assert "route" not in {conflict.kind.name.lower() for conflict in user.snapshot.conflicts}
    assert len(user.project.plan.moves) == len(before.plan.moves)
    user.click(editor.form.joins[0])
    assert user.project.scenario.yard.tracks["1"].length == before.scenario.yard.tracks["1"].length
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.project == before


def test_a_map_is_outlined_and_its_gateways_are_marked(user, tmp_path):
    (tmp_path / "depot.osm").write_text(as_xml(depot()), encoding="utf-8")
    summaries = []

    def settle(dialog):
        user.wait_until(lambda: not dialog.inquiry.is_busy)
        summaries.append(dialog.summary.text())

    def outline_and_mark(dialog):
        settle(dialog)
        view = dialog.map
        x, y = view.gateways[0].point  # where the lead leaves the running line
        user.click(dialog.outline)
        user.drag(view, view.pixel((x, y + 100)), view.pixel((x + 100, y + 150)))
        settle(dialog)
        user.click(dialog.whole)
        settle(dialog)
        user.click(dialog.outline)
        for east, north in ((130, -60), (480, -60), (480, 60), (130, 60), (130, -60)):
            user.click(view, view.pixel((x + east, y + north)))
        settle(dialog)
        user.click(view, view.pixel(max(view.ends, key=lambda end: end.point[1]).mark))
        settle(dialog)
        user.click(dialog.use)

    user.answering("Ctrl+O", tmp_path / "depot.osm", outline_and_mark)
    assert summaries[0].startswith("5 tracks")
    assert summaries[1] == "There are no rails inside the outline."
    assert [summary[-11:].strip() for summary in summaries[3:]] == ["1 gateway.", "2 gateways."]
    assert user.project.scenario.yard.tracks["11"].length == pytest.approx(267, abs=4)
    assert "OpenStreetMap" in user.project.scenario.yard.credit
    assert user.workspace.document.is_modified
    assert user.page.canvas.isVisible()


def start_with_three_roads(user):
    def fill(dialog):
        dialog.number.setValue(3)
        dialog.accept()

    user.answering("Ctrl+N,F", fill)


@pytest.mark.parametrize(
    ("place", "is_direct"),
    [*((f"The line to {road}, beside that road", True) for road in "123"), ("2, left end (A)", False)],
)
def test_roads_are_added_beside_a_road_and_a_backward_spur_is_warned_of(user, place, is_direct):
    def fill(dialog):
        dialog.number.setValue(2)
        dialog.joins.setCurrentIndex(dialog.joins.findText(place))
        dialog.accept()

    start_with_three_roads(user)
    user.answering(lambda: user.click(user.page.buttons["Add roads…"]), fill)
    paths = [access_to(user.project.scenario, road) for road in "45"]
    assert [each.is_direct for each in paths] == [is_direct, is_direct]
    assert not is_direct or all(len(each.path) == 2 for each in paths)
    assert is_direct or "No train can drive straight into the new roads" in user.page.toast.text.text()


def test_one_copied_cell_fills_a_selected_column(user):
    def fill(dialog):
        header = dialog.tracks.horizontalHeader()
        left = header.sectionViewportPosition(dialog.tracks.table.headers.index("Overhead line"))
        user.click(header.viewport(), QPointF(left + 20, 8))
        paste(dialog.tracks, ["no"])
        dialog.accept()

    start_with_three_roads(user)
    user.answering("Shift+F2", fill)
    assert [track.electrified for track in user.project.scenario.yard.tracks.values()] == [False] * 4


def test_solving_leaves_the_yard_editor(start):
    user = start(EXAMPLE)
    user.press("F2", "F5")
    assert user.workspace.display.mode is Mode.PLAN
    user.workspace.solving.finish()
