"""Which orders are late, and why: where an order's time went, and how soon it could be done."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

from scheduler.analysis.usage import Resource, diaries
from scheduler.analysis.waits import Cause, Hold, Waits
from scheduler.analysis.wording import deadline, how_late, length, listed, moment, work
from scheduler.model.jobset import JobSet
from scheduler.model.operations import Operation
from scheduler.model.orders import assembly_order
from scheduler.model.schedule import JobOutcome, Schedule, ScheduledOperation
from scheduler.model.times import from_ticks, rounded, to_ticks
from scheduler.solving.replan import Replan

MOST_DELAYS_NAMED = 3

_TITLES: dict[Cause, str] = {
    "machine": "Waiting for machine {}",
    "changeover": "Changeovers on {}",
    "tool": "Waiting for tool {}",
    "tool move": "Moves of tool {}",
    "downtime": "Downtime of {}",
    "ready": "Until {} is ready",
    "replan": "Until the replan",
    "nothing": "Waiting for nothing",
    "closed": "Outside working hours",
    "wait": "Its own waits after operations",
    "part move": "Moves between machines",
}
_IN_A_SENTENCE: dict[Cause, str] = {
    "machine": "machine {}",
    "changeover": "changeovers on {}",
    "tool": "tool {}",
    "tool move": "moves of tool {}",
    "downtime": "downtime of {}",
    "ready": "{} to be ready",
    "replan": "the replan",
}


class Delay(NamedTuple):
    """All the time lost to one cause. `name` is the machine's or the tool's, or empty."""

    cause: Cause
    name: str
    time: float

    @property
    def title(self) -> str:
        return _TITLES[self.cause].format(self.name)

    def words(self, jobset: JobSet) -> str:
        passes_by_the_clock = self.cause in ("closed", "wait", "part move")
        return (length if passes_by_the_clock else work)(jobset, self.time)


class _Way(NamedTuple):
    """A job's time up to the end of its last operation, from when the job `first` was ready."""

    first: str
    work: float
    lost: Counter[tuple[Cause, str]]  # in ticks


@dataclass(frozen=True, kw_only=True)
class WhyLate:
    """One order's way to `done`. For an assembly it begins with the part that came last.

    `work` and the `delays`, longest first, add up to the time from `ready` to `done`. No schedule
    has it done before `earliest_alone`. `outcome` and `reason` are the two parts of `sentence`.
    """

    ready: float
    done: float
    earliest_alone: float
    work: float
    delays: tuple[Delay, ...]
    outcome: str
    reason: str

    @property
    def sentence(self) -> str:
        return f"{self.outcome} {self.reason}".strip()


def headline(schedule: Schedule) -> str:
    """For example "3 of 40 orders are late"."""
    late, orders = schedule.late_jobs, len(schedule.jobs)
    if orders == 1:
        return "The order is late" if late else "The order is on time"
    if not late:
        return f"All {orders:,} orders are on time"
    return f"{late:,} of {orders:,} orders {'is' if late == 1 else 'are'} late"


