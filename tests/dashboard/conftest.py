import pytest

from dashboard.running.queue import Runner
from dashboard.server import Server
from dashboard.workspace.store import Limits, Store


@pytest.fixture
def start_server(tmp_path):
    """Each call stands for a start of a dashboard, all on one store."""
    stores = []

    def start_server(**limits):
        stores.append(Store(tmp_path / "store.sqlite3", Limits(**limits)))
        return Server(stores[-1], Runner())

    yield start_server
    for store in stores:
        store.close()


@pytest.fixture
def desk(start_server):
    desk = start_server().new()
    desk.set(paced=False)
    return desk
