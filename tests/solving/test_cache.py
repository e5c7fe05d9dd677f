"""Damaged, full and read-only caches, and a Numba that lacks a private name, on one tiny kernel."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from scheduler import Settings
from scheduler.solving import compiling
from scheduler.solving.methods import parts_for
from scheduler.solving.runtime import cache
from scheduler.solving.runtime.compiled import helper, kernel
from tests.examples import paper_jobset


@pytest.fixture(autouse=True)
def _own_folder(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setattr(cache, "_PACKAGE", tmp_path / "package")
    monkeypatch.setattr(cache, "user_cache_path", lambda *_, **__: tmp_path / "user")
    monkeypatch.setattr(cache, "_checksum", lambda: 1)
    monkeypatch.setattr(cache, "used", set())
    cache.cache_folder.cache_clear()
    yield
    cache.cache_folder.cache_clear()


@helper
def twice(number):
    return 2 * number


def doubled_sum(numbers):
    return twice(numbers[0] + numbers[1])


def is_loaded(dtype=np.int64):
    """Runs the kernel as a new process would. False if it had to be compiled."""
    compiled = kernel(doubled_sum)
    assert compiled(np.array([3, 4], dtype)) == 14
    return bool(compiled.stats.cache_hits)


def test_numba_has_the_private_names_that_we_use():
    import_module("scheduler.solving.runtime.saving")
    assert isinstance(twice, import_module("scheduler.solving.runtime.linking").Helper)
    assert [is_loaded(), is_loaded(), is_loaded(np.float32)] == [False, True, False]
    assert {type(each.library).__name__ for each in twice.overloads.values()} == {"_ForLinking"}


DAMAGE = {
    "emptied": lambda file: file.write_bytes(b""),
    "cut": lambda file: file.write_bytes(file.read_bytes()[:-9]),
    "zeroed": lambda file: file.write_bytes(bytes(file.stat().st_size)),
    "changed": lambda file: file.write_bytes(file.read_bytes().replace(b"sum", b"sun")),
    "missing": Path.unlink,
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("files", ["*.nbc", "*"])
def test_a_damaged_cache_is_not_warm_and_is_filled_again(damage, files, monkeypatch):
    monkeypatch.setattr(compiling, "_loaded", set())
    run = paper_jobset(1), Settings()

    def warm_up():
        loaded = is_loaded()
        for part in parts_for(*run):
            cache.mark(part)
        return loaded

    warm_up()
    assert compiling.is_warm(*run)
    for file in cache.cache_folder().glob(files):
        DAMAGE[damage](file)
    assert not compiling.is_warm(*run)
    assert [warm_up(), warm_up(), compiling.is_warm(*run)] == [False, True, True]


def fill_up(monkeypatch, *folders):
    def write_bytes(path, content, plain=Path.write_bytes):
        if any(map(path.is_relative_to, folders)):
            plain(path, b"")
            raise OSError(28, "No space left on device")
        plain(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_bytes)


def test_folders_that_are_full_or_cannot_be_made_are_passed_over(monkeypatch, tmp_path):
    fill_up(monkeypatch, tmp_path / "chosen")
    (tmp_path / "package").touch()
    assert cache.cache_folder().parent == tmp_path / "user"
    assert not list((tmp_path / "chosen").glob("*/*"))


def test_without_any_folder_a_temporary_one_serves(monkeypatch, tmp_path):
    fill_up(monkeypatch, tmp_path)
    assert [is_loaded(), is_loaded()] == [False, True]
    assert not cache.cache_folder().is_relative_to(tmp_path)


@pytest.mark.parametrize("full_from_the_start", [True, False])
def test_kernels_run_where_nothing_can_be_kept(full_from_the_start, monkeypatch, tmp_path):
    if not full_from_the_start:
        cache.cache_folder()
    fill_up(monkeypatch, tmp_path.anchor)
    assert [is_loaded(), is_loaded()] == [False, False]
    cache.mark("part")
    assert not cache.is_marked("part")


def test_without_the_private_names_the_plain_way_serves(tmp_path):
    code = """
from numba.core import caching, codegen
null_cache = caching.NullCache
del caching.NullCache, codegen.JITCodeLibrary
from tests.solving.test_cache import is_loaded, twice
caching.NullCache = null_cache  # Numba's own later imports need it
print(type(twice).__name__, is_loaded(), is_loaded())
"""
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert printed.split() == ["CPUDispatcher", "False", "True"]
    assert list((tmp_path / "chosen").glob("compiled-*/*/*.nbi"))
