"""Holds another plan beside the present one: a variant, or that of the base day."""

from dataclasses import replace

from PySide6.QtCore import QObject, Slot

from tusp_core.editing import cases
from tusp_core.model import Project, Variant
from tusp_gui.workspace.display import Display
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.snapshot import Snapshot

BASE_DAY = "Base day"


def project_of(project: Project, variant: Variant) -> Project:
    """The variant by itself, on its own day."""
    scenario = replace(project.scenario, timetable=variant.timetable) if variant.timetable else project.scenario
    return replace(project, scenario=scenario, plan=variant.plan, pins=variant.pins, now=None, variants=(), case=None)


class Comparing(QObject):
    def __init__(self, document: Document, display: Display) -> None:
        super().__init__(document)
        self._document = document
        self._display = display
        self._variant: Variant | None = None
        self._with_base_day = False
        document.committed.connect(self._follow)
        document.opened.connect(self.stop)

    def with_variant(self, variant: Variant) -> None:
        self._start(variant)

    def with_base_day(self) -> None:
        self._start(None)

    def _start(self, variant: Variant | None) -> None:
        self._variant = variant
        self._with_base_day = variant is None
        self._follow()
        self._display.show_panel("tracks", focus=False)
        self._display.show_panel("comparison", focus=False)

    @Slot()
    def stop(self) -> None:
        self._variant = None
        self._with_base_day = False
        if self._display.compared:
            self._display.compare_with(None)
            self._display.panel_dismissed.emit("comparison")

    def _other(self) -> tuple[Project, str] | None:
        """A variant is still known when it has been renamed, or when a track in it has."""
        project = self._document.project
        if self._with_base_day and project.case:
            return replace(cases.base_day(project), variants=()), BASE_DAY
        if self._variant is None:
            return None
        named = [each for each in project.variants if each.name == self._variant.name]
        alike = [each for each in project.variants if each.plan is self._variant.plan]
        self._variant = next(iter(named or alike), None)
        return (project_of(project, self._variant), self._variant.name) if self._variant else None

    @Slot()
    def _follow(self) -> None:
        found = self._other()
        if found is None:
            self.stop()
            return
        other, name = found
        shown = self._display.compared
        if shown is None or shown.project != other:
            shown = Snapshot.of(other, like=self._document.committed_snapshot)
        self._display.compare_with(shown, name)
