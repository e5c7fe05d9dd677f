import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from dashboard.workspace.store import default_path, documents, is_workspace_id, new_workspace_id
from tests.dashboard.workspace.store.examples import (
    CLOCK,
    FIELDS,
    ID,
    PROVED,
    REPLAN,
    RESULT,
    SETTINGS,
    load,
    save,
)


def test_an_invalid_table_and_a_whole_run_survive_a_restart(open_store):
    store = open_store()
    save(store)
    run = store.add_run(ID, RESULT, SETTINGS, replan=REPLAN, clock=CLOCK)
    restarted = open_store()
    assert restarted.problem is None
    assert load(restarted, ID) == FIELDS
    assert restarted.load_run(ID, run.number) == run


def test_runs_are_listed_named_updated_and_deleted(open_store, monkeypatch):
    store = open_store()
    runs = [store.add_run(ID, RESULT, SETTINGS, clock=CLOCK) for _ in range(3)]
    store.rename_run(ID, 1, " Monday ")
    store.update_result(ID, runs[0], PROVED)
    store.delete_run(ID, 3)
    store.update_result(ID, runs[2], PROVED)
    assert (store.load_run(ID, 1).result, store.load_run(ID, 1).clock) == (PROVED, CLOCK)
    assert open_store().add_run(ID, RESULT, SETTINGS).number == 4
    monkeypatch.delattr(documents, "unpack_run")  # listing must not need it
    listed = [(run.title, run.makespan, run.lower_bound) for run in store.list_runs(ID)]
    assert listed == [("Run 4", 3.5, 3), ("Run 2", 3.5, 3), ("Monday", 3.5, 3.5)]


def test_one_workspace_cannot_reach_anothers_runs(open_store):
    store, other = open_store(), new_workspace_id()
    save(store)
    run = store.add_run(ID, RESULT, SETTINGS)
    assert (load(store, other), store.load_run(other, 1)) == (None, None)
    assert store.list_runs(other) == []
    store.rename_run(other, 1, "Mine")
    store.delete_run(other, 1)
    store.delete_workspace(other)
    assert store.load_run(ID, 1) == run
    store.delete_workspace(ID)
    assert (load(store), store.list_runs(ID)) == (None, [])


@pytest.mark.parametrize("text", ["", "1", "mine", ID + "\n", ID.upper()])
def test_only_a_generated_id_makes_a_workspace(open_store, text):
    assert is_workspace_id(new_workspace_id())
    store = open_store()
    assert load(store, text) is None
    with pytest.raises(ValueError, match="new_workspace_id"):
        save(store, text)


def test_numpy_numbers_and_broken_text_are_stored(open_store):
    store = open_store()
    save(store, title="\ud83d\0", shown=np.int64(3))
    assert load(store) == FIELDS | {"title": "\ud83d\0", "shown": 3}
    assert store.add_run(ID, RESULT, SETTINGS, name="a\ud83d").name == "a?"


def test_threads_and_two_dashboards_lose_no_run(open_store):
    stores = [open_store(), open_store()]
    with ThreadPoolExecutor(6) as pool:
        runs = list(pool.map(lambda n: stores[n % 2].add_run(ID, RESULT, SETTINGS), range(30)))
    assert sorted(run.number for run in runs) == list(range(1, 31))
    assert [len(store.list_runs(ID)) for store in stores] == [30, 30]


WRITER = """
import sys
from pathlib import Path
from dashboard.workspace.store import Store
from tests.dashboard.workspace.store.examples import ID, RESULT, SETTINGS
store = Store(Path(sys.argv[1]))
while True:
    print(store.add_run(ID, RESULT, SETTINGS).number, flush=True)
"""


def test_a_kill_while_writing_loses_nothing_that_was_saved(open_store, path):
    command = [sys.executable, "-c", WRITER, str(path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[4]) as writer:
        try:
            saved = [int(writer.stdout.readline()) for _ in range(5)]
        finally:
            writer.kill()
        saved += map(int, writer.stdout)
    store = open_store()
    assert store.problem is None
    assert store.load_run(ID, saved[-1]).result == RESULT


def test_the_folder_can_be_chosen(monkeypatch, tmp_path):
    monkeypatch.setenv("FMS_SCHEDULER_HOME", str(tmp_path))
    assert default_path() == tmp_path / "workspaces.sqlite3"
    monkeypatch.delenv("FMS_SCHEDULER_HOME")
    assert default_path().parent.name == "fms-scheduler"
