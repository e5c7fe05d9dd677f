"""The mathematical model for CP-SAT. Importing this loads OR-Tools."""

from scheduler.solving.exact.model.choices import Choices, Interrupted, NoRoom
from scheduler.solving.exact.model.schedules import ScheduleModel

__all__ = ["Choices", "Interrupted", "NoRoom", "ScheduleModel"]
