"""Drawing for `tusp export`, without a display."""

from tusp_core.check import Report
from tusp_core.formats.handover import Framing
from tusp_core.model import InputError, Project
from tusp_gui.system import OFFSCREEN_PLATFORM, why_no_qt


def export_drawing(project: Project, report: Report, suffix: str, framing: Framing) -> bytes:
    if reason := why_no_qt(x11=False):
        raise InputError(reason)
    from PySide6.QtGui import QGuiApplication

    from tusp_gui.export.rendering import render
    from tusp_gui.workspace.snapshot import Snapshot

    if not QGuiApplication.instance():
        QGuiApplication(["tusp", *OFFSCREEN_PLATFORM])
    return render(Snapshot.of(project, report), suffix, framing)
