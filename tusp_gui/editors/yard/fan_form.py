"""Asks for a fan of roads: how many, of which kind, with which names and lengths, and where it joins."""

from dataclasses import replace
from itertools import count, islice

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from tusp_core.editing.access import access_to
from tusp_core.editing.carrying_over import with_scenario
from tusp_core.editing.fans import FarEnd, add_fan, way_into
from tusp_core.editing.sketch import Side, Sketch
from tusp_core.formats.spreadsheet.columns import Table
from tusp_core.formats.spreadsheet.grid import Grid
from tusp_core.formats.yard_tables import ROAD_HEADERS, merged_by_headings, read_roads
from tusp_core.geometry.schematic import draw_schematic
from tusp_core.model import Drawing, End, PartKind, Project, Scenario
from tusp_core.model.errors import require
from tusp_gui.dialogs.questions import Form
from tusp_gui.editors.yard.changes import Edited
from tusp_gui.editors.yard.grids import marking_faults, pasting_grid
from tusp_gui.widgets.basics import configured

_INTRODUCTION = "Give the number of roads, or paste their names and lengths. The first lies at the foot of the ladder."
_MOST_ROADS = 100
_USUAL_LENGTH = "300"


def _places_to_join(sketch: Sketch, selected: str | None) -> dict[str, Side | str]:
    """By their words: the end of a track, or the name of a road to lie beside.

    The selected track comes first, then the gateways; and a free end before one in use.
    """
    gateways = {gateway.track for gateway in sketch.scenario.gateways}
    places: list[tuple[tuple[bool, ...], str, Side | str]] = []
    for track in sketch.scenario.yard.tracks.values():
        rank = (track.id != selected, track.name not in gateways)
        if track.parking and track.name not in gateways:
            places.append(((*rank, False, False), f"The line to {track.name}, beside that road", track.name))
        for end in End:
            side = (track.id, end)
            beyond = {part.kind for part in sketch.neighbours(side)}
            if PartKind.MAIN_LINE not in beyond:
                is_in_use = bool(beyond - {PartKind.BUFFER_STOP})
                words = f"{track.name}, {'right' if sketch.outwards(side) > 0 else 'left'} end ({end})"
                places.append(((*rank, True, is_in_use), words, side))
    return {words: place for _, words, place in sorted(places, key=lambda each: each[0])}


def _warnings_on_access(scenario: Scenario, road: str) -> list[str]:
    access = access_to(scenario, road)
    return [f"No train can drive straight into the new roads. {access.words}"] if not access.is_direct else []


class FanForm(Form):
    def __init__(
        self, parent: QWidget, project: Project, drawing: Drawing, selected: str | None, *, is_new: bool
    ) -> None:
        super().__init__(parent, "A new yard" if is_new else "Add roads", _INTRODUCTION)
        self._project = project
        self._drawing = drawing
        self._places = _places_to_join(Sketch(project.scenario, drawing), selected)
        self.name = self.text("&Name of the site", project.name)
        self.number = self.field(
            "&Roads", configured(QSpinBox(), minimum=1, maximum=_MOST_ROADS, keyboardTracking=False)
        )
        self.kind = self.field("&Kind", QComboBox())
        self.kind.addItems([far_end.value for far_end in FarEnd])
        self.joins = self.field("&Joined to", QComboBox())
        self.joins.addItems(list(self._places))
        self.fields.setRowVisible(self.name, is_new)
        self.fields.setRowVisible(self.joins, not is_new)
        self.roads = pasting_grid("Roads", Table(list(ROAD_HEADERS), []))
        self.roads.take_whole = self._take_pasted
        self.fields.addRow(self.roads)
        self.number.valueChanged.connect(self._resize)
        self.roads.cells.edited.connect(self._count)
        self.number.setValue(6)
        self.roads.setFocus()
        self.resize(420, 500)

    def _filled_rows(self) -> Grid:
        return [row for row in self.roads.table.rows if any(row)]

    @Slot()
    def _count(self) -> None:
        self.number.blockSignals(True)
        self.number.setValue(len(self._filled_rows()))
        self.number.blockSignals(False)

    @Slot(int)
    def _resize(self, wanted: int) -> None:
        rows = self._filled_rows()[:wanted]
        taken = {*self._project.scenario.yard.tracks, *(row[0] for row in rows)}
        names = (str(number) for number in count(1) if str(number) not in taken)
        length = rows[-1][1] if rows else _USUAL_LENGTH
        self.roads.store(rows + [[name, length] for name in islice(names, wanted - len(rows))])

    def _take_pasted(self, block: Grid) -> bool:
        """A table of names and lengths, pasted at the top, takes the place of all rows."""
        rows = merged_by_headings(Table(list(ROAD_HEADERS), []), block)
        corner = self.roads.currentIndex()
        if rows is None and len(block) > 1 and len(block[0]) > 1 and corner.row() <= 0 and corner.column() <= 0:
            rows = block
        if rows is not None:
            self.roads.store(rows)
        return rows is not None

    def read(self) -> Edited:
        project = self._project
        require(self.name.text().strip(), "give the site a name")
        require(self._places, "the yard has no end of a track to join the roads to")
        with marking_faults([self.roads]):
            roads = read_roads(self.roads.table, project.scenario.yard)
        place = self._places[self.joins.currentText()]
        joins = way_into(project.scenario, place) if isinstance(place, str) else place
        far_end = FarEnd(self.kind.currentText())
        sketch, has_room = add_fan(
            project.scenario, self._drawing, roads, far_end, joins, beside=isinstance(place, str)
        )
        scenario, drawing = sketch.build()
        warnings = _warnings_on_access(scenario, roads[0].name)
        if not has_room:
            drawing = draw_schematic(scenario.yard, drawing)
            warnings.append("The drawing had no room for these roads, so the whole yard is laid out anew.")
        project, notes = with_scenario(replace(project, name=self.name.text().strip()), scenario, drawing)
        return project, [*notes, *warnings]
