"""A new project goes by a stand-in name until it is saved."""

from dataclasses import replace
from pathlib import Path

from tusp_core.formats.samples import KLEINE_BINCKHORST, TEMPLATES
from tusp_gui.workspace.document import Document


def name_after_file(document: Document, path: Path) -> None:
    from tusp_core.formats.new_site import UNNAMED

    stand_ins = {UNNAMED, *(title for template, title in TEMPLATES.items() if template != KLEINE_BINCKHORST)}
    if document.project.name in stand_ins:
        document.edit("Name the project", replace(document.project, name=path.stem))
