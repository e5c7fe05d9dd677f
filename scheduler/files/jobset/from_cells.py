"""Cells to a job set: the one path that uploads, files and the editor all take."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from scheduler.files.cells.answers import Answers
from scheduler.files.cells.grid import (
    AVAILABILITY_COLUMNS,
    Grid,
    Table,
    editor_grid,
)
from scheduler.files.cells.refusals import BadCells
from scheduler.files.cells.report import Report
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.drafting import draft_of_matrix
from scheduler.files.tables import availability as rules
from scheduler.model.jobset import JobSet
from scheduler.model.shop.availability import Availability
from scheduler.model.times import TimeUnit


def jobset_from_draft(draft: Draft, availability: Grid | None, report: Report) -> JobSet:
    if report.problems:
        table, problems = _read_rules(availability, None, draft.unit, report)[1:]
        raise BadCells([*report.problems, *problems], draft.matrix(), table, report.notices)
    jobset = JobSet(draft.operations(), changeovers=draft.changeovers)
    draft.report_odd_names(jobset)
    found, table, problems = _read_rules(availability, jobset, draft.unit, report)
    if problems:
        raise BadCells(problems, draft.matrix(), table, report.notices)
    if found:
        jobset = replace(jobset, availability=found)
    # Notices take no part in validation, which is too slow at full size to repeat for them.
    object.__setattr__(jobset, "notices", report.notices)
    object.__setattr__(jobset, "doubts", report.doubts)
    return jobset


def _read_rules(
    grid: Grid | None, jobset: JobSet | None, unit: str, report: Report
) -> tuple[tuple[Availability, ...], Table, list[str]]:
    """The rules, their table for the editor, and their problems."""
    if grid is None or not grid.head:
        return (), [list(AVAILABILITY_COLUMNS)], []
    own = Report()
    table = rules.rule_table(grid, own)
    found = rules.RuleReader(table, jobset, unit, own).rules()
    report.include(own.notices)
    prefix = "Availability file: " if grid.source == "text" else ""
    return found, table.standard(), [prefix + problem for problem in own.problems]


def jobset_from_tables(
    matrix: Table,
    tables: Mapping[str, Table] | None = None,
    *,
    start: datetime | None = None,
    unit: TimeUnit | None = None,
) -> JobSet:
    """The editor's tables. Every column after the first four is a machine, whatever its name."""
    availability = (tables or {}).get("availability")
    rule_grid = editor_grid(availability, "Availability") if availability else None
    report = Report()
    jobset = jobset_from_draft(draft_of_matrix(matrix, Answers(), report), rule_grid, report)
    return replace(jobset, start=start, unit=unit) if start or unit else jobset
