"""The name beside each driver on foot."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from tusp_core.model.words import capitalised
from tusp_gui.views.yard.corridors import Obstacles
from tusp_gui.views.yard.scene import Scene
from tusp_gui.views.yard.viewport import Viewport
from tusp_gui.widgets.theme import Theme, font

_SIDES = ((0, 1), (0, -1), (-1, 0), (1, 0))  # under the driver first, since the names of tracks lie above them
_GAP = 2


class NameTag(NamedTuple):
    name: str
    box: QRectF


def place_name_tags(scene: Scene, taken: Obstacles, area: QRectF) -> list[NameTag]:
    """One that finds no free side is left out."""
    metrics = QFontMetricsF(font(scene.viewport.text_size))
    tags = []
    for pedestrian in scene.frame.pedestrians:
        name = capitalised(scene.snapshot.scenario.rules.driver_name(pedestrian.errand.driver))
        centre = scene.viewport.at(pedestrian.place)
        box = QRectF(0, 0, metrics.horizontalAdvance(name) + 2 * _GAP, metrics.ascent())
        reach = scene.disc_radius + _GAP
        for across, down in _SIDES:
            box.moveCenter(centre + QPointF(across * (reach + box.width() / 2), down * (reach + box.height() / 2)))
            if area.contains(box) and not taken.touch(box):
                taken.add_box(box)
                tags.append(NameTag(name, box))
                break
    return tags


def paint_name_tags(painter: QPainter, tags: Sequence[NameTag], viewport: Viewport, theme: Theme) -> None:
    painter.setFont(font(viewport.text_size))
    painter.setPen(QColor(theme.accent))
    for name, box in tags:
        painter.fillRect(box, QColor(theme.paper))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)
