"""Times and machines that stand for something else: a 0 for "cannot", a centre for its machines."""

from collections.abc import Callable, Sequence
from operator import attrgetter

from scheduler.files.cells.durations import whole_count
from scheduler.files.cells.grid import listed, quoted
from scheduler.files.cells.header import Header
from scheduler.files.cells.report import Report
from scheduler.files.jobset.doubts import Doubts
from scheduler.files.jobset.layout.places import Layout
from scheduler.files.jobset.rows.entries import Entry
from scheduler.files.jobset.rows.tally import check_limit
from scheduler.files.jobset.steps import Step
from scheduler.model.limits import MAX_MACHINES
from scheduler.model.names import name_key
from scheduler.model.times import format_time

_ALL_NINES = frozenset({999, 9_999, 99_999, 999_999, 9_999_999})
_SUSPECT = _ALL_NINES | {0}
_TIME = attrgetter("time")


def without_zeros(
    steps: list[Step], place: Callable[[Step], str], layout: Layout, doubts: Doubts
) -> list[Step]:
    """Zeros beside positive times mean "cannot" where a table has them throughout."""
    suspect = [step for step in steps if not _SUSPECT.isdisjoint(map(_TIME, step.works))]
    mixed = [step for step in suspect if _has_idle_zero(step)]
    answer = doubts.answers.zeros
    if mixed and not answer and not layout.is_own:
        several = [step for step in steps if len(step.works) > 1]
        no_gaps = layout.kind == "matrix" and all(
            len(s.works) == len(layout.choices) for s in steps
        )
        if len(mixed) > 1 and (no_gaps or len(mixed) * 2 > len(several)):
            answer = "cannot"
            doubts.report.notice(
                "There are zeros beside times throughout, so a 0 was read as 'cannot'. "
                "If they are times, use --zeros times."
            )
        else:
            machine = next(work.machine for work in mixed[0].works if work.time == 0)
            doubts.zeros(place(mixed[0]), machine)
    for step in suspect:
        _report_suspects(step, place(step), layout.is_own and not answer, doubts.report)
    if answer != "cannot":
        return steps
    return [
        step._replace(works=tuple(work for work in step.works if work.time != 0))
        if _has_idle_zero(step)
        else step
        for step in steps
    ]


def _has_idle_zero(step: Step) -> bool:
    times = [work.time for work in step.works]
    return 0 in times and any(times)


def _report_suspects(step: Step, place: str, zeros: bool, report: Report) -> None:
    times = [(w.time, w.machine) for w in step.works if not isinstance(w.time, str)]
    least = min((time for time, _ in times if time), default=0)
    for time, machine in times:
        if least and ((zeros and time == 0) or (time in _ALL_NINES and time > 10 * least)):
            report.notice(
                f"{place}: the {format_time(time)} on {machine} was read "
                "as a time. If it means that the machine cannot do it, remove it.",
                "cannot",
            )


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


def with_centres(steps: list[Step], counts: dict[str, int], report: Report) -> list[Step]:
    """A work centre with several machines becomes `Saw 1`, `Saw 2` and so on."""
    if max(counts.values(), default=1) == 1:
        return steps
    centres = {name_key(w.machine): w.machine for step in reversed(steps) for w in step.works}
    check_limit(sum(counts.get(key, 1) for key in centres), MAX_MACHINES, "machines")
    members = {key: [name] for key, name in centres.items()}
    for key, name in centres.items():
        if (count := counts.get(key, 1)) > 1:
            mark = "-" if name[-1].isdigit() else " "
            while any(name_key(f"{name}{mark}{n + 1}") in centres for n in range(count)):
                mark += "#"
            members[key] = [f"{name}{mark}{number + 1}" for number in range(count)]
            report.notice(f"{name} has {count} machines: {listed(members[key])}.", "centre")
    return [
        step._replace(
            works=tuple(
                work._replace(machine=machine)
                for work in step.works
                for machine in members[name_key(work.machine)]
            )
        )
        for step in steps
    ]
