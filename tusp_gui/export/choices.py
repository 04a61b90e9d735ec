"""The planner's choice of parts and paper, which is kept among the preferences."""

from PySide6.QtCore import QLocale

from tusp_core.formats.handover import Framing, PackPart, Paper
from tusp_gui.workspace.storage import preferences


def _usual_paper() -> Paper:
    uses_letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return Paper.LETTER if uses_letter else Paper.A4


def stored_choices() -> Framing:
    stored = preferences()
    left_out = str(stored.value("pack/left_out", "")).split()
    paper = str(stored.value("pack/paper", ""))
    return Framing(
        parts=frozenset(part for part in PackPart if part not in left_out),
        paper=Paper(paper) if paper in list(Paper) else _usual_paper(),
        landscape=stored.value("pack/lists") == "landscape",
    )


def store_choices(framing: Framing) -> None:
    stored = preferences()
    stored.setValue("pack/left_out", " ".join(part for part in PackPart if part not in framing.parts))
    stored.setValue("pack/paper", framing.paper.value)
    stored.setValue("pack/lists", "landscape" if framing.landscape else "portrait")
