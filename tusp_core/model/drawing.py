"""Where a yard's parts lie on its schematic. One unit is the distance between parallel tracks; y points up."""

import math
from dataclasses import dataclass
from functools import cached_property

from tusp_core.model.errors import require
from tusp_core.model.parts import End, PartKind
from tusp_core.model.topology import Port
from tusp_core.model.yard import Yard

Point = tuple[float, float]


@dataclass(frozen=True)
class Bend:
    """Corners of the line from one leg of a part to its neighbour there, which is otherwise straight."""

    part: str
    end: End
    leg: int
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Drawing:
    shapes: dict[str, tuple[Point, ...]]  # by part id: a track's line from A to B, one point for any other part
    bends: tuple[Bend, ...] = ()

    def require_covers(self, yard: Yard) -> None:
        for part in yard.parts:
            points = self.shapes.get(part.id, ())
            require(len(set(points)) >= (2 if part.kind is PartKind.TRACK else 1), f"the drawing lacks {part.label}")
        lines = (*self.shapes.values(), *(bend.points for bend in self.bends))
        require(
            all(math.hypot(*point) < 1e5 for line in lines for point in line),
            "the drawing has a point more than 100,000 track distances from its origin",
        )

    @cached_property
    def _corners(self) -> dict[Port, tuple[Point, ...]]:
        return {Port(bend.part, bend.end, bend.leg): bend.points for bend in self.bends}

    def place(self, port: Port) -> Point:
        return self.shapes[port.part][0 if port.end is End.A else -1]

    def joint_line(self, start: Port, end: Port) -> list[Point]:
        """The line between two ports that touch."""
        corners = self._corners.get(start) or self._corners.get(end, ())[::-1]
        return [self.place(start), *corners, self.place(end)]
