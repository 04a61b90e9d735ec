"""Any hand-over format, by its extension."""

from tusp_core.formats.handover import TABLE_SUFFIXES, Framing, export_table
from tusp_gui.export.document import hand_over_document
from tusp_gui.export.pictures import Pace, film, still
from tusp_gui.picture import Picture


def render(picture: Picture, suffix: str, framing: Framing, pace: Pace = lambda _: None) -> bytes:
    if suffix in TABLE_SUFFIXES:
        return export_table(picture.report, picture.project.name, suffix)
    if suffix == ".pdf":
        return hand_over_document(picture, pace)
    return film(picture, framing, pace) if suffix == ".gif" else still(picture, suffix, framing)
