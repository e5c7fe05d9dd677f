"""Work centres that stand for several machines alike."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from scheduler.files.cells.durations import whole_count
from scheduler.files.cells.grid import Grid, listed, quoted
from scheduler.files.cells.headers.header import find_header
from scheduler.files.jobset.draft import Draft
from scheduler.files.jobset.rows.table import JobTable
from scheduler.files.jobset.steps import Work
from scheduler.files.jobset.tally import check_limit
from scheduler.model.names import name_key

_COUNTS = frozenset({"count", "qty", "quantity", "machines", "copies", "units"})


def machine_counts(table: JobTable) -> dict[str, int]:
    """By each work centre's key. Empty where the column cannot be used."""
    layout, report = table.layout, table.report
    counts: dict[str, int] = {}
    for entry in table.entries if layout.machine_count is not None else ():
        if (text := entry.row.cell(layout.machine_count)) and entry.options:
            centre, count = entry.options[0].machine, whole_count(text)
            if not count:
                fault = "is no number of machines"
            elif len(entry.options) > 1 and layout.kind == "rows":
                return {}  # It counts the row's own list.
            elif counts.setdefault(name_key(centre), count) != count:
                fault = f"is not the number that {centre} has above"
            else:
                continue
            place = table.grid.place(entry.row.number, layout.machine_count)
            report.doubt(
                "bad_column", f"{place}: {quoted(text)} {fault}, so each was read as one machine."
            )
            return {}
    return counts


def counts_in(grid: Grid) -> dict[str, int]:
    """From a sheet of work centres. Empty where the grid is anything else."""
    header = find_header(grid)
    fields = [heading.field or heading.hint for heading in header.headings]
    counting = [
        column
        for column, words in enumerate(header.words)
        if fields[column] == "machine_count" or "".join(words) in _COUNTS
        if all(map(whole_count, header.values(column)))
    ]
    named = [c for c, field in enumerate(fields) if field == "machine" and c not in counting]
    if not (counting and named) or not {"job", "operation", "tool"}.isdisjoint(fields):
        return {}
    cells = ((row.cell(named[0]), row.cell(counting[0])) for row in header.sample)
    return {name_key(name): whole_count(count) for name, count in cells if name and count}


def on_machines(draft: Draft, counts: Mapping[str, int]) -> Draft:
    """A work centre that has several becomes its machines: `Saw 1`, `Saw 2` and so on."""
    if draft.centres or max(counts.values(), default=1) == 1:
        return draft
    steps, report = draft.steps, draft.report
    names = {name_key(w.machine): w.machine for step in reversed(steps) for w in step.works}
    check_limit(sum(counts.get(key, 1) for key in names), "machines")
    members = {}
    for key, name in reversed(names.items()):
        if (count := counts.get(key, 1)) > 1:
            mark = "-" if name[-1].isdigit() else " "
            while any(name_key(f"{name}{mark}{n + 1}") in names for n in range(count)):
                mark += "#"
            members[key] = [f"{name}{mark}{number + 1}" for number in range(count)]
            report.notice(f"{name} has {count} machines: {listed(members[key])}.", "centre")

    @cache
    def spread(work: Work) -> list[Work]:
        machines = members.get(name_key(work.machine), [work.machine])
        return [work._replace(machine=machine) for machine in machines]

    steps = [s._replace(works=tuple(each for w in s.works for each in spread(w))) for s in steps]
    return replace(draft, steps=steps, centres=members)
