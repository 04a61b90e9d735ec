import pytest
from llvmlite import binding

from tusp_core.solver import kernel_cache


@pytest.fixture
def fresh_cache(tmp_path, monkeypatch):
    monkeypatch.setenv(kernel_cache.CACHE_VARIABLE, str(tmp_path))
    kernel_cache.cache_folder.cache_clear()
    yield tmp_path
    kernel_cache.cache_folder.cache_clear()


def test_a_damaged_cache_counts_as_not_compiled(fresh_cache):
    assert not kernel_cache.is_compiled()
    kernel_cache.code_folder().mkdir()
    code = kernel_cache.code_folder() / "anneal.nbc"
    code.write_bytes(b"machine code")
    kernel_cache.mark_compiled()
    assert kernel_cache.is_compiled()
    code.write_bytes(b"machine c0de")
    assert not kernel_cache.is_compiled()


def test_an_edit_to_any_kernel_source_gives_a_new_folder(fresh_cache, monkeypatch):
    monkeypatch.setattr(kernel_cache, "KERNEL_SOURCES", fresh_cache)
    (fresh_cache / "rules").mkdir()
    folders = set()
    for text in ("x = 1", "x = 2"):
        (fresh_cache / "rules" / "callee.py").write_text(text)
        kernel_cache.cache_folder.cache_clear()
        folders.add(kernel_cache.cache_folder())
    assert len(folders) == 2


def test_a_cache_folder_that_cannot_be_made_is_replaced_by_a_temporary_one(fresh_cache, monkeypatch):
    (fresh_cache / "file").touch()
    monkeypatch.setenv(kernel_cache.CACHE_VARIABLE, str(fresh_cache / "file"))
    assert kernel_cache.cache_folder().is_dir()


@pytest.mark.parametrize("difference", ["processor", "setting"])
def test_another_processor_on_a_shared_home_folder_has_its_own_cache(fresh_cache, monkeypatch, difference):
    kernel_cache.mark_compiled()
    assert kernel_cache.is_compiled()
    if difference == "processor":
        monkeypatch.setattr(binding, "get_host_cpu_name", lambda: "another")
    else:
        monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    kernel_cache.cache_folder.cache_clear()
    assert not kernel_cache.is_compiled()
