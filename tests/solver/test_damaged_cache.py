import os
import subprocess
import sys

from tusp_core.solver.kernel_cache import CACHE_VARIABLE

# A kernel of one function goes through the same loader as the real one, and compiles in a moment.
SMALL_KERNEL = """
from tusp_core.solver.kernel import compiler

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
