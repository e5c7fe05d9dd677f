"""What the checker looks up in a job set, by names in whatever spelling a schedule has."""

from functools import cache

from scheduler.model.jobset import JobSet
from scheduler.model.names import name_key
from scheduler.model.schedule import Schedule, ScheduledOperation
from scheduler.model.shop.availability import Availability, Kind
from scheduler.model.timeline import Timeline


class Shop:
    def __init__(self, jobset: JobSet) -> None:
        self.jobset = jobset
        self.hours = cache(jobset.calendar_of)
        self.fitted = Timeline(Schedule(jobset, ())).fitted
        self._rules = {(rule.kind, name_key(rule.name)): rule for rule in jobset.availability}

    def rule(self, kind: Kind, name: str) -> Availability | None:
        return self._rules.get((kind, name_key(name))) if self._rules else None

    def copies(self, tool: str) -> int:
        rule = self.rule("tool", tool)
        return rule.copies if rule else 1

    def family(self, entry: ScheduledOperation) -> str:
        operation = self.jobset.find(entry.job, entry.operation)
        assert operation
        return self.jobset.family_of(operation)
