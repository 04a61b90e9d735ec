"""Where the compiled kernel is kept. This module does not import numba, so asking is quick."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

KERNEL_SOURCES = Path(__file__).with_name("kernel")


def _fingerprint() -> str:
    """Numba's own cache misses an edit to a callee in another file, so the folder is named after all sources."""
    digest = hashlib.sha256()
    for source in sorted(KERNEL_SOURCES.glob("*.py")):
        digest.update(source.read_bytes())
    toolchain = (sys.version, version("numba"), version("numpy"), os.environ.get("NUMBA_BOUNDSCHECK"), KERNEL_SOURCES)
    digest.update(repr(toolchain).encode())
    return digest.hexdigest()[:16]


@cache
def cache_folder() -> Path:
    root = os.environ.get("TUSP_CACHE_DIR") or platformdirs.user_cache_dir("tusp", appauthor=False)
    folder = Path(root, f"kernel-{_fingerprint()}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="tusp-kernel-"))
    return folder


def compiled_marker() -> Path:
    return cache_folder() / "compiled"


def is_compiled() -> bool:
    return compiled_marker().exists()
