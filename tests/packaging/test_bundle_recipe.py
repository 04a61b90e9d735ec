import plistlib
import sys
from importlib.metadata import entry_points
from pathlib import Path

import pytest
from PIL import Image
from tusp_bundle import contents, identity, macos
from tusp_bundle.environment import restore_library_path
from tusp_bundle.icon import write_icon

from tusp_gui.app.main_window import APPLICATION_NAME


def test_the_data_packages_are_collected_under_their_installed_names():
    collected = {Path(folder, Path(file).name).as_posix() for file, folder in contents.data_files()}
    assert collected >= {
        "tusp_manual/__init__.py",
        "tusp_resources/__init__.py",
        "tusp_resources/icons/tusp.svg",
        "tusp_resources/samples/kleine-binckhorst.tusp",
    }
    assert collected >= {f"tusp_manual/{page.name}" for page in (contents.ROOT / "docs").glob("*.md")}


def test_the_code_that_is_imported_by_name_is_collected():
    drawing = entry_points(group="tusp.drawing")["export"].module
    assert {drawing, "tusp_core.cli", "tusp_core.cli.solve"} <= set(contents.program_modules())


def test_the_place_of_the_checkout_stays_out():
    assert not contents.is_wanted("tusp-0.1.0.dist-info/direct_url.json")
    assert contents.is_wanted("tusp-0.1.0.dist-info/entry_points.txt")


def test_the_desktop_knows_the_window_by_its_name():
    assert identity.TITLE == APPLICATION_NAME


@pytest.mark.parametrize(("platform", "kind"), [("win32", "ICO"), ("darwin", "ICNS")])
def test_the_icon_has_the_format_of_the_platform(tmp_path, platform, kind):
    with Image.open(write_icon(tmp_path, platform)) as icon:
        assert icon.format == kind
        pixels = icon.convert("RGBA")
    assert pixels.getpixel((0, 0))[3] == 0
    assert pixels.getpixel((pixels.width // 4, pixels.height // 4)) == (0x1D, 0x35, 0x57, 255)


def test_macos_opens_the_type_that_the_application_declares():
    plist = plistlib.loads(plistlib.dumps(macos.info_plist("tusp.icns")))
    [declared], [opened] = plist["UTExportedTypeDeclarations"], plist["CFBundleDocumentTypes"]
    assert opened["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["tusp"]


@pytest.mark.parametrize("original", [None, "/opt/lib"])
def test_other_programs_get_the_users_library_path(monkeypatch, original):
    monkeypatch.setattr(sys, "platform", "linux")
    environment = {"LD_LIBRARY_PATH": "/bundle"} | ({"LD_LIBRARY_PATH_ORIG": original} if original else {})
    restore_library_path(environment)
    assert environment.get("LD_LIBRARY_PATH") == original
