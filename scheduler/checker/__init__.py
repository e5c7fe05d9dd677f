"""Judges a schedule, one rule a function. Imports the model alone."""

from scheduler.checker.rules import Violation, check

__all__ = ["Violation", "check"]
