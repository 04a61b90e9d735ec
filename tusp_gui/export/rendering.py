"""Any hand-over format, by its extension."""

from tusp_core.formats.handover import TABLE_SUFFIXES, Framing, export_table
from tusp_gui.export.document import hand_over_document
from tusp_gui.export.pictures import Pace, film, still
from tusp_gui.workspace.snapshot import Snapshot


def render(snapshot: Snapshot, suffix: str, framing: Framing, pace: Pace = lambda _: None) -> bytes:
    if suffix in TABLE_SUFFIXES:
        return export_table(snapshot.report, snapshot.project.name, suffix)
    if suffix == ".pdf":
        return hand_over_document(snapshot, pace)
    if suffix == ".gif":
        return film(snapshot, framing, pace)
    return still(snapshot, suffix, framing)
