"""A job set to the solvers' arrays, and their plans back to schedules."""

from scheduler.solving.encoding.plans import Encoding

__all__ = ["Encoding"]
