"""Any hand-over format, by its extension."""

from tusp_core.formats.handover import TABLE_SUFFIXES, Framing, Pack, pack_as_table
from tusp_gui.export.document import hand_over_document
from tusp_gui.export.pictures import Pace, film, still
from tusp_gui.workspace.snapshot import Snapshot


def render(snapshot: Snapshot, suffix: str, framing: Framing, pace: Pace = lambda _: None) -> bytes:
    if suffix in TABLE_SUFFIXES:
        return pack_as_table(Pack(snapshot.project, snapshot.report), suffix, framing)
    if suffix == ".pdf":
        return hand_over_document(snapshot, pace, framing)
    if suffix == ".gif":
        return film(snapshot, framing, pace)
    return still(snapshot, suffix, framing)
