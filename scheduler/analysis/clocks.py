"""Times of job sets that count from different starts, or in different units."""

from dataclasses import replace
from typing import NamedTuple

from scheduler.model.jobset import JobSet
from scheduler.model.schedule import Schedule
from scheduler.model.times import SECONDS_IN, TICKS_PER_UNIT, Clock, TimeUnit, rounded


class Conversion(NamedTuple):
    """From one count of time into another. What either does not state is taken to be the same."""

    factor: float = 1
    offset: float = 0

    @classmethod
    def of_units(cls, source: TimeUnit | None, target: TimeUnit | None) -> "Conversion":
        return cls(SECONDS_IN[source] / SECONDS_IN[target] if source and target else 1)

    @classmethod
    def between(cls, source: JobSet | Clock, target: JobSet | Clock) -> "Conversion":
        old, new = (each.unit or ("minutes" if each.start else None) for each in (source, target))
        offset = 0.0
        if source.start and target.start and new:
            offset = Clock(target.start, new).time_of(source.start)
        return cls(cls.of_units(old, new).factor, offset)

    def length(self, time: float) -> float:
        return time * self.factor

    def moment(self, time: float) -> float:
        return time * self.factor + self.offset

    def longer(self, old: float, new: float) -> float:
        """By how much `new`, in the target's count, exceeds `old`, in the source's."""
        gap = new - self.length(old)
        # 0.333 hours are 20 minutes, as nearly as three decimals can say it.
        return 0 if abs(gap) < max(self.factor, 1) / TICKS_PER_UNIT * 0.75 else rounded(gap)

    def later(self, old: float, new: float) -> float:
        return self.longer(old, new - self.offset)

    def later_in_both(self, old: float, new: float) -> float:
        """For ready times and downtime, of which a job set keeps nothing before its start."""
        return self.later(max(old, -self.offset / self.factor), max(new, self.offset))


def with_clock(schedule: Schedule, clock: Clock | None) -> Schedule:
    """The same numbers, read by another clock or by none. Shifts keep the clock that they have."""
    jobset = schedule.jobset
    if clock == jobset.clock or jobset.shifts:
        return schedule
    start, unit = (clock.start, clock.unit) if clock else (None, jobset.unit)
    return replace(schedule, jobset=replace(jobset, start=start, unit=unit))