class LateOrders:
    """Says for any job of a valid schedule why it is done no sooner."""

    def __init__(self, schedule: Schedule, replan: Replan | None = None) -> None:
        self._jobset = schedule.jobset
        self._waits = waits = Waits(schedule, replan)
        self.timeline = waits.timeline
        self._diaries = diaries(schedule, self.timeline)
        self._outcomes = {outcome.job: outcome for outcome in schedule.jobs}
        self._ways: dict[str, _Way] = {}
        self._ends_alone: dict[str, dict[str, float]] = {}

    def why(self, job: str) -> WhyLate:
        # Each part is worked out once, however many assemblies it goes into.
        for name in self._not_yet_followed(job):
            self._ways[name], self._ends_alone[name] = self._way(name), self._alone(name)
        outcome, way = self._outcomes[job], self._ways[job]
        delays = [Delay(*key, from_ticks(ticks)) for key, ticks in way.lost.most_common()]
        earliest = min(self._ends_alone[job].values())
        return WhyLate(
            ready=self._jobset.ready_of(way.first),
            done=outcome.done,
            earliest_alone=earliest,
            work=way.work,
            delays=tuple(delays),
            outcome=self._outcome(outcome),
            reason=" ".join(self._reasons(outcome, way.first, earliest, delays)),
        )

    def steps(self, job: str) -> list[str]:
        """A sentence for each operation on the job's way that waited."""
        steps = []
        entry: ScheduledOperation | None = self._waits.routes[job][-1]
        while entry:
            part = _last_part(self._waits.holds(entry))
            if part.until < entry.start:
                since, until = (moment(self._jobset, time) for time in (part.until, entry.start))
                steps.append(f"From {since} to {until}: {self._waits.of(entry).sentence}")
            entry = part.after
        return steps[::-1]

    def _not_yet_followed(self, job: str) -> list[str]:
        """Of the job and all that goes into it, the parts first."""
        needed, orders = [job], {}
        while needed:
            if (name := needed.pop()) not in orders and name not in self._ways:
                orders[name] = self._jobset.order_of(name)
                needed += orders[name].after
        names = assembly_order(orders.values()) if len(orders) > 1 else orders
        return [name for name in names if name in orders]

    def _way(self, job: str) -> _Way:
        timeline = self.timeline
        first, worked, lost = job, 0.0, Counter[tuple[Cause, str]]()
        for entry in self._waits.routes[job]:
            holds = self._waits.holds(entry)
            part = _last_part(holds)
            own = timeline.worked(entry.machine, entry.start, entry.end)
            delays = [
                Delay("closed", "", entry.duration - own),
                Delay("wait", "", timeline.wait_after(entry)),
            ]
            if earlier := part.after:
                if earlier.job != job:
                    first, worked, lost_by_part = self._ways[earlier.job]
                    lost = lost_by_part.copy()
                leaves = earlier.end + timeline.wait_after(earlier)
                delays.append(Delay("part move", "", part.until - leaves))
            if part.until < entry.start:
                delays += self._delays_before(entry, part.until, holds)
            worked += own
            for cause, name, time in delays:
                if ticks := to_ticks(time):
                    lost[cause, name] += ticks
        return _Way(first, rounded(worked), lost)

    def _delays_before(
        self, entry: ScheduledOperation, arrival: float, holds: list[Hold]
    ) -> Iterator[Delay]:
        """The machine answers for the time in which it is taken.

        Its idle time goes to whatever was the last to be free.
        """
        machine, start, now = entry.machine, entry.start, self._waits.now
        diary = self._diaries[Resource("machine", machine)]
        worked, busy = diary.worked(arrival, start), diary.busy.within(arrival, start)
        changing, out = (
            each.within(arrival, start) for each in (diary.changeover, diary.unavailable)
        )
        yield Delay("closed", "", start - arrival - worked)
        yield Delay("machine", machine, busy)
        yield Delay("changeover", machine, changing)
        if out:
            ready = self._jobset.availability_of("machine", machine).ready
            yield Delay("ready", machine, not_ready := diary.worked(arrival, max(ready, arrival)))
            yield Delay("downtime", machine, out - not_ready)
        idle = rounded(worked - busy - changing - out)

        def stages() -> Iterator[tuple[float, Cause, str]]:
            last = max(holds, key=lambda hold: hold.until)
            yield from _stages(last)
            yield now if now <= start else 0, "replan", ""
            if last.until < start:
                wait = self._waits.of(entry)
                is_down = wait.cause == "downtime"
                yield (start, "downtime", wait.name) if is_down else (start, "nothing", "")

        for until, cause, name in stages() if idle else ():
            if until > arrival:
                part = idle if until == start else diary.idle(arrival, until)
                yield Delay(cause, name, part)
                arrival, idle = until, rounded(idle - part)
            if not idle:
                return

    def _alone(self, job: str) -> dict[str, float]:
        """With the shop to itself and its parts, on the best machines, and no changeover."""
        parts = [self._ends_alone[part] for part in self._jobset.order_of(job).after]
        for step, entry in zip(self._jobset.routes[job], self._waits.routes[job], strict=True):
            parts = [self._step_alone(step, entry, parts)]
        return parts[0]

    def _step_alone(
        self, step: Operation, entry: ScheduledOperation, parts: list[dict[str, float]]
    ) -> dict[str, float]:
        """For each machine, how soon the part can leave it. `parts` say so of earlier steps."""
        if entry in self._waits.fixed:
            return {entry.machine: rounded(entry.end + step.wait)}
        jobset, move = self._jobset, partial(self._jobset.move_times.between, "part")
        tools = (jobset.availability_of("tool", tool).ready for tool in step.tools)
        ready = max(self._waits.now, jobset.ready_of(step.job), *tools)
        ends = {}
        for machine, time in step.alternates:
            arrivals = (
                min((end + move(source, machine) for source, end in part.items()), default=inf)
                for part in parts
            )
            earliest = max(ready, jobset.availability_of("machine", machine).ready, *arrivals)
            if span := self.timeline.fitted(machine, earliest, time, step.tools):
                ends[machine] = rounded(span.end + step.wait)
        return ends

    def _outcome(self, outcome: JobOutcome) -> str:
        job, done = outcome.job, moment(self._jobset, outcome.done)
        if outcome.due is None:
            return f"{job} is done at {done}, and has no due date."
        due = deadline(self._jobset, outcome.due)
        return f"{job} is {how_late(self._jobset, outcome.late)}: due at {due}, done at {done}."

    def _reasons(
        self, outcome: JobOutcome, first: str, earliest: float, delays: list[Delay]
    ) -> Iterator[str]:
        if ready := self._jobset.ready_of(first):
            what = "It" if first == outcome.job else f"{first}, which goes into it,"
            yield f"{what} was not ready to start before {moment(self._jobset, ready)}."
        if outcome.due is not None and earliest > outcome.due:
            yield (
                "It could not be on time even alone in the shop: it cannot be done before "
                f"{moment(self._jobset, earliest)}."
            )
        named = [
            f"{work(self._jobset, time)} for {_IN_A_SENTENCE[cause].format(name)}"
            for cause, name, time in delays
            if cause in _IN_A_SENTENCE
        ]
        if named:
            waited = "Its longest waits were" if len(named) > MOST_DELAYS_NAMED else "It waited"
            hours = ", counted in working hours" if self._jobset.shifts else ""
            yield f"{waited} {listed(named[:MOST_DELAYS_NAMED])}{hours}."
        elif outcome.late:
            yield "It lost no working time to other orders."


def _last_part(holds: list[Hold]) -> Hold:
    """When an operation's part was there, and the operation that it came from."""
    return max((hold for hold in holds if hold.kind == "job"), key=lambda hold: hold.until)


def _stages(hold: Hold) -> Iterator[tuple[float, Cause, str]]:
    """Until when the last thing to be free was in use, and then on its way."""
    if hold.cause == "tool move" and hold.after:
        yield hold.after.end, "tool", hold.name
    if hold.kind != "job":
        yield hold.until, "machine" if hold.cause == "changeover" else hold.cause, hold.name
