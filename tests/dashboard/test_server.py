import pytest

from dashboard.workspace.store import StoreFull, new_workspace_id
from tests.dashboard.planning import M1, type_in
from tests.dashboard.workspace.store.examples import RESULT, SETTINGS, UPLOADED


def test_a_visitor_gets_only_the_workspace_whose_id_they_hold(start_server):
    server = start_server()
    desk = server.new()
    assert server.find(desk.id) is desk
    assert server.new().id != desk.id
    assert [server.find(other) for other in ("", "1", new_workspace_id())] == [None] * 3
    desk.set(name="Mine")
    assert server.store.list_workspaces([new_workspace_id()]) == []
    assert [each.name for each in server.store.list_workspaces([desk.id])] == ["Mine"]


def test_a_copy_has_the_tables_runs_and_undo_and_then_a_life_of_its_own(start_server):
    server = start_server()
    desk = server.new()
    for text in "70", "71":
        type_in(desk, 1, M1, text)
    desk.keep(RESULT, SETTINGS, None, desk.origin())
    copy = server.copy(desk)
    assert copy.state == desk.state.updated({"name": "Copy of Paper job set 5"})
    server.delete(desk)
    desk.keep(RESULT, SETTINGS, None, desk.origin())
    assert (server.find(desk.id), desk.runs()) == (None, [])
    assert [each.id for each in server.store.list_workspaces()] == [copy.id]
    copy.undo()
    assert (copy.state.matrix[1][M1], copy.shown().result) == ("70", RESULT)


@pytest.mark.parametrize("name", ["", "Named"])
def test_a_copy_never_takes_the_room_of_its_original(start_server, name):
    server = start_server(workspaces=1)
    desk = server.new()
    desk.set(name=name)
    with pytest.raises(StoreFull):
        server.copy(desk)
    assert [each.id for each in server.store.list_workspaces()] == [desk.id]


def test_a_new_workspace_has_the_recipes_and_earlier_answers(start_server):
    server = start_server()
    desk = server.new()
    desk.set(answers={"headers": {"across": "steps"}})
    assert server.new(like=desk).state.answers == {"headers": {"across": "steps"}}
    desk.set(recipes=UPLOADED["recipes"])
    assert server.new(like=desk).state.recipes == UPLOADED["recipes"]
    assert (server.new().state.answers, server.new().state.recipes) == ({}, ())
