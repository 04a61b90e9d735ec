"""What goes into the bundle that PyInstaller cannot tell from the imports, and what stays out."""

import tomllib
from pathlib import Path, PurePath
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

# Numba finds its cache by the kernel's source files, and the cache's folder is named after their content.
SOURCE_PACKAGES = ["tusp_core.solver.kernel"]
# Their versions or entry points are read at run time.
METADATA = ["tusp", "numba", "numpy"]
# The cluster and test extras, and what the libraries import only if it happens to be installed.
UNWANTED_MODULES = [
    "dask", "distributed", "hypothesis", "IPython", "jinja2", "matplotlib", "mypy", "pandas", "pkg_resources",
    "pytest", "scipy", "setuptools", "tkinter", "yaml",
]  # fmt: skip
_UNWANTED_FILES = [
    # Qt's GTK theme and what it needs: a copy of GTK would load another system's themes and modules.
    "libqgtk3.so", "libgtk-3.*", "libgdk*", "libatk-*", "libatspi.*", "libcairo*", "libpango*", "libepoxy.*",
    # Qt for screens without a window system; libgbm has to match the graphics driver.
    "libqeglfs.so", "egldeviceintegrations/*", "libQt6Egl*", "libgbm.*",
    # It records where the checkout was.
    "direct_url.json",
]  # fmt: skip


def _project_file() -> dict[str, Any]:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def data_packages() -> dict[str, Path]:
    """The packages whose folder has another name, which hides them from PyInstaller."""
    return {
        package: ROOT / folder
        for package, folder in _project_file()["tool"]["setuptools"]["package-dir"].items()
        if package != folder
    }


def data_files() -> list[tuple[str, str]]:
    """What the wheel holds of the data packages: each file, and its folder in the bundle."""
    patterns = _project_file()["tool"]["setuptools"]["package-data"]
    return [
        (str(file), str(package / file.parent.relative_to(folder)))
        for package, folder in data_packages().items()
        for pattern in ["__init__.py", *patterns[package]]
        for file in sorted(folder.glob(pattern))
    ]


def program_modules() -> list[str]:
    """All of them, since subcommands and entry points are imported by names that PyInstaller cannot follow."""
    modules = []
    for package, folder in _project_file()["tool"]["setuptools"]["package-dir"].items():
        if package != folder:
            continue
        for file in sorted((ROOT / folder).rglob("*.py")):
            if file.stem != "__main__":
                dotted = ".".join(file.relative_to(ROOT).with_suffix("").parts)
                modules.append(dotted.removesuffix(".__init__"))
    return modules


def is_wanted(name: str) -> bool:
    return not any(PurePath(name).match(pattern) for pattern in _UNWANTED_FILES)
