"""Work centres that stand for several machines alike."""

from collections.abc import Mapping, Sequence
from functools import cache

from scheduler.files.cells.durations import whole_count
from scheduler.files.cells.grid import Grid, listed, quoted
from scheduler.files.cells.headers.header import Header, find_header
from scheduler.files.cells.headers.vocabulary import heading_of, words_of
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.tally import check_limit
from scheduler.files.jobset.steps import DraftStep, Work
from scheduler.model.limits import MAX_MACHINES
from scheduler.model.names import name_key

_COUNTS = frozenset({"count", "qty", "quantity", "machines", "copies", "units"})


def machine_counts(
    entries: Sequence[Entry], header: Header, layout: Layout, report: Report
) -> dict[str, int]:
    """By each work centre's key. Empty where the column cannot be used."""
    counts: dict[str, int] = {}
    for entry in entries if layout.machine_count is not None else ():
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
            place = header.grid.place(entry.row.number, layout.machine_count)
            report.doubt(f"{place}: {quoted(text)} {fault}, so each was read as one machine.")
            return {}
    return counts


def counts_in(grid: Grid) -> dict[str, int]:
    """From a sheet of work centres. Empty where the grid is anything else."""
    header = find_header(grid, {})
    fields = [heading_of(text).field or heading_of(text).hint for text in header.texts]
    counting = [
        column
        for column, text in enumerate(header.texts)
        if fields[column] == "machine_count" or "".join(words_of(text)) in _COUNTS
        if all(map(whole_count, header.values(column)))
    ]
    named = [c for c, field in enumerate(fields) if field == "machine" and c not in counting]
    if not (counting and named) or not {"job", "operation", "tool"}.isdisjoint(fields):
        return {}
    cells = ((row.cell(named[0]), row.cell(counting[0])) for row in header.sample)
    return {name_key(name): whole_count(count) for name, count in cells if name and count}


def members_of(
    steps: list[DraftStep], counts: Mapping[str, int], report: Report
) -> dict[str, list[str]]:
    """The machines of each work centre that has several: `Saw 1`, `Saw 2` and so on."""
    if max(counts.values(), default=1) == 1:
        return {}
    names = {name_key(w.machine): w.machine for step in reversed(steps) for w in step.works}
    check_limit(sum(counts.get(key, 1) for key in names), MAX_MACHINES, "machines")
    members = {}
    for key, name in reversed(names.items()):
        if (count := counts.get(key, 1)) > 1:
            mark = "-" if name[-1].isdigit() else " "
            while any(name_key(f"{name}{mark}{n + 1}") in names for n in range(count)):
                mark += "#"
            members[key] = [f"{name}{mark}{number + 1}" for number in range(count)]
            report.notice(f"{name} has {count} machines: {listed(members[key])}.", "centre")
    return members


def on_members(steps: list[DraftStep], members: Mapping[str, list[str]]) -> list[DraftStep]:
    @cache
    def spread(work: Work) -> list[Work]:
        machines = members.get(name_key(work.machine), [work.machine])
        return [work._replace(machine=machine) for machine in machines]

    return (
        [s._replace(works=tuple(each for w in s.works for each in spread(w))) for s in steps]
        if members
        else steps
    )
