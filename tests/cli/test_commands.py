import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from sample_jobsets import SAMPLES
from scheduler import check, read_jobset, read_schedule
from scheduler.cli import commands, main
from scheduler.cli.watching import Watcher
from tests.plants import PLANTS, START, plant, table_files

JOBSET_5 = SAMPLES[4].path
WITH_RULES = SAMPLES[12].path
QUICK = ("--method", "sos", "--generations", 3, "--population", 10)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Outcome(ended.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def solved(run):
    def solved(*arguments):
        outcome = run("solve", *arguments, "--json")
        assert (outcome.status, outcome.err) == (0, "")
        return json.loads(outcome.out)

    return solved


@pytest.mark.parametrize("method", ["hybrid", "sos", "exact"])
def test_the_json(solved, method):
    result = solved(JOBSET_5, "--method", method)
    assert list(result) == [
        *("makespan", "lower_bound", "optimal", "method", "seed", "generations", "seconds"),
        *("runs", "notices", "schedule"),
        *("objective", "unit", "lateness", "late_jobs", "lateness_bound", "jobs", "doubts"),
    ]
    assert (result["makespan"], result["runs"], result["seed"]) == (42, [42], 1)
    assert result["optimal"] == (result["lower_bound"] == 42)
    assert result["method"] in ({method} if method != "hybrid" else {"hybrid", "exact"})
    assert len(result["schedule"]) == 13
    assert max(row["end"] for row in result["schedule"]) == 42


@pytest.mark.parametrize("output", ["plan.csv", "plan.xlsx"])
def test_solve_then_check(run, output):
    outcome = run("solve", WITH_RULES, *QUICK, "--output", output)
    assert outcome.status == 0
    assert "5 jobs, 13 operations, 3 machines, 5 tools" in outcome.out
    makespan = read_schedule(output, read_jobset(WITH_RULES)).makespan
    assert f"Makespan: {makespan}\n" in outcome.out
    assert run("check", WITH_RULES, output).status == 0


def test_check_lists_violations(run):
    run("solve", JOBSET_5, *QUICK, "--output", "plan.csv")
    Path("rules.csv").write_text("type,name,ready\njob,J2,500\n")
    outcome = run("check", JOBSET_5, "plan.csv", "--availability", "rules.csv")
    assert outcome.status == 1
    assert outcome.out.count("before job J2 is ready") == 3


def test_runs_take_consecutive_seeds(run, solved):
    single = [solved(JOBSET_5, *QUICK, "--seed", seed) for seed in (7, 8, 9)]
    study = solved(JOBSET_5, *QUICK, "--seed", 7, "--runs", 3)
    assert study["runs"] == [result["makespan"] for result in single]
    best = min(single, key=lambda result: result["makespan"])
    assert (study["seed"], study["schedule"]) == (best["seed"], best["schedule"])
    assert "standard deviation" in run("solve", JOBSET_5, *QUICK, "--runs", 2).out


def test_primary_only_and_availability(solved):
    assert solved(JOBSET_5, "--primary-only")["makespan"] == 48
    Path("rules.csv").write_text("type,name,copies\ntool,T2,2\n")
    result = solved(JOBSET_5, "--availability", "rules.csv")
    assert result["makespan"] == 37
    assert {row["tool_copy"] for row in result["schedule"]} == {"1", "2"}


def test_replan_keeps_what_has_started(solved):
    before = solved(JOBSET_5, *QUICK, "--output", "plan.csv")["schedule"]
    after = solved(JOBSET_5, "--replan", "plan.csv", "--now", 15)["schedule"]
    started = [row for row in before if row["start"] < 15]
    assert started
    assert [row for row in after if row["start"] < 15] == started


def test_clock_times(solved):
    result = solved(JOBSET_5, "--start", "2027-03-01 06:00", "--unit", "hours")
    assert max(row["end_at"] for row in result["schedule"]) == "2027-03-03 00:00:00"


def plant_arguments(folder):
    tables = (each for name, path in table_files(folder).items() for each in (f"--{name}", path))
    return PLANTS / folder / "jobset.csv", *tables, "--start", START


def test_a_plant_from_its_files_to_a_checked_workbook(run, solved):
    arguments = "--objective", "lateness", "--method", "exact", "--output", "plan.xlsx"
    result = solved(*plant_arguments("all_2"), *arguments)
    assert (result["lateness"], result["makespan"], result["unit"]) == (574, 1912, "minutes")
    assert result["late_jobs"] == sum(job["late"] > 0 for job in result["jobs"]) > 0
    assert list(result["jobs"][0]) == ["job", "done", "due", "late"]
    assert {"work", "changeover", "start_at"} <= result["schedule"][0].keys()
    checked = run("check", "plan.xlsx", "plan.xlsx")
    assert checked.status == 0
    assert checked.err.count("Notice") == checked.err.count("no family 'F1'") == 1
    assert "Lateness: 574" in checked.out


def test_the_summary_names_late_orders_the_unit_and_doubts(run):
    Path("jobs.csv").write_text(
        "job,operation,machine,Time (h),qty,due\nA,1,M1,5,2,3\nB,1,M2,1,1,9\n"
    )
    outcome = run("solve", "jobs.csv", "--start", START, "--objective", "lateness", *QUICK)
    lines = outcome.out.splitlines()
    assert lines[1].startswith("Read as: 2 ")
    assert lines[2:8] == [
        "1 of 2 orders is late",
        "  A: 2 h late (due Mon 1 Mar 09:00, done Mon 1 Mar 11:00)",
        "Lateness: 2",
        "Makespan: 5",
        "Ends at: 2027-03-01 11:00",
        "Unit: hours",
    ]
    assert lines[8].startswith("Optimal")
    assert "--per-piece" in lines[9]
    assert outcome.err.startswith(lines[9].replace("Doubt", "Notice"))


def test_it_says_when_it_compiles(run, solved, monkeypatch):
    monkeypatch.setattr("scheduler.cli.watching.is_warm", lambda *_: False)
    assert "Compiling" in run("solve", JOBSET_5, *QUICK).err
    assert solved(JOBSET_5, *QUICK)["generations"] == 3


def test_now_may_be_a_date(run, solved):
    solved(JOBSET_5, *QUICK, "--output", "plan.csv")
    replan = JOBSET_5, *QUICK, "--replan", "plan.csv", "--now"
    by_date = solved(*replan, "1 Mar 2027 6:15", "--start", START)
    assert by_date["schedule"] == solved(*replan, 15, "--start", START)["schedule"]
    assert "needs --start" in run("solve", *replan, "2027-03-01 06:15").err
    assert "before the start" in run("solve", *replan, "2027-03-01", "--start", START).err


def test_convert_keeps_every_table(run):
    run("convert", *plant_arguments("all_2"), "plant.xlsx")
    assert "--start '2027-03-01 06:00:00'" in run("convert", "plant.xlsx", "again.csv").err
    paths = {name: f"again_{name}.csv" for name in table_files("all_2")}
    assert read_jobset("again.csv", start=START, **paths) == plant("all_2")


def test_ctrl_c_during_the_imports_is_no_traceback():
    code = """if True:
        import signal, sys
        class Interrupting:
            def find_spec(self, name, *_):
                if name.startswith("scheduler.") and name != "scheduler.cli":
                    signal.raise_signal(signal.SIGINT)
        sys.meta_path.insert(0, Interrupting())
        from scheduler.cli import main
        main(["--version"])
    """
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, cwd=Path(__file__).parents[2]
    )
    assert (done.returncode, done.stderr) == (130, b"")


