"""What Qt needs from a Linux system. The launcher runs this before anything is installed, so it imports nothing."""

import ctypes
import os
import shutil
import sys

COMPILE_FLAG = "--compile-solver"
# Elsewhere the native platform needs no display server, and the offscreen one finds no fonts.
OFFSCREEN_PLATFORM = ["-platform", "offscreen"] if sys.platform == "linux" else []

# A library, and its package for apt, dnf and pacman.
_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
_X11_LIBRARIES = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
}
_PROGRAMS = {
    "Xvfb": ("xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"),
    "xdotool": ("xdotool", "xdotool", "xdotool"),
    "pdftotext": ("poppler-utils", "poppler-utils", "poppler"),
}
_INSTALLERS = (["apt-get", "install", "-y"], ["dnf", "install", "-y"], ["pacman", "-S", "--needed", "--noconfirm"])


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def installer() -> list[str]:
    """This system's command for installing packages, without their names."""
    return next((command for command in _INSTALLERS if shutil.which(command[0])), _INSTALLERS[0])


def install_command(*, x11: bool = True, for_tests: bool = False) -> list[str]:
    """The command that installs what is missing; empty if nothing is."""
    if sys.platform != "linux":
        return []
    libraries = _LIBRARIES | _X11_LIBRARIES if x11 else _LIBRARIES
    missing = [packages for library, packages in libraries.items() if not _loads(library)]
    missing += [packages for program, packages in _PROGRAMS.items() if for_tests and not shutil.which(program)]
    column = _INSTALLERS.index(installer())
    return [*_INSTALLERS[column], *dict.fromkeys(packages[column] for packages in missing)] if missing else []


def why_no_qt(*, x11: bool) -> str | None:
    if command := install_command(x11=x11):
        return f"Qt needs system libraries that are missing. Install them with:\n  sudo {' '.join(command)}"
    return None


def why_no_window() -> str | None:
    if sys.platform != "linux":
        return None
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    if platform == "xcb" and not os.environ.get("DISPLAY"):
        return "there is no display to open a window on. The `tusp` command works without one."
    return why_no_qt(x11=platform == "xcb")
