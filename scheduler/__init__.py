"""Schedules CNC machines and the tools they share. The names in `__all__` are the public API.

They are imported on first use, so that the command is in charge of Ctrl-C from its first moment.
"""

TYPE_CHECKING = False  # Importing `typing` for this would take longer than all the rest.

if TYPE_CHECKING:
    from scheduler.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from scheduler import public

        return getattr(public, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Alternate",
    "Availability",
    "Changeover",
    "Clock",
    "Downtime",
    "InputError",
    "JobSet",
    "Move",
    "Operation",
    "Order",
    "Progress",
    "Replan",
    "Result",
    "Schedule",
    "ScheduledOperation",
    "Settings",
    "Shift",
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
