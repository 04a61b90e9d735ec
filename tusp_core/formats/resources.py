"""Where the installed samples and icons are. The window needs this before it shows, so it loads nothing slow."""

from importlib.resources import files
from pathlib import Path


def resource_path(*names: str) -> Path:
    return Path(str(files("tusp_resources"))).joinpath(*names)
