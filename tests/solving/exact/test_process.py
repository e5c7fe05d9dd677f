"""CP-SAT's process is killed, frozen and abandoned."""

import os
import select
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from scheduler import Settings, check, prove, solve
from scheduler.solving.exact import process
from tests.examples import paper_jobset, random_jobset

HARD = random_jobset(1, jobs=15, steps=6, machines=6, tools=7, rules=False)
EXACT = Settings(method="exact", time_limit=120, workers=1)
posix = pytest.mark.skipif(os.name != "posix", reason="sends signals")


@pytest.fixture
def when_asked(monkeypatch):
    """Does something to the child just as a query goes out. Gives the children that it met."""

    def arrange(action):
        def send(solver, message, plain=process._SolverProcess._send):
            children.append(solver.child)
            action(solver.child)
            plain(solver, message)

        children = []
        monkeypatch.setattr(process._SolverProcess, "_send", send)
        return children

    return arrange


@pytest.mark.parametrize("method", ["sos", "hybrid", "exact"])
def test_a_crash_loses_no_schedule(method, when_asked):
    when_asked(subprocess.Popen.kill)
    result = solve(HARD, Settings(method=method, generations=2))
    assert check(HARD, result.schedule) == []
    assert result.method != "exact"
    assert "The exact solver failed (its process ended" in result.notices[0]
    assert prove(result).schedule == result.schedule


def test_the_next_run_gets_a_new_process(when_asked):
    children = when_asked(lambda child: len(children) > 1 or child.kill())
    assert solve(paper_jobset(4), EXACT).notices
    assert solve(paper_jobset(4), EXACT).optimal
    children[-1].kill()  # while it is idle
    children[-1].wait()
    assert solve(paper_jobset(4), EXACT).notices == ()


def test_an_error_in_the_child_is_named():
    with pytest.raises(process.SolverError, match="AttributeError"):
        process.ask("no query", print, lambda: False)


def test_a_bound_above_a_known_schedule_is_not_believed(monkeypatch):
    monkeypatch.setattr(process, "ask", lambda query, take, _: take(query.target.most + 2))
    result = solve(HARD, EXACT)
    assert result.lower_bound < result.makespan
    assert "its bound lay above a valid schedule" in result.notices[0]


@posix
@pytest.mark.parametrize("method", ["hybrid", "exact"])
def test_stop_ends_a_run_whose_solver_hangs(method, when_asked):
    stop = threading.Event()
    children = when_asked(lambda child: (child.send_signal(signal.SIGSTOP), stop.set()))
    result = solve(HARD, Settings(method=method, time_limit=3600), stop=stop)
    assert result.stopped
    assert check(HARD, result.schedule) == []
    assert children[0].returncode == -signal.SIGKILL


def test_one_process_serves_run_after_run(when_asked):
    process.end_idle()
    children = when_asked(lambda _: None)
    assert [solve(paper_jobset(n), EXACT).makespan for n in (4, 5)] == [54, 42]
    assert len(set(children)) == 1


def test_threads_get_their_own_answers():
    with ThreadPoolExecutor(3) as threads:
        results = list(threads.map(lambda n: solve(paper_jobset(n), EXACT), [4, 5, 4, 5]))
    assert [(each.makespan, each.optimal) for each in results] == [(54, True), (42, True)] * 2


SCRIPT = """
import os, sys, time
from scheduler import Settings, solve
from scheduler.solving.exact import process
from tests.examples import paper_jobset, random_jobset

print(solve(paper_jobset(4), Settings(method="exact")).optimal, "ortools" in sys.modules)
print(process._idle[0].child.pid, flush=True)
hard = random_jobset(2, jobs=60, steps=9, machines=12, tools=14, rules=False)
report = lambda progress: progress.seconds > 0.6 and print("solving", flush=True)
solve(hard, Settings(method="exact", time_limit=3600, workers=1), on_progress=report)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="watches a process that is not its child")
@pytest.mark.parametrize("ending", ["killed", "Ctrl-C"])
def test_a_script_without_a_main_guard_leaves_no_orphan(ending, tmp_path):
    (script := tmp_path / "plan.py").write_text(SCRIPT)
    with subprocess.Popen(
        [sys.executable, script],
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])},
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as parent:
        try:
            assert parent.stdout.readline() == "True False\n"
            pid = int(parent.stdout.readline())
            loaded = Path(f"/proc/{pid}/maps").read_text()
            assert [name in loaded for name in ("ortools", "llvmlite", "libarrow")] == [1, 0, 0]
            with os.fdopen(os.pidfd_open(pid)) as child:
                assert parent.stdout.readline() == "solving\n"
                if ending == "killed":
                    parent.kill()
                else:
                    os.killpg(parent.pid, signal.SIGINT)
                assert select.select([child], [], [], 60)[0]
        finally:
            parent.kill()
