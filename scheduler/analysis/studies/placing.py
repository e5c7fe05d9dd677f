"""Schedules made without a search: one carried over to another job set, or with a job fitted in.

What the studies guarantee rests on these, so that it does not depend on a search's luck.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from math import inf

from scheduler.analysis.usage import Unit, queues_of, units_of
from scheduler.checker import check
from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.operations import Alternate, Operation
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.timeline import Timeline
from scheduler.solving.replan import Replan, started_work

Step = tuple[str, str]  # a job and one of its operations


def carried(
    schedule: Schedule,
    jobset: JobSet,
    replan: Replan | None = None,
    primary_only: bool = False,
    first: str = "",
) -> Schedule | None:
    """The same machines, tool copies and order on each, with every start as early as can be.

    So where `jobset` is no stricter than the schedule's own, nothing ends later. What has no place
    in `schedule` takes the best gap, and the job `first` goes before all. None if there is no room.
    """
    board = _Board(jobset, replan, primary_only)
    steps = ((jobset.find(entry.job, entry.operation), entry) for entry in _in_sequence(schedule))
    places = {(step.job, step.name): entry for step, entry in steps if step}
    return board.completed(
        [*([(first, jobset.routes[first][-1].name)] if first else []), *places], places
    )


def fitted_in(
    schedule: Schedule, jobset: JobSet, replan: Replan | None = None, primary_only: bool = False
) -> Schedule | None:
    """Nothing of `schedule` moves, and the jobs that `jobset` has besides take the best gaps."""
    board = _Board(jobset, replan, primary_only)
    board.begin_with(schedule.operations)
    return board.completed([], {})


def _in_sequence(schedule: Schedule) -> Sequence[ScheduledOperation]:
    """By start. Operations without length that share a moment follow their order on each unit."""
    if all(entry.duration for entry in schedule.operations):
        return schedule.operations
    graph = TopologicalSorter[ScheduledOperation](dict.fromkeys(schedule.operations, ()))
    for unit, queue in queues_of(Timeline(schedule)).items():
        for earlier, later in pairwise(queue):
            if unit.kind == "machine" or earlier.machine != later.machine:
                graph.add(later, earlier)
    for earlier, later in pairwise(sorted(schedule.operations, key=lambda entry: entry.job)):
        if earlier.job == later.job:
            graph.add(later, earlier)
    try:
        return sorted(graph.static_order(), key=lambda entry: (entry.start, entry.end))
    except CycleError:
        return schedule.operations


class _Board:
    """A schedule in the making, which begins with a replan's started work."""

    def __init__(self, jobset: JobSet, replan: Replan | None, primary_only: bool) -> None:
        self._jobset, self._primary_only = jobset, primary_only
        self._started = started_work(jobset, replan)
        self.begin_with(self._started.operations)

    def begin_with(self, entries: Sequence[ScheduledOperation]) -> None:
        schedule = Schedule(self._jobset, tuple(entries))
        self._timeline = Timeline(schedule)
        self._queues = defaultdict(list, queues_of(self._timeline))
        self._routes: dict[str, list[ScheduledOperation]] = defaultdict(list)
        for entry in schedule.operations:
            self._routes[entry.job].append(entry)

    def completed(
        self, order: list[Step], places: dict[Step, ScheduledOperation]
    ) -> Schedule | None:
        """Places the steps of `order`, and then the rest, each after all that it must follow."""
        jobset, routes = self._jobset, self._jobset.routes
        count = {(job, op.name): n for job in routes for n, op in enumerate(routes[job], start=1)}
        wanted = [(job, count[job, name]) for job, name in order]
        wanted = [*wanted, *((job, len(route)) for job, route in routes.items())][::-1]
        while wanted:
            job, length = wanted[-1]
            placed = self._routes[job]
            parts = () if placed else jobset.order_of(job).after
            if len(placed) >= length:
                wanted.pop()
            elif open_parts := [p for p in parts if len(self._routes[p]) < len(routes[p])]:
                wanted += ((part, len(routes[part])) for part in open_parts)
            else:
                step = routes[job][len(placed)]
                if not (entry := self._best_place(step, places.get((job, step.name)))):
                    return None
                self._add(entry)
        schedule = Schedule(jobset, tuple(op for route in self._routes.values() for op in route))
        return None if check(jobset, schedule) else schedule

    def _add(self, entry: ScheduledOperation) -> None:
        self._routes[entry.job].append(entry)
        for unit in units_of(entry):
            self._queues[unit].insert(self._position(unit, entry), entry)

    def _position(self, unit: Unit, entry: ScheduledOperation) -> int:
        return bisect_right(self._queues[unit], entry.start, key=lambda other: other.end)

    def _best_place(
        self, step: Operation, was: ScheduledOperation | None
    ) -> ScheduledOperation | None:
        alternates = step.alternates[: 1 if self._primary_only else None]
        for alternate in alternates if was else ():
            same = was and name_key(alternate.machine) == name_key(was.machine)
            if same and (entry := self._earliest(step, alternate, was)):
                return entry
        options = filter(None, (self._earliest(step, alternate) for alternate in alternates))
        return min(options, key=lambda entry: entry.end, default=None)

    def _earliest(
        self, step: Operation, alternate: Alternate, was: ScheduledOperation | None = None
    ) -> ScheduledOperation | None:
        """In any gap, or else last on the machine and the copies on which it `was`."""
        machine, time = alternate
        held = dict(zip(map(name_key, was.tools), was.tool_copies, strict=True)) if was else {}
        choices = [[Unit("machine", machine)]]
        for tool in step.tools:
            copies = range(1, self._jobset.availability_of("tool", tool).copies + 1)
            kept = [copy for copy in copies if copy == held.get(name_key(tool))]
            choices.append([Unit("tool", tool, copy) for copy in kept or copies])
        ready = self._ready(step, machine)
        if was:
            queues = (self._queues[units[0]] for units in choices if len(units) == 1)
            ready = max([ready, *(queue[-1].end for queue in queues if queue)])
        while ready < inf and (span := self._timeline.fitted(machine, ready, time, step.tools)):
            entry = ScheduledOperation(step.job, step.name, machine, *span, step.tools)
            rooms = [min((self._room(unit, entry), unit.copy) for unit in own) for own in choices]
            if (ready := max(start for start, _ in rooms)) == entry.start:
                return replace(entry, tool_copies=tuple(copy for _, copy in rooms[1:]))
        return None

    def _ready(self, step: Operation, machine: str) -> float:
        jobset, placed = self._jobset, self._routes[step.job]
        moments = [self._started.now, jobset.ready_of(step.job)]
        moments.append(jobset.availability_of("machine", machine).ready)
        moments += (jobset.availability_of("tool", tool).ready for tool in step.tools)
        for job in [step.job] if placed else jobset.order_of(step.job).after:
            moments.append(self._timeline.part_arrival(self._routes[job][-1], machine))
        return max(moments)

    def _room(self, unit: Unit, entry: ScheduledOperation) -> float:
        """Its start, if it fits between its neighbours on this unit. Else the next time to try."""
        queue, position = self._queues[unit], self._position(unit, entry)
        start = max(entry.start, self._free(unit, queue[position - 1] if position else None, entry))
        if position == len(queue):
            return start
        following = queue[position]
        if self._free(unit, entry, following) > following.start:
            return following.end
        return min(start, following.end)

    def _free(
        self, unit: Unit, earlier: ScheduledOperation | None, entry: ScheduledOperation
    ) -> float:
        """When the unit can turn to `entry` after `earlier`."""
        timeline = self._timeline
        if unit.kind == "tool":
            return timeline.tool_arrival(earlier, entry) if earlier else 0
        if not (change := timeline.changeover(unit.name, earlier, entry)):
            return earlier.end if earlier else 0
        begun = name_key(self._started.next_family.get(unit.name, "")) == name_key(change.to_family)
        since = change.start if begun else max(change.start, self._started.now)
        span = timeline.fitted(unit.name, since, change.time)
        return span.end if span else inf