def test_unknown_columns_point_to_the_option(run):
    Path("in.csv").write_text("Teil;Op;Machine;Dauer;Qty\nWelle;1;M1;6,5;4\n")
    refused = run("convert", "in.csv", "out.csv")
    assert (refused.status, refused.out) == (2, "")
    assert "'Teil', 'Op', 'Machine', 'Dauer'" in refused.err
    assert "--column FIELD=HEADER" in refused.err
    done = run("convert", "in.csv", "out.csv", "--column", "job=Teil", "--column", "time=Dauer")
    assert "--per-piece" in done.err
    assert Path("out.csv").read_text("utf-8-sig").split()[1] == "Welle,1,,M1,6.5"


def test_convert_keeps_availability_beside_a_csv(run):
    outcome = run("convert", WITH_RULES, "cell.csv")
    assert "cell_availability.csv" in outcome.err
    run("convert", "cell.csv", "cell.xlsx", "--availability", "cell_availability.csv")
    assert read_jobset("cell.xlsx") == read_jobset(WITH_RULES)
    Path("cell_availability.csv").write_text("mine")
    assert run("convert", WITH_RULES, "cell.csv").status == 2
    assert Path("cell_availability.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--output", "plan.pdf"), "must end in .csv or .xlsx"),
        (("--output", "nowhere/plan.csv"), "does not exist"),
        (("--output", "jobs.csv"), "would replace the input"),
        (("--availability", "missing.csv"), "Cannot read missing.csv"),
        (("--method", "magic"), "magic"),
        (("--population", 1), "population"),
        (("--time-limit", "nan"), "time limit"),
        (("--now", 5), "--replan"),
        (("--replan", "jobs.csv", "--now", 5), "A schedule needs"),
        (("--column", "colour=x"), "'colour' is not a field"),
        (("--column", "job"), "FIELD=HEADER"),
        (("--start", "Monday"), "--start"),
        (("--orders", "jobs.csv"), "Orders file: "),
        (("--objective", "cost"), "cost"),
    ],
)
def test_bad_usage_is_refused_before_solving(run, monkeypatch, arguments, words):
    monkeypatch.setattr(commands, "steadiness", lambda *_, **__: pytest.fail("It solved."))
    Path("jobs.csv").write_bytes(JOBSET_5.read_bytes())
    outcome = run("solve", "jobs.csv", "--json", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert words in outcome.err


def test_names_are_neither_markup_nor_terminal_codes(run):
    Path("jobs.csv").write_text("job,operation,machine,time\n[/bold]:smile:\x1b[2J,1,M1,soon\n")
    outcome = run("solve", "jobs.csv")
    assert outcome.status == 2
    assert "[/bold]:smile: [2J operation 1" in outcome.err


def test_a_fault_of_its_own_is_no_traceback(run, monkeypatch):
    monkeypatch.setattr(commands, "steadiness", lambda *_, **__: 1 / 0)
    outcome = run("solve", JOBSET_5)
    assert outcome.status == 70
    assert "Traceback" not in outcome.err


def test_ctrl_c_keeps_the_best_schedule(solved, monkeypatch):
    def interrupt_once(watcher, progress):
        if progress.step and progress.step.generation >= 2 and not watcher.stop.is_set():
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Watcher, "show", interrupt_once)
    result = solved(JOBSET_5, "--method", "sos", "--generations", 100_000, "--output", "plan.csv")
    assert result["generations"] < 100_000
    assert "Stopped early" in result["notices"][-1]
    jobset = read_jobset(JOBSET_5)
    assert check(jobset, read_schedule("plan.csv", jobset)) == []


