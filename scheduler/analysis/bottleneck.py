"""What holds a valid schedule back: its bottleneck, and the critical chain that follows it.

An operation often waits for its job, its machine and its tool at once, so many chains are
critical. The bottleneck is sought on all of them, and only then is one chosen.
"""

from scheduler.analysis.usage import Usage, loads, units_of
from scheduler.analysis.waits import Waits
from scheduler.analysis.wording import listed, moment, percent, work
from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.times import rounded
from scheduler.solving.replan import Replan

Chain = tuple[ScheduledOperation, ...]


def critical_chain(schedule: Schedule, replan: Replan | None = None, job: str = "") -> Chain:
    """The operations that set the makespan, or a `job`'s end, in running order.

    It goes back to time 0, or to a ready time, a downtime or a replan that nothing could beat.
    """
    return _Critical(schedule, replan, job).chain


def bottleneck(schedule: Schedule, replan: Replan | None = None) -> str:
    """One sentence."""
    if not any(entry.duration for entry in schedule.operations):
        return "There is no bottleneck: no operation takes any time."
    jobset, critical = schedule.jobset, _Critical(schedule, replan)
    if not (load := critical.load):
        return "There is no bottleneck: no work is left."
    since, chain = critical.since, critical.chain
    how_busy = _how_busy(jobset, load, since, load.working < rounded(schedule.makespan - since))
    if critical.never_waits(chain):
        return (
            f"Job {chain[0].job} sets the makespan, running from {moment(jobset, chain[0].start)} "
            f"to {moment(jobset, chain[-1].end)} without waiting; the busiest that it uses is "
            f"{load.kind} {load.name}, {how_busy}."
        )
    return f"The bottleneck is {load.kind} {load.name}, {how_busy}."


class _Critical:
    """`load` is the least idle machine or tool on any critical chain, and `chain` uses it most.

    A job that never waits is the chain instead, unless that machine or tool is never idle.
    """

    def __init__(self, schedule: Schedule, replan: Replan | None, job: str = "") -> None:
        self._schedule, self._waits = schedule, Waits(schedule, replan)
        self.since = self._waits.now if self._waits.now < schedule.makespan else 0
        self._loads = loads(schedule, self.since)
        ends = [entry for entry in schedule.operations if entry.end == schedule.makespan]
        ends = self._waits.routes[job][-1:] if job else ends
        held_up_by = self._all_that_holds_up(ends)
        self.load = self._least_idle(tuple(held_up_by))
        routes = (tuple(self._waits.routes[entry.job]) for entry in ends)
        route = next(filter(self.never_waits, routes), None)
        if route and not (self.load and self.load.idle <= 0):
            self.chain, self.load = route, self._least_idle(route)
        else:
            self.chain = self._most_on_the_bottleneck(ends, held_up_by)

    def never_waits(self, chain: Chain) -> bool:
        """Whether it is one whole job, worked on from when it is ready to its end."""
        job, timeline = chain[-1].job, self._waits.timeline
        return list(chain) == timeline.routes[job] and not timeline.waiting(job)

    def _all_that_holds_up(
        self, ends: list[ScheduledOperation]
    ) -> dict[ScheduledOperation, list[ScheduledOperation]]:
        found, needed = {}, list(ends)
        while needed:
            if (entry := needed.pop()) not in found:
                found[entry] = self._waits.held_up_by(entry)
                needed += found[entry]
        return found

    def _least_idle(self, entries: Chain) -> Usage | None:
        used = {(kind, name) for entry in entries for kind, name, _ in units_of(entry)}
        return min(self._loads, key=lambda load: (load.kind, load.name) not in used, default=None)

    def _most_on_the_bottleneck(
        self,
        ends: list[ScheduledOperation],
        held_up_by: dict[ScheduledOperation, list[ScheduledOperation]],
    ) -> Chain:
        held = dict.fromkeys(held_up_by, 0.0)  # on the best chain up to each operation
        for entry in filter(held.__contains__, self._schedule.operations):
            uses = self.load and any(unit[:2] == self.load[:2] for unit in units_of(entry))
            before = max(map(held.__getitem__, held_up_by[entry]), default=0)
            held[entry] = rounded(before + (entry.duration if uses else 0))
        chain: dict[ScheduledOperation, None] = {}
        # Operations without length at one moment can seem to wait for each other.
        while ends := [entry for entry in ends if entry not in chain]:
            chain[last := max(ends, key=held.__getitem__)] = None
            ends = held_up_by[last]
        return tuple(reversed(chain))


def _how_busy(jobset: JobSet, load: Usage, since: float, closes: bool) -> str:
    span = "the working time" if closes else "the time" if since else "the makespan"
    if since:
        span += f" from {moment(jobset, since)} on"
    times = f"{work(jobset, load.busy)} of {work(jobset, load.working)}"
    words = f"busy for {percent(load.busy, load.working, 0)} of {span} ({times})"
    if (copies := jobset.availability_of(load.kind, load.name).copies) > 1:
        words = f"whose {copies} copies are on average {words}"
    lost = {
        "changing over": load.changeover,
        "moving": load.moving,
        "unavailable": load.unavailable,
    }
    shares = [f"{doing} for {percent(t, load.working, 0)}" for doing, t in lost.items() if t]
    return listed([words, *shares])
