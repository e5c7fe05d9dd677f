"""solve, check and convert."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from scheduler import checker
from scheduler.analysis.studies import steadiness
from scheduler.cli import messages, options
from scheduler.cli.messages import give_notices, say
from scheduler.files import (
    availability_to_table,
    check_writable,
    read_jobset,
    read_schedule,
    table_csv,
    write_jobset,
    write_schedule,
)
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.names import counted
from scheduler.model.schedule import Schedule
from scheduler.model.times import format_time
from scheduler.solving.replan import Replan
from scheduler.solving.settings import Settings

VIOLATIONS_FOUND = 1

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"fms-scheduler {version('fms-scheduler')}")
        raise typer.Exit


@app.callback()
def _program(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Schedules CNC machines and the tools they share."""


@app.command()
def solve(
    path: options.JobSetFile,
    method: options.MethodName = "hybrid",
    population: options.Population = None,
    generations: options.Generations = None,
    seed: options.Seed = 1,
    time_limit: options.TimeLimit = None,
    runs: options.Runs = 1,
    primary_only: options.PrimaryOnly = False,
    availability: options.AvailabilityFile = None,
    replan: options.ReplanFile = None,
    now: options.Now = None,
    column: options.Columns = None,
    sheet: options.Sheet = None,
    start: options.Start = None,
    unit: options.Unit = None,
    output: options.Output = None,
    json: options.Json = False,
) -> None:
    """Find a short schedule. Ctrl-C keeps the best one so far."""
    settings = Settings(
        method=method,
        population=population,
        generations=generations,
        seed=seed,
        time_limit=time_limit,
        primary_only=primary_only,
    )
    clock = options.clock_from(start, unit)
    if (replan is None) != (now is None):
        raise InputError("--replan SCHEDULE and --now T go together. Give both or neither.")
    if output:
        _check_output(output, path, availability)
    jobset = _jobset(path, availability, column, sheet)
    started = Replan(_schedule(replan, jobset), now) if replan and now is not None else None
    if not json:
        _introduce(path, jobset)

    from scheduler.cli.watching import Watcher  # Rich is slow to import, and only needed here.

    watcher = Watcher(runs)
    with watcher.watching():
        study = steadiness(
            jobset, settings, runs, replan=started, on_progress=watcher.show, stop=watcher.stop
        )
    try:
        if output:
            write_schedule(study.best, output, clock=clock)
    finally:  # A disk that has filled up meanwhile must not cost the result too.
        if json:
            say(messages.as_json(study, clock))
        else:
            later = [notice for notice in study.best.notices if notice not in jobset.notices]
            give_notices(later + messages.stop_notices(study))
            say(*messages.summary(study, clock))
    if not json:
        say(f"Wrote {output}" if output else "Add --output schedule.csv or .xlsx for the schedule.")


@app.command()
def check(
    path: options.JobSetFile,
    schedule: Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A CSV file or a workbook.")],
    availability: options.AvailabilityFile = None,
    column: options.Columns = None,
    sheet: options.Sheet = None,
) -> None:
    """List each rule that a schedule breaks."""
    jobset = _jobset(path, availability, column, sheet)
    give_notices(jobset.notices)
    plan = _schedule(schedule, jobset)
    if violations := checker.check(jobset, plan):
        say(*map(str, violations), f"{counted(len(violations), 'violation')} found.")
        raise typer.Exit(VIOLATIONS_FOUND)
    say(f"The schedule keeps every rule. Makespan: {format_time(plan.makespan)}")


@app.command()
def convert(
    path: Annotated[Path, typer.Argument(metavar="INPUT", help="A job set in any known format.")],
    output: Annotated[Path, typer.Argument(metavar="OUTPUT", help="A .csv or .xlsx file.")],
    availability: options.AvailabilityFile = None,
    column: options.Columns = None,
    sheet: options.Sheet = None,
) -> None:
    """Write a job set as the standard CSV or workbook."""
    suffix = _check_output(output, path, availability)
    jobset = _jobset(path, availability, column, sheet)
    _introduce(path, jobset)
    beside = _availability_path(output, jobset) if suffix == ".csv" else None
    write_jobset(jobset, output, availability=beside)
    say(f"Wrote {output}")
    if beside:
        give_notices(
            [f"A CSV cannot hold availability, so it is in {beside}. Pass it with --availability."]
        )


def _availability_path(output: Path, jobset: JobSet) -> Path | None:
    if not jobset.availability:
        return None
    path = output.with_name(f"{output.stem}_availability.csv")
    check_writable(path)
    if path.exists() and path.read_bytes() != table_csv(availability_to_table(jobset)):
        raise InputError(
            f"The availability would go to {path}, which holds something else. "
            "Remove that file, choose another name, or write an .xlsx workbook."
        )
    return path


def _check_output(output: Path, *inputs: Path | None) -> str:
    suffix = check_writable(output)
    if output.exists() and any(path and path.exists() and path.samefile(output) for path in inputs):
        raise InputError(f"Writing {output} would replace the input. Choose another name.")
    return suffix


def _jobset(
    path: Path, availability: Path | None, columns: list[str] | None, sheet: str | None
) -> JobSet:
    assigned = options.columns_from(columns)
    with _about(path):
        return read_jobset(path, availability=availability, columns=assigned, sheet=sheet)


def _schedule(path: Path, jobset: JobSet) -> Schedule:
    with _about(path):
        return read_schedule(path, jobset)


@contextmanager
def _about(path: Path) -> Iterator[None]:
    """A command reads several files, so it says which one a refusal is about."""
    try:
        yield
    except InputError as error:
        if not error.problems[0].startswith(("Cannot read", "Availability file")):
            messages.complain(f"Cannot use {path}:")
        raise


def _introduce(path: Path, jobset: JobSet) -> None:
    say(f"{path.name}: {jobset.summary()}")
    give_notices(jobset.notices)
