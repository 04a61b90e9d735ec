import csv
import os
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import openpyxl
import pytest
from PIL import Image

from tests.gui.frozen import BINCKHORST, EXAMPLE
from tests.support.user import typing
from tusp_core import Plan, read_project, write_project
from tusp_core.cli import main
from tusp_core.formats.files import decode


@pytest.fixture
def awkward(tmp_path):
    """The thesis's example with names that look like a formula and like markup."""
    text = EXAMPLE.read_text(encoding="utf-8")
    (tmp_path / "awkward.tusp").write_text(
        text.replace('"3"', '"=1+1"').replace("Cleaning platform", "<b>x&y"), encoding="utf-8"
    )
    return tmp_path / "awkward.tusp"


def export(source, output, *options, code=0):
    assert main(["export", str(source), "--output", str(output), *options]) == code
    return output


def pages_of(pdf):
    return subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True).stdout.split(
        "\f"
    )[:-1]


def test_the_pdf_has_every_part_and_needs_no_display(tmp_path, binckhorst):
    environment = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [
        sys.executable,
        "-m",
        "tusp_core.cli",
        "export",
        BINCKHORST,
        "--output",
        tmp_path / "a.pdf",
    ]
    subprocess.run(command, env=environment, check=True)
    pages = pages_of(tmp_path / "a.pdf")
    titles = [page.strip().splitlines()[0].strip() for page in pages]
    assert sum(title.startswith("Track occupation") for title in titles) == 1
    assert {"Berthing list", "Movements", *(facility.name for facility in binckhorst.scenario.yard.facilities)} <= set(
        titles
    )
    charts = "".join(page for page in pages if "Track occupation" in page)
    assert [unit for unit in binckhorst.scenario.timetable.units if unit not in charts] == []
    assert all(train.id in charts for train in binckhorst.scenario.timetable.departures)
    assert not any("NOT VALID" in page for page in pages)


def test_a_plan_with_conflicts_says_so_on_every_page(qapp, awkward, tmp_path):
    project = read_project(awkward)
    write_project(replace(project, plan=Plan(project.plan.activities[:-1])), awkward)
    pages = pages_of(export(awkward, tmp_path / "a.pdf", code=1))
    assert len(pages) >= 5
    assert all("NOT VALID" in page for page in pages)
    assert "<b>x&y" in "".join(pages)


def test_names_stay_text_in_spreadsheets(awkward, tmp_path):
    book = openpyxl.load_workbook(export(awkward, tmp_path / "a.xlsx"))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert book.sheetnames == ["Berthing list", "Movements", "Services", "<b>x&y", "Matching", "Summary"]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
    assert book["Movements"]["B2"].value.total_seconds() == 43_350
    rows = list(csv.reader(decode(export(awkward, tmp_path / "a.csv").read_bytes()).splitlines()))
    assert rows[1][:5] == ["12:00", "12:02:30", "1+2", "Arrival", "G → =1+1"]
    assert "'=1+1" in [row[2] for row in rows[1:]]
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_pictures(qapp, awkward, tmp_path):
    texts = set(ElementTree.parse(export(awkward, tmp_path / "a.svg", "--at", "13:00")).getroot().itertext())
    assert {"<b>x&y", "=1+1", "Driver"} <= texts
    heights = [
        Image.open(export(awkward, tmp_path / f"{view}.png", "--view", view)).height
        for view in ("yard", "gantt", "both")
    ]
    assert max(heights[:2]) < heights[2]


def test_a_span_outside_the_day_or_an_unknown_extension_is_refused(qapp, awkward, tmp_path):
    assert not export(awkward, tmp_path / "a.gif", "--from", "3:00", "--until", "4:00", code=2).exists()
    assert not export(awkward, tmp_path / "a.doc", code=2).exists()


def test_export_from_the_window(start, tmp_path):
    user = start(EXAMPLE)
    user.answering("Ctrl+Alt+A", typing("12:29", "12:41"), tmp_path / "saw")
    user.wait_until((tmp_path / "saw.gif").exists, timeout=60_000)
    assert Image.open(tmp_path / "saw.gif").n_frames > 60
    user.answering("Ctrl+Shift+E", tmp_path / "crew")
    user.wait_until((tmp_path / "crew.pdf").exists, timeout=60_000)
    assert "Berthing list" in pages_of(tmp_path / "crew.pdf")[0]
