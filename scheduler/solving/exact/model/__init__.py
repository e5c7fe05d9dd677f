"""The mathematical model for CP-SAT. Only the solver's own process imports it.

Each class adds to the one before: `Choices`, `Variables`, `Constraints`, `ScheduleModel`.
"""
