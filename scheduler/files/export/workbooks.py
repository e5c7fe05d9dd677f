"""A schedule's workbook: its summary, its orders, and the lists for the shop floor."""

from dataclasses import replace

from scheduler.analysis.late_orders import LateOrders, headline
from scheduler.analysis.wording import at_least, how_late, measure_name, work
from scheduler.checker import check
from scheduler.files.cells.collector import collector_paused
from scheduler.files.cells.grid import RESULT_SHEETS
from scheduler.files.export.book import MOST_PAGE_BREAKS, page_breaks, workbook
from scheduler.files.export.carried import with_carried
from scheduler.files.export.floor_lists import DayList, machine_list, tool_list, when
from scheduler.files.export.inputs import input_sheets
from scheduler.files.export.rows import Values, clock_time, schedule_values
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.shop.tables import ORDERS
from scheduler.model.timeline import Timeline
from scheduler.model.times import Clock, rounded
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result

_SUMMARY, _SCHEDULE, _MACHINES, _TOOLS, _BY_DAY = RESULT_SHEETS
_MOST_CARRIED = 4  # in a list for the floor, which has to print legibly
_OUTDATED = "Out of date"
_WHY_OUTDATED = (
    "The tables have changed since this run. This workbook holds the schedule and the tables as "
    "they were then. Run again before you hand it out."
)
_NO_MORE_BREAKS = (
    f"In '{_BY_DAY}', the days from {{}} on do not start a page each: a sheet holds "
    f"{MOST_PAGE_BREAKS:,} page breaks. Filter 'day' to print one."
)


@collector_paused()
def schedule_workbook(
    schedule: Schedule | Result,
    clock: Clock | None = None,
    *,
    name: str = "",
    run: int | str = "",
    replan: Replan | None = None,
    outdated: bool = False,
    keeps_clock: bool = True,
) -> bytes:
    """It holds the job set too, so it can be uploaded again. `name` is the job set's.

    With `keeps_clock` that job set has the `clock` shown, and so the same clock times again.
    """
    result = schedule if isinstance(schedule, Result) else None
    schedule = schedule.schedule if isinstance(schedule, Result) else schedule
    if clock and keeps_clock:
        schedule = _on_clock(schedule, clock)
    jobset = schedule.jobset
    # A schedule from elsewhere may break rules, and then its waits cannot be explained.
    explains = schedule.late_jobs and not check(jobset, schedule)
    late = LateOrders(schedule, replan) if explains else None
    timeline = late.timeline if late else Timeline(schedule, replan.now if replan else 0)
    clock, inputs = clock or jobset.clock, input_sheets(jobset)
    titles: Values = [[_OUTDATED, _WHY_OUTDATED * outdated], ["Name", name], ["Run", run]]
    sheets: dict[str, Values] = {_SUMMARY: [["Summary", ""], *(row for row in titles if row[1])]}
    sheets[_SUMMARY] += _summary(schedule, result, clock, replan)
    if orders := inputs.pop(ORDERS.title, None):
        sheets[ORDERS.title] = with_carried(_with_outcomes(orders, schedule, clock, late), jobset)
    if clock and (jobset.shifts or clock.at(schedule.makespan).date() > clock.start.date()):
        # In a plain job set's workbook it comes last: programs may take sheets by position.
        place = sheets if jobset.orders or jobset.shifts else inputs
        days = DayList(schedule, timeline, clock).values()
        place[_BY_DAY] = with_carried(days, jobset, _MOST_CARRIED)
        if beyond := page_breaks(days)[MOST_PAGE_BREAKS:]:
            sheets[_SUMMARY].append(["Notice", _NO_MORE_BREAKS.format(days[beyond[0]][0])])
    rows = schedule_values(schedule, clock, timeline)
    sheets[_SCHEDULE] = with_carried(rows, jobset)
    queues = machine_list(schedule, rows, timeline, clock)
    sheets[_MACHINES] = with_carried(queues, jobset, _MOST_CARRIED)
    sheets[_TOOLS] = with_carried(tool_list(schedule, timeline, clock), jobset, _MOST_CARRIED)
    return workbook(sheets | inputs, _OUTDATED * outdated)


def _on_clock(schedule: Schedule, clock: Clock) -> Schedule:
    """Shifts tie a schedule to its own start."""
    jobset = schedule.jobset
    if jobset.shifts or jobset.clock == clock:
        return schedule
    return Schedule(replace(jobset, start=clock.start, unit=clock.unit), schedule.operations)


def _summary(
    schedule: Schedule, result: Result | None, clock: Clock | None, replan: Replan | None
) -> Values:
    jobset = schedule.jobset
    rows: Values = [["Makespan", schedule.makespan], ["Job set", jobset.summary()]]
    if unit := clock.unit if clock else jobset.unit:
        rows.append(["Unit of the times", unit])
    if clock:
        rows.append(["Starts at", clock_time(clock, 0)])
        rows.append(["Ends at", clock_time(clock, schedule.makespan)])
    if jobset.has_due_dates:
        rows.append(["Orders", headline(schedule)])
        rows.append([measure_name(jobset, "lateness").capitalize(), schedule.lateness])
    if result:
        rows.append(["How good it is", result.verdict()])
        rows.append(["Lower bound", result.lower_bound])
        rows.append(["The lower bound means", _bound_on_makespan(jobset, result)])
        rows.append(["Found by", result.method])
        rows.append(["Seed", result.seed])
        rows.append(["Generations", result.generations])
        rows.append(["Seconds of solving", rounded(result.seconds)])
        rows.append(["Objective", result.objective])
        if result.objective == "lateness":
            rows.append(["Lateness bound", result.lateness_bound])
            rows.append(["The lateness bound means", _bound_on_lateness(jobset, result)])
    if replan:
        rows.append(["Replanned from", when(clock, replan.now)])
    rows += (["Notice", notice] for notice in (result or jobset).notices)
    return rows


def _bound_on_makespan(jobset: JobSet, result: Result) -> str:
    if not (bound := result.lower_bound):
        return "Nothing is proved about how soon all work can end."
    rival = "schedule" + " with so little lateness" * (result.objective == "lateness")
    least = f"No {rival} can finish all work in under {at_least(jobset, bound)}."
    return f"{least} {_room(jobset, result.makespan - bound)}"


def _bound_on_lateness(jobset: JobSet, result: Result) -> str:
    if not (bound := result.lateness_bound):
        return "A schedule without lateness may exist." if result.lateness else "No lateness."
    least = f"{at_least(jobset, bound)} of {measure_name(jobset, 'lateness')}"
    return f"Every schedule has at least {least}. {_room(jobset, result.lateness - bound)}"


def _room(jobset: JobSet, gap: float) -> str:
    if gap <= 0:
        return "This one reaches that."
    return f"A longer search could gain {work(jobset, gap)} at most, and perhaps nothing."


def _with_outcomes(
    orders: Values, schedule: Schedule, clock: Clock | None, late_orders: LateOrders | None
) -> Values:
    """The reader passes over these columns."""
    jobset, outcomes = schedule.jobset, {outcome.job: outcome for outcome in schedule.jobs}
    table: Values = [[*orders[0], "done", "late", "status", "why"]]
    for job, row in zip(jobset.jobs, orders[1:], strict=True):
        if not (outcome := outcomes.get(job)):
            table.append([*row, "", "", "not scheduled", ""])
            continue
        status = "" if outcome.due is None else how_late(jobset, outcome.late)
        why = late_orders.why(job).reason if late_orders and outcome.late else ""
        table.append([*row, when(clock, outcome.done), outcome.late, status, why])
    return table
