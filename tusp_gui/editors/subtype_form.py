"""Asks for a subtype that a sheet names and the fleet lacks, starting from what the sheet says about it."""

import re
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSpinBox, QWidget

from tusp_core.formats.spreadsheet.side_tables import new_subtype
from tusp_core.formats.spreadsheet.sizes import Sizes
from tusp_core.model import Scenario, Subtype
from tusp_core.model.errors import require
from tusp_core.model.memory import WordKind
from tusp_gui.dialogs.questions import Form
from tusp_gui.widgets.basics import configured

_USUAL_TIMES = "The subtype gets usual times to reverse, uncouple and couple. F3 changes those."
_USUAL_CARRIAGES = 4
_CARRIAGES_IN_NAME = re.compile(r"[-/ ]([1-9][0-9]?)$")


def ask_subtype(parent: QWidget, site: Scenario, kind: WordKind, word: str, sizes: Sizes) -> Subtype | None:
    """The word is the subtype's name, or else the number of one of its units."""
    given_name = word if kind is WordKind.SUBTYPE else ""
    given_length, source = sizes.likely_length(kind, word) or (0.0, "")
    in_name = _CARRIAGES_IN_NAME.search(given_name)
    given_carriages = sizes.likely_carriages(kind, word) or (int(in_name[1]) if in_name else _USUAL_CARRIAGES)

    form = Form(parent, "New subtype", f"{source} {_USUAL_TIMES}".strip())
    name = form.text("&Name", given_name)
    type_name = form.text("&Type, within which units couple", given_name.replace("-", "/").partition("/")[0])
    carriages = form.field("&Carriages", configured(QSpinBox(), minimum=1, maximum=100, value=given_carriages))
    length = form.field("&Length", configured(QDoubleSpinBox(), maximum=2000.0, suffix=" m", value=given_length))
    electric = form.field("", configured(QCheckBox("&Electric"), checked=True))

    def read() -> Subtype:
        require(type_name.text().strip() and length.value(), "give a type and a length")
        new = new_subtype(site.fleet, type_name.text().strip(), carriages.value(), length.value(), name.text().strip())
        require(new.name not in site.subtypes, f"the fleet has a {new.name} already")
        return replace(new, electric=electric.isChecked())

    return form.ask(read)
