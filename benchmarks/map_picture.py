import os
import tempfile
from pathlib import Path

import click
from PySide6.QtWidgets import QApplication

from benchmarks.display import IMAGES, start_application
from tusp_core.formats.osm.extract import read_extract
from tusp_core.formats.osm.rails import Rails
from tusp_gui.app.startup import open_window
from tusp_gui.editors.yard.map_dialog import MapDialog
from tusp_gui.workspace.storage import DATA_VARIABLE

_SYDNEY_FAN = ((151.016, -33.844), (151.0232, -33.844), (151.0232, -33.838), (151.016, -33.838))


@click.command("map-picture")
@click.argument("extract", type=click.Path(exists=True, path_type=Path))
def map_picture(extract: Path) -> None:
    """Retake docs/images/map.png from the extract of western Sydney."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ[DATA_VARIABLE] = folder
        start_application()
        window = open_window([])
        rails = Rails(read_extract(extract))
        dialog = MapDialog(window.workspace, rails, extract)
        dialog.show()
        dialog.map.outlined.emit([rails.projection.point(spot) for spot in _SYDNEY_FAN])
        while dialog.inquiry.is_busy:
            QApplication.processEvents()
        dialog.grab().save(str(IMAGES / "map.png"))
        window.close()
