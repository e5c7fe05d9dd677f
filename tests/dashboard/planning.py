"""What a planner does at a desk, without the page."""

from dataclasses import replace

from dashboard.running import work

M1, M2 = 4, 5  # columns of the paper's matrices
PATIENCE = 600  # the first task waits for the compiler


def finish(task):
    assert task.finished.wait(PATIENCE)
    return task


def finish_all(desk):
    while tasks := desk.active_tasks():
        finish(tasks[0])
    assert [task.problems for task in (desk.task, desk.proof) if task and task.problems] == []


def run(desk, **settings):
    desk.set(settings=replace(desk.state.settings, **settings))
    work.start_run(desk)
    finish_all(desk)
    return desk.shown()


def with_cell(table, row, column, text):
    """Rows count from 1, below the header."""
    cells = [*table[row][:column], text, *table[row][column + 1 :]]
    return [*table[:row], cells, *table[row + 1 :]]


def type_in(desk, row, column, text):
    desk.edit("matrix", desk.state.matrix, with_cell(desk.state.matrix, row, column, text))


def load_sample(desk, title):
    desk.load_sample(title, keep_shop=False)
