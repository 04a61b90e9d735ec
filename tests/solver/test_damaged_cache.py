import os
import subprocess
import sys
from importlib import import_module

import pytest

from tusp_core.solver.kernel.runtime import compiler
from tusp_core.solver.kernel_cache import CACHE_VARIABLE

# A kernel of one function goes through the same loader as the real one, and compiles in a moment.
SMALL_KERNEL = """
from tusp_core.solver.kernel.runtime import compiler

@compiler.entry_point
def double(number: int) -> int:
    return 2 * number

compiler.load()
print(double(21), "loaded" if double.stats.cache_hits else "compiled")
"""


def test_damaged_machine_code_is_compiled_again_and_never_run(tmp_path):
    def run():
        environment = os.environ | {CACHE_VARIABLE: str(tmp_path / "cache")}
        command = [sys.executable, tmp_path / "small.py"]
        return subprocess.check_output(command, env=environment, text=True, timeout=120).strip()

    (tmp_path / "small.py").write_text(SMALL_KERNEL)
    assert run() == "42 compiled"
    (code,) = (tmp_path / "cache").rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:1000])
    assert run() == "42 compiled"
    assert run() == "42 loaded"


def test_the_two_programs_of_a_bundle_compile_once_between_them(tmp_path):
    def run(name):
        (tmp_path / name).write_text(name)
        environment = os.environ | {CACHE_VARIABLE: str(tmp_path / "cache")}
        command = [sys.executable, tmp_path / "small.py", tmp_path / name]
        return subprocess.check_output(command, env=environment, text=True, timeout=120).strip()

    as_in_a_bundle = "import sys\nsys.frozen = True\nsys.executable = sys.argv[1]\n"
    (tmp_path / "small.py").write_text(as_in_a_bundle + SMALL_KERNEL)
    assert [run(name) for name in ("tusp", "tusp-gui", "tusp")] == ["42 compiled", "42 loaded", "42 loaded"]


@pytest.mark.parametrize("name", ["INDEXING_MODULE", "INDEXING_FUNCTION"])
def test_a_numba_without_the_private_function_still_compiles_the_kernel(tmp_path, name):
    """Only such a numba counts an index of -1 from the end, which shows that the fallback was taken."""
    program = f"""
import numpy as np
from tusp_core.solver.kernel.runtime import compiler

compiler.{name} = "gone_in_a_later_numba"

@compiler.entry_point
def item(numbers: list[int], index: int) -> int:
    return numbers[index]

compiler.load()
print(item(np.array([4, 5, 6]), -1))
"""
    (tmp_path / "small.py").write_text(program)
    environment = os.environ | {CACHE_VARIABLE: str(tmp_path / "cache")}
    assert subprocess.check_output([sys.executable, tmp_path / "small.py"], env=environment, text=True).strip() == "6"


def test_the_installed_numba_has_the_private_function():
    assert callable(getattr(import_module(compiler.INDEXING_MODULE), compiler.INDEXING_FUNCTION))