@pytest.mark.skipif(os.name == "nt", reason="Needs a pseudo-terminal.")
def test_a_terminal_shows_progress_and_json_stays_clean():
    screen, terminal = os.openpty()
    arguments = ["solve", JOBSET_5, "--method", "sos", "--generations", "100000", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "scheduler.cli", *arguments],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "150"},
        cwd=Path(__file__).parents[2],
    ) as process:
        os.close(terminal)
        shown = b""
        while b"best makespan" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    os.close(screen)
    assert b"ing the search" in shown
    assert process.returncode == 0
    assert json.loads(out)["generations"] < 100_000


def test_reading_a_file_loads_no_heavy_library():
    heavy = {"numba", "pandas", "ortools", "xlsxwriter", "python_calamine", "streamlit"}
    code = f"import sys, scheduler.cli.program; scheduler.read_jobset({str(JOBSET_5)!r})"
    code += "; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code],
        capture_output=True,
        text=True,
        check=True,
        cwd=Path(__file__).parents[2],
    )
    assert heavy.isdisjoint(done.stdout.split())


def test_a_doubt_is_in_the_json_and_strict_refuses_it_until_a_recipe_settles_it(run, solved):
    Path("a.csv").write_text("Job,Op,Machine,Time,Z\nA,1,Saw,5,1\nA,2,Saw,6,2\n")
    Path("o.csv").write_text("Order,Bis\nA,9\n")
    given = "a.csv", *QUICK, "--orders", "o.csv"
    refused = run("solve", *given, "--strict", "-o", "plan.csv")
    assert (refused.status, "'Z'" in refused.err, Path("plan.csv").exists()) == (2, True, False)
    first = solved(*given, "--column", "orders.due=Bis", "--save-recipe", "erp.toml")
    (doubt,) = first["doubts"]
    assert (doubt["kind"], "'Z'" in doubt["text"]) == ("unread_columns", True)
    second = solved(*given, "--recipe", "erp.toml", "--strict")
    assert (second["doubts"], second["lateness"]) == ([], 2)


def test_strict_refuses_work_on_a_day_without_shifts(run):
    Path("a.csv").write_text("Job,Op,Machine,Time\nA,1,Saw,500\n")
    Path("s.csv").write_text("days,from,to\n2027-03-01,06:00,14:00\n")
    refused = run("solve", "a.csv", *QUICK, "--shifts", "s.csv", "--start", START, "--strict")
    assert (refused.status, "open all day on 2027-03-02" in refused.err) == (2, True)
