"""Which orders are late, and why: where an order's time went, and how soon it could be done."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import NamedTuple

from scheduler.analysis.usage import Unit, diaries
from scheduler.analysis.waits import Cause, Hold, Waits
from scheduler.analysis.wording import deadline, how_late, length, listed, moment
from scheduler.model.operations import Operation
from scheduler.model.orders import assembly_order
from scheduler.model.schedule import JobOutcome, Schedule, ScheduledOperation
from scheduler.model.times import rounded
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


@dataclass(frozen=True, kw_only=True)
class WhyLate:
    """One order's way to `done`. For an assembly it begins with the part that came last.

    `work` and the `delays`, longest first, add up to the time from `ready` to `done`. `steps` has a
    sentence for each operation on the way that waited. `chain` also follows the other jobs'
    operations that held it up. No schedule has it done before `earliest_alone`. `outcome`
    and `reason` are the two parts of `sentence`.
    """

    job: str
    ready: float
    done: float
    due: float | None
    late: float
    earliest_alone: float
    late_even_alone: bool
    work: float
    delays: tuple[Delay, ...]
    steps: tuple[str, ...]
    chain: tuple[ScheduledOperation, ...]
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
        self._length = partial(length, schedule.jobset)
        self._waits = waits = Waits(schedule, replan)
        self._diaries = diaries(schedule, waits.timeline)
        self._outcomes = {outcome.job: outcome for outcome in schedule.jobs}
        self._ends_alone: dict[str, dict[str, float]] = {}

    def why(self, job: str) -> WhyLate:
        outcome, last = self._outcomes[job], self._waits.routes[job][-1]
        totals: dict[tuple[Cause, str], float] = defaultdict(float)
        totals["wait", ""] = self._waits.timeline.wait_after(last)
        work, steps, ready = 0.0, [], 0.0
        for entry, arrival, earlier in self._way_back(last):
            ready = arrival
            worked = self._waits.timeline.worked(entry.machine, entry.start, entry.end)
            work += worked
            totals["closed", ""] += entry.duration - worked
            if earlier:
                totals["wait", ""] += (wait := self._waits.timeline.wait_after(earlier))
                totals["part move", ""] += arrival - earlier.end - wait
            if arrival < entry.start:
                steps.append(self._step(entry, arrival))
                for cause, name, time in self._delays_before(entry, arrival):
                    totals[cause, name] += time
        delays = [Delay(*key, rounded(time)) for key, time in totals.items() if rounded(time)]
        delays.sort(key=lambda delay: -delay.time)
        earliest = self._earliest_alone(job)
        return WhyLate(
            job=job,
            ready=ready,
            done=outcome.done,
            due=outcome.due,
            late=outcome.late,
            earliest_alone=earliest,
            late_even_alone=outcome.due is not None and earliest > outcome.due,
            work=rounded(work),
            delays=tuple(delays),
            steps=tuple(reversed(steps)),
            chain=self._waits.chain(last),
            outcome=self._outcome(outcome),
            reason=" ".join(self._reasons(outcome, earliest, delays)),
        )

    def _way_back(
        self, entry: ScheduledOperation | None
    ) -> Iterator[tuple[ScheduledOperation, float, ScheduledOperation | None]]:
        """Each operation, when its part was there, and the operation that the part came from."""
        while entry:
            own = (hold for hold in self._waits.holds(entry) if hold.kind == "job")
            last = max(own, key=lambda hold: hold.until)
            yield entry, last.until, last.after
            entry = last.after

    def _step(self, entry: ScheduledOperation, arrival: float) -> str:
        since, until = (moment(self._jobset, time) for time in (arrival, entry.start))
        return f"From {since} to {until}: {self._waits.of(entry).sentence}"

    def _delays_before(self, entry: ScheduledOperation, arrival: float) -> Iterator[Delay]:
        """The machine answers for the time in which it is taken.

        Its idle time goes to whatever was the last to be free.
        """
        machine, start, now = entry.machine, entry.start, self._waits.now
        diary = self._diaries[Unit("machine", machine)]
        tallies = diary.busy, diary.changeover, diary.unavailable
        yield Delay("closed", "", start - arrival - diary.worked(arrival, start))
        yield Delay("machine", machine, diary.busy.within(arrival, start))
        yield Delay("changeover", machine, diary.changeover.within(arrival, start))
        rule = self._jobset.availability_of("machine", machine)
        not_ready = diary.worked(arrival, max(rule.ready, arrival))
        yield Delay("ready", machine, not_ready)
        yield Delay("downtime", machine, diary.unavailable.within(arrival, start) - not_ready)

        last = max(self._waits.holds(entry), key=lambda hold: hold.until)
        wait = self._waits.of(entry)
        stages: list[tuple[float, Cause, str]] = [
            *_stages(last),
            (now if now <= start else 0, "replan", ""),
            (start, "downtime", wait.name) if wait.cause == "downtime" else (start, "nothing", ""),
        ]
        for until, cause, name in stages:
            if until > arrival:
                taken = sum(tally.within(arrival, until) for tally in tallies)
                yield Delay(cause, name, diary.worked(arrival, until) - taken)
                arrival = until

    def _earliest_alone(self, job: str) -> float:
        """With the shop to itself and its parts, on the best machines, and no changeover."""
        jobset, needed = self._jobset, [job]
        orders = {}
        while needed:
            if (name := needed.pop()) not in orders and name not in self._ends_alone:
                orders[name] = jobset.order_of(name)
                needed += orders[name].after
        for name in assembly_order(orders.values()):
            if name not in self._ends_alone:
                parts = [self._ends_alone[part] for part in jobset.order_of(name).after]
                for step, entry in zip(jobset.routes[name], self._waits.routes[name], strict=True):
                    parts = [self._step_alone(step, entry, parts)]
                self._ends_alone[name] = parts[0]
        return min(self._ends_alone[job].values())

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
            if span := self._waits.timeline.fitted(machine, earliest, time, step.tools):
                ends[machine] = rounded(span.end + step.wait)
        return ends

    def _outcome(self, outcome: JobOutcome) -> str:
        job, done = outcome.job, moment(self._jobset, outcome.done)
        if outcome.due is None:
            return f"{job} is done at {done}, and has no due date."
        due = deadline(self._jobset, outcome.due)
        return f"{job} is {how_late(self._jobset, outcome.late)}: due at {due}, done at {done}."

    def _reasons(self, outcome: JobOutcome, earliest: float, delays: list[Delay]) -> Iterator[str]:
        if outcome.due is not None and earliest > outcome.due:
            yield (
                "It could not be on time even alone in the shop: it cannot be done before "
                f"{moment(self._jobset, earliest)}."
            )
        named = [
            f"{self._length(time)} for {_IN_A_SENTENCE[cause].format(name)}"
            for cause, name, time in delays
            if cause in _IN_A_SENTENCE
        ]
        if named:
            waited = "Its longest waits were" if len(named) > MOST_DELAYS_NAMED else "It waited"
            hours = ", counted in working hours" if self._jobset.shifts else ""
            yield f"{waited} {listed(named[:MOST_DELAYS_NAMED])}{hours}."
        elif outcome.late:
            yield "It lost no working time to other orders."


def _stages(hold: Hold) -> Iterator[tuple[float, Cause, str]]:
    """Until when the last thing to be free was in use, and then on its way."""
    if hold.cause == "tool move" and hold.after:
        yield hold.after.end, "tool", hold.name
    if hold.kind != "job":
        yield hold.until, "machine" if hold.cause == "changeover" else hold.cause, hold.name
