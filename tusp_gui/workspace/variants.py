"""Named plans that are kept in the project."""

from collections.abc import Iterable
from dataclasses import replace

from tusp_core.model import Variant
from tusp_core.model.errors import require
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.solving import Solving


class Variants:
    def __init__(self, document: Document, solving: Solving, plan_editing: PlanEditing) -> None:
        self._document = document
        self._solving = solving
        self._plan_editing = plan_editing

    def _others(self, variant: Variant | None) -> list[Variant]:
        return [other for other in self._document.project.variants if other is not variant]

    def _require_free(self, name: str, renamed: Variant | None = None) -> None:
        require(all(other.name != name for other in self._others(renamed)), f"A variant is called {name} already.")

    def _store(self, verb: str, variants: Iterable[Variant]) -> None:
        self._document.edit(verb, replace(self._document.project, variants=tuple(variants)))

    def keep(self, name: str) -> None:
        with self._plan_editing.attempt():
            self._require_free(name)
            project = self._document.project
            if project.plan:
                self._store(f"Keep variant {name}", [*project.variants, Variant(name, project.plan, project.pins)])

    def rename(self, variant: Variant, name: str) -> None:
        with self._plan_editing.attempt():
            self._require_free(name, variant)
            renamed = replace(variant, name=name)
            variants = self._document.project.variants
            self._store("Rename a variant", [renamed if each is variant else each for each in variants])

    def delete(self, variant: Variant) -> None:
        with self._plan_editing.attempt():
            self._store(f"Delete variant {variant.name}", self._others(variant))

    def use(self, variant: Variant) -> None:
        self._solving.finish()
        project = replace(self._document.project, plan=variant.plan, pins=variant.pins)
        self._document.edit(f"Use variant {variant.name}", project, compare=True)
