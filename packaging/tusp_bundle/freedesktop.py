"""The menu entry, icon and file type for a Linux desktop."""

import re
import shutil
import subprocess
from pathlib import Path

from tusp_bundle.identity import NAME, PROJECT_MIME_TYPE, PROJECT_SUFFIX, PROJECT_TITLE, SUMMARY, TITLE, icon_source

DESKTOP_ENTRY = Path("applications", f"{NAME}.desktop")
MIME_PACKAGE = Path("mime", "packages", f"{NAME}.xml")
ICON = Path("icons", "hicolor", "scalable", "apps", f"{NAME}.svg")

# A program that indexes a folder, the folder, and the package that has the program.
_INDEXERS = (
    ("update-mime-database", "mime", "shared-mime-info"),
    ("update-desktop-database", "applications", "desktop-file-utils"),
)


def exec_argument(text: str) -> str:
    """An Exec line is unescaped twice: as a value of the file, and then as a command."""
    quoted = '"' + re.sub(r'(["`$\\])', r"\\\1", text) + '"'
    return quoted.replace("\\", "\\\\").replace("\n", "\\n").replace("%", "%%")


def desktop_entry(program: str) -> str:
    return f"""\
[Desktop Entry]
Type=Application
Name={TITLE}
Comment={SUMMARY}
Exec={exec_argument(program)} %f
Icon={NAME}
Terminal=false
Categories=Science;Engineering;
Keywords=tusp;railway;train;yard;
MimeType={PROJECT_MIME_TYPE};
StartupWMClass={TITLE}
"""


def mime_package() -> str:
    return f"""\
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{PROJECT_MIME_TYPE}">
    <comment>{PROJECT_TITLE}</comment>
    <sub-class-of type="application/json"/>
    <icon name="{NAME}"/>
    <glob pattern="*{PROJECT_SUFFIX}"/>
  </mime-type>
</mime-info>
"""


def write_files(data_folder: Path, program: str) -> None:
    contents = {
        DESKTOP_ENTRY: desktop_entry(program).encode(errors="surrogateescape"),
        MIME_PACKAGE: mime_package().encode(),
        ICON: icon_source().read_bytes(),
    }
    for name, content in contents.items():
        (data_folder / name).parent.mkdir(parents=True, exist_ok=True)
        (data_folder / name).write_bytes(content)


def remove_files(data_folder: Path) -> None:
    for name in (DESKTOP_ENTRY, MIME_PACKAGE, ICON):
        (data_folder / name).unlink(missing_ok=True)


def update_indexes(data_folder: Path) -> list[str]:
    """A desktop finds file types only through these indexes. Returns a warning for each that is left stale."""
    warnings = []
    for program, folder, package in _INDEXERS:
        if not (data_folder / folder).is_dir():
            continue
        if not shutil.which(program):
            warnings.append(f"{program} is missing; install {package} and run this again.")
            continue
        result = subprocess.run([program, data_folder / folder], capture_output=True, text=True)
        if result.returncode:
            warnings.append(f"{program} failed: {result.stderr.strip()}")
    return warnings
