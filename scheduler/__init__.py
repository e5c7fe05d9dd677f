"""Schedules CNC machines and the tools they share. The names in `__all__` are the public API."""

from scheduler.availability import Availability, Downtime
from scheduler.checker import Violation, check
from scheduler.errors import InputError
from scheduler.files import read_jobset, read_schedule, write_jobset, write_schedule
from scheduler.jobset import Alternate, JobSet, Operation
from scheduler.replan import Replan
from scheduler.result import Progress, Result
from scheduler.schedule import Schedule, ScheduledOperation
from scheduler.settings import Settings
from scheduler.solve import prove, solve
from scheduler.times import Clock
from scheduler.vector import from_vector, to_vector

__all__ = [
    "Alternate",
    "Availability",
    "Clock",
    "Downtime",
    "InputError",
    "JobSet",
    "Operation",
    "Progress",
    "Replan",
    "Result",
    "Schedule",
    "ScheduledOperation",
    "Settings",
    "Violation",
    "check",
    "from_vector",
    "prove",
    "read_jobset",
    "read_schedule",
    "solve",
    "to_vector",
    "write_jobset",
    "write_schedule",
]
