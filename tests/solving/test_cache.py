import pytest

from scheduler.solving import cache


@pytest.fixture(autouse=True)
def _forget_the_folder():
    cache.cache_folder.cache_clear()
    yield
    cache.cache_folder.cache_clear()


def test_a_folder_that_cannot_be_written_is_passed_over(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cache, "_roots", lambda: [tmp_path / "file" / "below", tmp_path / "free"])
    assert cache.cache_folder().parent == tmp_path / "free"


def test_without_any_folder_a_temporary_one_serves(monkeypatch):
    monkeypatch.setattr(cache, "_roots", list)
    assert cache.cache_folder().parent.is_dir()
