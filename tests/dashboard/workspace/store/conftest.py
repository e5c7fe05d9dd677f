import pytest

from dashboard.workspace.store import Limits, Store


@pytest.fixture
def path(tmp_path):
    return tmp_path / "home" / "workspaces.sqlite3"


@pytest.fixture
def open_store(path):
    """Each call stands for a start of the dashboard."""
    stores = []

    def open_store(**limits):
        stores.append(Store(path, Limits(**limits)))
        return stores[-1]

    yield open_store
    for store in stores:
        store.close()
