"""One moment of the yard, laid out and ready to paint: its trains, its words and its marks."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainterPath

from tusp_core.analysis.concessions import ON_ARRIVAL
from tusp_core.analysis.troubles import Trouble
from tusp_core.geometry.animation import Frame, TrainShape
from tusp_core.model import Closure, Combine, Move, ParkPin, Service, Showing
from tusp_gui.views.yard.bodies import DrawnBody, drawn_bodies, point_along
from tusp_gui.views.yard.corridors import Obstacles
from tusp_gui.views.yard.legend import Mark
from tusp_gui.views.yard.lettering import Lettering, details_of, letter, tasks_left
from tusp_gui.views.yard.marks import square
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.workspace.selection import Selection
from tusp_gui.workspace.snapshot import Snapshot


@dataclass(frozen=True)
class Disc:
    """A round mark on the line."""

    mark: Mark
    centre: QPointF
    share: float = 0.0  # of the work that is done


def troubles_on_show(snapshot: Snapshot, time: float, selection: Selection) -> list[Trouble]:
    """The picked one first."""
    present = snapshot.animation.troubles_at(time)
    return sorted(present, key=lambda trouble: trouble.conflict != selection.conflict)


@dataclass
class Scene:
    snapshot: Snapshot
    viewport: Viewport
    time: float
    selection: Selection
    details: Collection[str] = ()

    @cached_property
    def frame(self) -> Frame:
        return self.snapshot.animation.frame(self.time)

    @cached_property
    def bodies(self) -> list[DrawnBody]:
        """Ghosts come first, and so lie under the others."""
        return drawn_bodies(sorted(self.frame.trains, key=lambda train: not train.ghost_of), self.viewport)

    @cached_property
    def under_way(self) -> list[TrainShape]:
        """Those whose route and heading are drawn. At the end of a picked movement, the next is not announced yet."""
        trains = self.frame.trains
        if not self.selection.finished_at(self.time):
            return list(trains)
        activities = self.snapshot.activities
        return [each for each in trains if each.activity is None or activities[each.activity].start < self.time]

    @cached_property
    def body_of(self) -> dict[str, DrawnBody]:
        return {body.unit: body for body in self.bodies}

    @cached_property
    def troubles(self) -> list[Trouble]:
        return troubles_on_show(self.snapshot, self.time, self.selection)

    @cached_property
    def troubled(self) -> set[str]:
        return {unit for trouble in self.troubles for unit in trouble.conflict.units + trouble.conflict.others}

    @cached_property
    def closures(self) -> list[Closure]:
        return [each for each in self.snapshot.scenario.timetable.closures if each.start <= self.time < each.end]

    @cached_property
    def tasks(self) -> dict[str, list[str]]:
        return tasks_left(self.snapshot, self.time) if Showing.WORK in self.details else {}

    @cached_property
    def badges(self) -> dict[str, list[Mark]]:
        """The small marks at the right end of each unit. A concession's is on those that leave late or short."""
        badges: dict[str, list[Mark]] = {}
        is_settled: dict[str, bool] = {}
        for concession in self.snapshot.concessions:
            if concession.kind not in ON_ARRIVAL:
                for unit in concession.units:
                    is_settled[unit] = self.snapshot.is_settled(concession) and is_settled.get(unit, True)
        pins = (pin for pin in self.snapshot.pins if isinstance(pin, ParkPin) and pin.start <= self.time <= pin.end)
        pinned = {(pin.unit, pin.track) for pin in pins}
        for body in self.bodies:
            own = badges[body.unit] = []
            if body.unit in is_settled:
                own.append(Mark.SETTLED if is_settled[body.unit] else Mark.CONCESSION)
            if (body.unit, body.train.track) in pinned:
                own.append(Mark.PIN)
            if self.tasks.get(body.unit):
                own.append(Mark.TASKS)
        return badges

    def badge_width(self, mark: Mark) -> float:
        return self.viewport.body_width * (0.35 if mark is Mark.TASKS else 0.6)

    def _coupling_discs(self) -> list[Disc]:
        discs = []
        for activity, share in self.frame.running:
            if isinstance(activity, Move | Service):
                continue
            for part, following in pairwise(activity.parts):
                if part and following and part[-1] in self.body_of and following[0] in self.body_of:
                    joint = QLineF(self.body_of[part[-1]].ends.p2(), self.body_of[following[0]].ends.p1())
                    discs.append(
                        Disc(Mark.COUPLE if isinstance(activity, Combine) else Mark.UNCOUPLE, joint.center(), share)
                    )
        return discs

    @cached_property
    def discs(self) -> list[Disc]:
        viewport = self.viewport
        halts = self.snapshot.animation.halts
        discs = self._coupling_discs()
        discs += [
            Disc(Mark.STOP, viewport.at(halts[each.conflict].place)) for each in self.troubles if each.conflict in halts
        ]
        discs += [Disc(Mark.DRIVER, viewport.at(pedestrian.place)) for pedestrian in self.frame.pedestrians]
        for train in self.frame.trains:
            if train.changing_ends is not None:
                line = viewport.path(point for body in train.bodies for point in body.points)
                discs.append(Disc(Mark.DRIVER, point_along(line, line.length() * (1 - train.changing_ends))))
        return discs

    @property
    def disc_radius(self) -> float:
        return self.viewport.corridor / 2

    def _covers(self, body: DrawnBody, strays: list[DrawnBody]) -> list[QPainterPath]:
        """What lies over a unit. Only one that moves or sticks out can meet another."""
        others = self.bodies if any(body is stray for stray in strays) else strays
        covers = [
            other.outline
            for other in others
            if other is not body
            and other.bounds.intersects(body.bounds)
            and (body.train.ghost_of or not other.train.ghost_of)
        ]
        for disc in self.discs:
            if (box := square(disc.centre, self.disc_radius)).intersects(body.bounds):
                covers.append(QPainterPath())
                covers[-1].addEllipse(box)
        return covers

    @cached_property
    def letterings(self) -> list[Lettering]:
        strays = [each for each in self.bodies if each.train.track is None or each.train.track in self.frame.overhangs]
        letterings = []
        for body in self.bodies:
            details = details_of(self.snapshot, body.unit, self.details, self.tasks.get(body.unit, ()))
            badge_room = sum(map(self.badge_width, self.badges[body.unit]))
            if lettering := letter(body, details, self._covers(body, strays), badge_room):
                letterings.append(lettering)
        return letterings

    def trains_as_obstacles(self) -> Obstacles:
        obstacles = Obstacles()
        for body in self.bodies:
            obstacles.add(body.outline)
        for disc in self.discs:
            obstacles.add_box(square(disc.centre, self.disc_radius))
        return obstacles

    @cached_property
    def marks(self) -> set[Mark]:
        """Those of the moment that are on show."""
        trains = self.frame.trains
        is_shown = {
            Mark.GHOST: any(train.ghost_of for train in trains),
            Mark.OVERHANG: bool(self.frame.overhangs),
            Mark.CONFLICT: bool(self.troubled),
            Mark.CLOSED: bool(self.closures),
            Mark.ROUTE: any(train.route_ahead for train in self.under_way),
            Mark.SERVICE: any(isinstance(activity, Service) for activity, _ in self.frame.running),
            Mark.JOURNEY: bool(self.selection.units and not self.selection.conflict),
            Mark.SWITCH_SET: self.snapshot.scenario.rules.remembers_switches,
        }
        marks = {mark for mark, shown in is_shown.items() if shown}
        return marks | {disc.mark for disc in self.discs} | {mark for own in self.badges.values() for mark in own}
