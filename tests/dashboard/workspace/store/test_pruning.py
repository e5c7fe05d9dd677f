from dataclasses import replace

import pytest

from dashboard.workspace.store import StoreFull, documents, new_workspace_id
from tests.dashboard.workspace.store.examples import ID, RESULT, SETTINGS, load, save

RUN_BYTES = len(documents.pack_run(RESULT, SETTINGS, None, None))


def add(store, workspace, *names):
    for name in names:
        store.add_run(workspace, RESULT, SETTINGS, name=name)


def titles(store, workspace):
    return [run.title for run in store.list_runs(workspace)]


@pytest.mark.parametrize(
    "limits",
    [
        {"runs_per_workspace": 3},
        {"bytes_per_workspace": 3 * RUN_BYTES},
        {"total_bytes": 3 * RUN_BYTES},
    ],
)
def test_the_oldest_run_without_a_name_makes_room_and_named_runs_never_do(open_store, limits):
    store = open_store(**limits)
    add(store, ID, "A", "", "", "")
    assert titles(store, ID) == ["Run 4", "Run 3", "A"]
    add(store, ID, "B", "C")
    with pytest.raises(StoreFull, match="named runs"):
        add(store, ID, "")
    assert titles(store, ID) == ["C", "B", "A"]
    assert store.problem is None


def test_a_refused_write_drops_nothing(open_store):
    store = open_store(bytes_per_workspace=3 * RUN_BYTES)
    add(store, ID, "", "")
    huge = replace(RESULT, notices=tuple(new_workspace_id() for _ in range(500)))
    with pytest.raises(StoreFull):
        store.add_run(ID, huge, SETTINGS)
    assert titles(store, ID) == ["Run 2", "Run 1"]


def test_untouched_workspaces_go_first_then_the_longest_unused(open_store):
    store = open_store(workspaces=4)
    named, reopened, stale, untouched, *later = ids = [new_workspace_id() for _ in range(6)]
    for workspace in named, reopened, stale:
        save(store, workspace)
        if workspace == named:
            add(store, named, "Keep")
    save(store, untouched, edited=False)
    load(store, reopened)
    save(store, later[0])
    assert load(store, untouched) is None
    save(store, later[1])
    assert [i for i in ids if load(store, i)] == [named, reopened, *later]


def test_a_store_full_of_named_work_refuses_a_new_workspace(open_store):
    store = open_store(workspaces=1)
    add(store, ID, "Keep")
    with pytest.raises(StoreFull):
        save(store, new_workspace_id())
    assert titles(store, ID) == ["Keep"]


def test_another_planner_keeps_their_latest_run_longest(open_store):
    store, other = open_store(total_bytes=3 * RUN_BYTES), new_workspace_id()
    add(store, other, "", "")
    add(store, ID, "", "", "")
    assert (titles(store, other), titles(store, ID)) == (["Run 2"], ["Run 3", "Run 2"])
