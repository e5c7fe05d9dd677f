"""solve, check and convert."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

from scheduler import checker
from scheduler.analysis.studies import steadiness
from scheduler.cli import messages
from scheduler.cli.inputs import Inputs, schedule_in, with_inputs
from scheduler.cli.messages import give_notices, say
from scheduler.files import (
    SIDE_TABLES,
    check_writable,
    moment_of,
    refuse_doubts,
    side_table_csv,
    understood,
    write_jobset,
    write_schedule,
)
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted
from scheduler.model.times import format_time
from scheduler.solving.replan import Replan
from scheduler.solving.settings import Method, Objective, Settings

VIOLATIONS_FOUND = 1

JobSetFile = Annotated[
    Path, Argument(metavar="JOBSET", help="A CSV or text file, a workbook or a benchmark file.")
]

app = Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"fms-scheduler {version('fms-scheduler')}")
        raise Exit


@app.callback()
def _program(
    _: Annotated[
        bool, Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Schedules CNC machines and the tools they share."""


@app.command()
@with_inputs
def solve(
    path: JobSetFile,
    *,
    inputs: Inputs,
    objective: Annotated[
        Objective,
        Option(help="lateness: the least weighted lateness, and then the least makespan."),
    ] = "makespan",
    method: Annotated[
        Method,
        Option(help="hybrid: SOS with local search. sos: the paper's algorithm. exact: CP-SAT."),
    ] = "hybrid",
    population: Annotated[
        int | None, Option(metavar="N", help="Organisms; by default to suit the job set's size.")
    ] = None,
    generations: Annotated[
        int | None, Option(metavar="N", help="A run that ends by these can be repeated exactly.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Another seed gives another search.")] = 1,
    time_limit: Annotated[
        float | None,
        Option(metavar="SECONDS", help="10 for hybrid and exact, unless --generations is given."),
    ] = None,
    runs: Annotated[
        int, Option(metavar="N", help="Run from N consecutive seeds; keep the best.")
    ] = 1,
    primary_only: Annotated[bool, Option("--primary-only", help="Ignore the alternates.")] = False,
    replan: Annotated[
        Path | None,
        Option(
            metavar="SCHEDULE", help="Keep what this schedule started before --now; plan the rest."
        ),
    ] = None,
    now: Annotated[
        str | None,
        Option(metavar="T", help="When to replan from: a time from the start, or a date."),
    ] = None,
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="Write the schedule: .csv or .xlsx."),
    ] = None,
    json: Annotated[
        bool, Option("--json", help="Print the result as JSON, and nothing else.")
    ] = False,
) -> None:
    """Find a short or punctual schedule. Ctrl-C keeps the best one so far."""
    settings = Settings(
        objective=objective,
        method=method,
        population=population,
        generations=generations,
        seed=seed,
        time_limit=time_limit,
        primary_only=primary_only,
    )
    if (replan is None) != (now is None):
        raise InputError("--replan SCHEDULE and --now T go together. Give both or neither.")
    if output:
        _check_output(output, path, *inputs.files)
    jobset = inputs.jobset(path)
    started = None
    if replan and now is not None:
        started = Replan(schedule_in(replan, jobset), _now_from(now, jobset))
    if not json:
        _introduce(path, jobset)

    from scheduler.cli.watching import Watcher  # Rich is slow to import, and only needed here.

    watcher = Watcher(jobset, settings, runs, quiet=json)
    with watcher.watching():
        study = steadiness(
            jobset, settings, runs, replan=started, on_progress=watcher.show, stop=watcher.stop
        )
    if inputs.options["strict"]:  # Only a schedule shows which days it works on.
        refuse_doubts(study.best.doubts)
    try:
        if output:
            write_schedule(study.best, output, replan=started)
    finally:  # A disk that has filled up meanwhile must not cost the result too.
        if json:
            say(messages.as_json(study))
        else:
            later = [notice for notice in study.best.notices if notice not in jobset.notices]
            give_notices(later + messages.stop_notices(study))
            say(*messages.summary(study))
    if not json:
        say(f"Wrote {output}" if output else "Add --output schedule.csv or .xlsx for the schedule.")


@app.command()
@with_inputs
def check(
    path: JobSetFile,
    schedule: Annotated[Path, Argument(metavar="SCHEDULE", help="A CSV file or a workbook.")],
    inputs: Inputs,
) -> None:
    """List each rule that a schedule breaks."""
    jobset = inputs.jobset(path)
    give_notices(jobset.notices)
    plan = schedule_in(schedule, jobset)
    if violations := checker.check(jobset, plan):
        say(*map(str, violations), f"{counted(len(violations), 'violation')} found.")
    else:
        say(f"The schedule keeps every rule. Makespan: {format_time(plan.makespan)}")
        say(*messages.late_orders(plan))
    say(*messages.doubts(plan))
    if violations:
        raise Exit(VIOLATIONS_FOUND)


@app.command()
@with_inputs
def convert(
    path: Annotated[Path, Argument(metavar="INPUT", help="A job set in any known format.")],
    output: Annotated[Path, Argument(metavar="OUTPUT", help="A .csv or .xlsx file.")],
    inputs: Inputs,
) -> None:
    """Write a job set and its tables as standard CSV files, or as one workbook."""
    as_csv = _check_output(output, path, *inputs.files) == ".csv"
    jobset = inputs.jobset(path)
    _introduce(path, jobset)
    names = [name for name, table in SIDE_TABLES.items() if as_csv and table.rows(jobset)]
    beside = {name: _path_beside(output, jobset, name) for name in names}
    write_jobset(jobset, output, **beside)
    say(f"Wrote {output}")
    give_notices(
        f"A CSV cannot hold {name}, so that table is in {own}. Pass it with --{name}."
        for name, own in beside.items()
    )
    if as_csv and jobset.start:
        give_notices([f"A CSV cannot hold the start. Pass it with --start '{jobset.start}'."])
    elif as_csv and jobset.unit not in (None, "minutes"):
        give_notices(
            [f"The times are in {jobset.unit}. For clock times, pass --unit {jobset.unit}."]
        )


def _now_from(text: str, jobset: JobSet) -> float:
    with suppress(ValueError):
        return float(text)
    moment = moment_of(text, "--now", jobset.start)
    if not jobset.clock:
        raise InputError(f"--now is the date {moment}, so it needs --start.")
    if (now := jobset.clock.time_of(moment)) < 0:
        raise InputError(f"--now is {moment}, which is before the start, {jobset.start}.")
    return now


def _path_beside(output: Path, jobset: JobSet, name: str) -> Path:
    path = output.with_name(f"{output.stem}_{name}.csv")
    check_writable(path)
    if path.exists() and path.read_bytes() != side_table_csv(jobset, name):
        raise InputError(
            f"The {name} would go to {path}, which holds something else. "
            "Remove that file, choose another name, or write an .xlsx workbook."
        )
    return path


def _check_output(output: Path, *inputs: Path) -> str:
    suffix = check_writable(output)
    for path in inputs:
        is_same = output.exists() and path.exists() and path.samefile(output)
        if is_same or path.resolve() == output.resolve():
            raise InputError(f"Writing {output} would replace the input. Choose another name.")
    return suffix


def _introduce(path: Path, jobset: JobSet) -> None:
    say(f"{path.name}: {jobset.summary()}", f"Read as: {understood(jobset)}")
    give_notices(jobset.notices)
