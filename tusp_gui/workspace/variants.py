"""Named plans that are kept in the project, each with the day that it was made for."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from tusp_core.editing import cases
from tusp_core.editing.carrying_over import known_pins
from tusp_core.editing.happened import past_of
from tusp_core.model import Project, Variant
from tusp_core.model.errors import require
from tusp_core.model.words import clock
from tusp_gui.workspace.document import Document
from tusp_gui.workspace.messages import Messages, Offer
from tusp_gui.workspace.plan_editing import PlanEditing
from tusp_gui.workspace.solving import Solving


class Variants:
    def __init__(self, document: Document, solving: Solving, plan_editing: PlanEditing, messages: Messages) -> None:
        self._document = document
        self._solving = solving
        self._plan_editing = plan_editing
        self._messages = messages

    def _others(self, variant: Variant | None) -> list[Variant]:
        return [other for other in self._document.project.variants if other != variant]

    def _require_free(self, name: str, renamed: Variant | None = None) -> None:
        require(all(other.name != name for other in self._others(renamed)), f"A variant is called {name} already.")

    def _store(self, verb: str, variants: Iterable[Variant]) -> None:
        self._document.edit(verb, replace(self._document.project, variants=tuple(variants)))

    def keep(self, name: str) -> None:
        with self._plan_editing.attempt():
            self._require_free(name)
            project = self._document.project
            if project.plan:
                case = project.case.name if project.case else ""
                kept = Variant(name, project.plan, project.pins, case=case, now=project.now)
                self._store(f"Keep variant {name}", [*project.variants, kept])

    def rename(self, variant: Variant, name: str) -> None:
        with self._plan_editing.attempt():
            self._require_free(name, variant)
            renamed = replace(variant, name=name)
            variants = self._document.project.variants
            self._store("Rename a variant", [renamed if each == variant else each for each in variants])

    def delete(self, variant: Variant) -> None:
        with self._plan_editing.attempt():
            self._store(f"Delete variant {variant.name}", self._others(variant))

    def use(self, variant: Variant) -> None:
        """On the day that it was made for."""
        self._solving.finish()
        self._take(variant, cases.with_variant(self._document.project, variant))

    def use_on_present_day(self, variant: Variant) -> None:
        self._solving.finish()
        project = self._document.project
        self._take(variant, replace(project, plan=variant.plan, pins=known_pins(project.scenario, variant.pins)))

    def _take(self, variant: Variant, project: Project) -> None:
        """A plan in which the night has gone another way so far is only taken on the planner's word."""
        present = self._document.project
        now = present.now
        if now is None:
            self._switch(variant, replace(project, now=variant.now if variant.timetable else None))
        elif past_of(present.plan, now) == past_of(variant.plan, now):
            self._switch(variant, replace(project, now=now))
        else:
            offer = Offer("Use it all the same", partial(self._switch, variant, replace(project, now=variant.now)))
            self._messages.warn(f"{variant.name} differs from what has happened before now, {clock(now)}.", offer)

    def _switch(self, variant: Variant, project: Project) -> None:
        self._solving.cancel()
        before = self._document.project
        self._document.edit(f"Use variant {variant.name}", project, compare=True)
        words = [f"{variant.name} is the present plan."]
        if project.scenario is not before.scenario:
            words.append("Its own day is shown, as a what-if." if project.case else "The base day is back.")
        if project.now != before.now:
            words.append("Now is released." if project.now is None else f"It is now {clock(project.now)}.")
        self._messages.inform(" ".join(words))
