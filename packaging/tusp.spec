# PyInstaller's recipe for one folder with both programs. `python3 packaging/launch.py bundle` runs it.
import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

sys.path.insert(0, SPECPATH)
from tusp_bundle import contents, freedesktop, identity, macos
from tusp_bundle.icon import write_icon

start_scripts = {identity.GUI_PROGRAM: "start_gui", identity.CLI_PROGRAM: "start_cli"}
icon = write_icon(Path(workpath), sys.platform)

# One analysis serves both programs, since `tusp export` draws with the window's code.
analysis = Analysis(
    [str(Path(SPECPATH, "tusp_bundle", f"{script}.py")) for script in start_scripts.values()],
    pathex=[str(contents.ROOT), SPECPATH],
    datas=contents.data_files() + [entry for name in contents.METADATA for entry in copy_metadata(name)],
    hiddenimports=contents.program_modules(),
    excludes=[*contents.UNWANTED_MODULES, *contents.data_packages()],
    module_collection_mode=dict.fromkeys(contents.SOURCE_PACKAGES, "py"),
)
modules = PYZ(analysis.pure)
runtime_hooks = [entry for entry in analysis.scripts if entry[0] not in start_scripts.values()]

programs = [
    EXE(
        modules,
        runtime_hooks + [entry for entry in analysis.scripts if entry[0] == script],
        exclude_binaries=True,
        name=name,
        console=name == identity.CLI_PROGRAM,
        argv_emulation=name == identity.GUI_PROGRAM,  # macOS hands over a double-clicked file as an event
        icon=icon and str(icon),
    )
    for name, script in start_scripts.items()
]
files = [entry for entry in analysis.binaries + analysis.datas if contents.is_wanted(entry[0])]
folder = COLLECT(*programs, files, name=identity.NAME)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{identity.TITLE}.app",
        icon=str(icon),
        bundle_identifier=identity.IDENTIFIER,
        version=version("tusp"),
        info_plist=macos.info_plist(icon.name),
    )
elif sys.platform != "win32":
    # For an installation for all users; `tusp-gui --register` writes one user's own.
    freedesktop.write_files(Path(DISTPATH, identity.NAME, "share"), identity.GUI_PROGRAM)
