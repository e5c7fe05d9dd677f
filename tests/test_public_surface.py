"""What programs and files of earlier releases rely on. Add to these lists; never change them."""

import inspect
import json
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import scheduler
from sample_jobsets import SAMPLES
from scheduler.cli import main

JOBSET_5 = SAMPLES[4].path
QUICK = scheduler.Settings(method="sos", generations=2, population=4, prove=False)

SIGNATURES = """
Alternate(machine, time)
Availability(kind, name, copies=1, ready=0, downtime=())
Clock(start, unit='minutes')
Downtime(start, end)
InputError(problems)
JobSet(operations, availability=(), notices=())
Operation(job, name, alternates, tools=())
Progress(generation, best, mean, seconds, fraction_done)
Replan(schedule, now)
Result(*, schedule, lower_bound, method, seed, generations, seconds)
Result(*, history=(), stopped=False, notices=())
Schedule(jobset, operations)
ScheduledOperation(job, operation, machine, start, end, tools=(), tool_copies=())
Settings(*, method='hybrid', population=None, generations=None, seed=1, time_limit=None)
Settings(*, primary_only=False, prove=True, workers=None)
Violation(rule, message)
check(jobset, schedule)
from_vector(jobset, vector)
prove(result, settings=None, *, replan=None, stop=None)
read_jobset(path, *, availability=None, columns=None, sheet=None)
read_schedule(path, jobset)
solve(jobset, settings=None, *, start_from=None, replan=None, on_progress=None, stop=None)
to_vector(schedule)
write_jobset(jobset, path, *, availability=None)
write_schedule(schedule, path, *, clock=None)
""".strip().splitlines()
SHARED_OPTIONS = "--availability --column --sheet"
OPTIONS = {
    "solve": f"{SHARED_OPTIONS} --method --population --generations --seed --time-limit --runs "
    "--primary-only --replan --now --start --unit --output -o --json",
    "check": SHARED_OPTIONS,
    "convert": SHARED_OPTIONS,
}
JSON_KEYS = "makespan lower_bound optimal method seed generations seconds runs notices schedule"
SCHEDULE = "job,operation,machine,tool,start,end,duration,label"
AVAILABILITY = "type,name,copies,ready,down_from,down_to"


def written_parameters(name):
    """Each as `name`, `name=default` or `*, name`, from all the lines for a public name."""
    for line in SIGNATURES:
        if line.startswith(f"{name}("):
            by_position, _, by_keyword = line[len(name) + 1 : -1].partition("*, ")
            yield from filter(None, by_position.split(", "))
            yield from (f"*, {each}" for each in by_keyword.split(", ") if each)


@pytest.mark.parametrize("name", sorted({line.split("(")[0] for line in SIGNATURES}))
def test_every_call_still_fits(name):
    assert name in scheduler.__all__
    now = [
        "*, " * (each.kind is each.KEYWORD_ONLY) + str(each.replace(annotation=each.empty))
        for each in inspect.signature(getattr(scheduler, name)).parameters.values()
    ]
    before = list(written_parameters(name))
    by_position = [each for each in before if not each.startswith("*")]
    assert now[: len(by_position)] == by_position
    assert set(before) <= set(now)
    assert all("=" in each for each in now if each not in before)


def test_every_name_can_be_imported():
    names = {}
    exec("from scheduler import *", names)
    assert set(scheduler.__all__) <= names.keys() & set(dir(scheduler))


@pytest.fixture(scope="module")
def result():
    return scheduler.solve(scheduler.read_jobset(JOBSET_5), QUICK)


def test_the_documented_members(result):
    schedule, jobset = result.schedule, result.schedule.jobset
    first = schedule.operations[0]
    assert (len(jobset.jobs), len(jobset.machines), len(jobset.tools)) == (5, 4, 4)
    assert (jobset.summary(), jobset.notices) == ("5 jobs, 13 operations, 4 machines, 4 tools", ())
    assert (first.duration, len(schedule.label(first))) == (first.end - first.start, 4)
    assert result.makespan == schedule.makespan >= result.lower_bound
    assert result.optimal == result.verdict().startswith("Optimal")
    assert result.best_generation <= result.generations == result.history[-1].generation
    assert (result.method, result.seed, result.stopped, result.notices) == ("sos", 1, False, ())
    assert result.seconds > 0
    error = scheduler.InputError("A problem.")
    assert (isinstance(error, ValueError), error.problems) == (True, ("A problem.",))


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as ended:
        main([str(argument) for argument in arguments])
    return ended.value.code, capsys.readouterr().out


@pytest.mark.parametrize("command", OPTIONS)
def test_the_commands_options(capsys, command):
    status, text = run(capsys, command, "--help")
    assert status == 0
    assert set(OPTIONS[command].split()) <= set(text.replace(",", " ").split())


def test_the_dashboards_options():
    command = [sys.executable, "-m", "dashboard.launch", "--help"]
    text = subprocess.check_output(command, text=True, cwd=Path(__file__).parents[1])
    assert all(option in text for option in ("--port", "--host", "--no-browser", "--max-solves"))


def test_the_json_and_the_exit_statuses(capsys, tmp_path):
    plan = tmp_path / "plan.csv"
    status, text = run(capsys, "solve", JOBSET_5, "--generations", 1, "--json", "-o", plan)
    found = json.loads(text)
    assert status == 0
    assert list(found)[:10] == JSON_KEYS.split()
    assert list(found["schedule"][0]) == SCHEDULE.split(",")
    assert run(capsys, "check", JOBSET_5, plan)[0] == 0
    plan.write_text("\n".join(plan.read_text().splitlines()[:-1]))
    assert run(capsys, "check", JOBSET_5, plan)[0] == 1
    assert run(capsys, "solve", plan)[0] == run(capsys, "solve", "--colour")[0] == 2


def test_the_files_headers(tmp_path, result):
    def header(name):
        return (tmp_path / name).read_text("utf-8-sig").splitlines()[0]

    clock = scheduler.Clock(datetime(2027, 3, 1, 6))
    rule = scheduler.Availability("tool", result.schedule.jobset.tools[0], copies=2)
    jobset = scheduler.JobSet(result.schedule.jobset.operations, (rule,))
    schedule = scheduler.Schedule(jobset, result.schedule.operations)
    scheduler.write_jobset(jobset, tmp_path / "jobs.csv", availability=tmp_path / "rules.csv")
    for name in "plan.csv", "plan.xlsx":
        scheduler.write_schedule(schedule, tmp_path / name, clock=clock)
    assert header("jobs.csv") == "job,operation,tool,machine,time"
    assert header("rules.csv") == AVAILABILITY
    assert header("plan.csv") == f"{SCHEDULE},tool_copy,start_at,end_at"
    book = CalamineWorkbook.from_path(tmp_path / "plan.xlsx")
    sheets = ["Summary", "Schedule", "Machines", "Tools", "Job set", "Availability"]
    assert book.sheet_names == sheets
    for sheet, name in zip(sheets[1::3] + sheets[5:], ("plan", "jobs", "rules"), strict=True):
        assert ",".join(book.get_sheet_by_name(sheet).to_python()[0]) == header(f"{name}.csv")
    assert scheduler.read_jobset(tmp_path / "plan.xlsx") == jobset
