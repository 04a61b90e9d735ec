"""Where the compiled kernel is kept. This module does not import numba, so asking is quick."""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

KERNEL_SOURCES = Path(__file__).with_name("kernel")
CACHE_VARIABLE = "TUSP_CACHE_DIR"


def _digest(files: list[Path]) -> "hashlib._Hash":
    return hashlib.sha256(b"".join(file.read_bytes() for file in files))


def _processor() -> tuple[str | None, ...]:
    """Numba compiles for the very processor, and a home folder may be shared between machines."""
    from llvmlite import binding  # a tenth of numba's own import time

    features = None
    with suppress(RuntimeError):  # on some systems LLVM cannot tell
        features = binding.get_host_cpu_features().flatten()
    overrides = (os.environ.get(f"NUMBA_{name}") for name in ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX"))
    return platform.machine(), binding.get_host_cpu_name(), features, *overrides


def _fingerprint() -> str:
    """Numba's own cache misses an edit to a callee in another file, so the folder is named after all sources."""
    digest = _digest(sorted(KERNEL_SOURCES.rglob("*.py")))
    toolchain = (sys.version, version("numba"), version("numpy"), os.environ.get("NUMBA_BOUNDSCHECK"), KERNEL_SOURCES)
    digest.update(repr((toolchain, _processor())).encode())
    return digest.hexdigest()[:16]


@cache
def cache_folder() -> Path:
    root = os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_dir("tusp", appauthor=False)
    folder = Path(root, f"kernel-{_fingerprint()}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="tusp-"), folder.name)
        folder.mkdir()
        atexit.register(shutil.rmtree, folder.parent, ignore_errors=True)
    return folder


def code_folder() -> Path:
    return cache_folder() / "code"


def _checksum() -> bytes:
    return _digest(sorted(code_folder().rglob("*.nb?"))).hexdigest().encode()


def mark_compiled() -> None:
    (cache_folder() / "checksum").write_bytes(_checksum())


def is_compiled() -> bool:
    """Whether the cache is there and whole. Damaged machine code would crash the program, so it is never tried."""
    try:
        return (cache_folder() / "checksum").read_bytes() == _checksum()
    except OSError:
        return False
