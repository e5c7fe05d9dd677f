"""Times that stand for "cannot": zeros, and rows of nines."""

from collections.abc import Callable
from operator import attrgetter

from scheduler.files.cells.messages import offering
from scheduler.files.cells.report import Report
from scheduler.files.jobset.rows.table import JobTable
from scheduler.files.jobset.steps import DraftStep
from scheduler.files.recipes.recipe import Remedy
from scheduler.model.times import format_time

_ALL_NINES = frozenset({999, 9_999, 99_999, 999_999, 9_999_999})
_SUSPECT = _ALL_NINES | {0}
_TIME = attrgetter("time")


def without_zeros(
    steps: list[DraftStep], place: Callable[[DraftStep], str], table: JobTable
) -> list[DraftStep]:
    """Zeros beside positive times mean "cannot" where a table has them throughout."""
    suspect = [step for step in steps if not _SUSPECT.isdisjoint(map(_TIME, step.works))]
    mixed = [step for step in suspect if _has_idle_zero(step)]
    layout, answer = table.layout, table.recipe.zeros
    if mixed and not answer and not layout.is_own:
        several = [step for step in steps if len(step.works) > 1]
        no_gaps = layout.kind == "matrix" and {len(s.works) for s in steps} == {len(layout.choices)}
        if len(mixed) > 1 and (no_gaps or len(mixed) * 2 > len(several)):
            answer = "cannot"
            said = "There are zeros beside times throughout, so a 0 was read as 'cannot'."
            table.report.notice(offering(said, "If they are times,", Remedy("zeros", "times")))
        else:
            machine = next(work.machine for work in mixed[0].works if work.time == 0)
            table.doubt("zeros", place=place(mixed[0]), machine=machine)
    for step in suspect:
        _report_suspects(step, place(step), layout.is_own and not answer, table.report)
    if answer != "cannot":
        return steps
    return [
        step._replace(works=tuple(work for work in step.works if work.time != 0))
        if _has_idle_zero(step)
        else step
        for step in steps
    ]


def _has_idle_zero(step: DraftStep) -> bool:
    times = [work.time for work in step.works]
    return 0 in times and any(times)


def _report_suspects(step: DraftStep, place: str, zeros: bool, report: Report) -> None:
    times = [(w.time, w.machine) for w in step.works if not isinstance(w.time, str)]
    least = min((time for time, _ in times if time), default=0)
    for time, machine in times:
        if least and ((zeros and time == 0) or (time in _ALL_NINES and time > 10 * least)):
            report.notice(
                f"{place}: the {format_time(time)} on {machine} was read "
                "as a time. If it means that the machine cannot do it, remove it.",
                "cannot",
            )
