"""The Shifts table played through minute by minute, as an oracle that shares no code."""

from datetime import timedelta

from tests.model.rows import DAY


def open_minutes(shifts, machine, start, days):
    """A byte for each minute from the start: 1 where the machine works."""
    minutes = bytearray((days + 4) * DAY)
    for number in range(days + 2):
        for opens, closes in _hours(shifts, machine, start.date() + timedelta(days=number - 1)):
            length = (closes - opens) % DAY or DAY
            minutes[number * DAY + opens : number * DAY + opens + length] = b"\1" * length
    return minutes[DAY + _minute(start) :][: days * DAY]


def _hours(shifts, machine, day):
    def rows(owner, dated):
        return [row for row in shifts if row.machine == owner and bool(row.dates) == dated]

    def today(owner):
        return [row for row in rows(owner, True) if row.dates[0] <= day <= row.dates[1]]

    weekly = rows(machine, False) or rows("", False)
    holding = today(machine) or today("")
    if not holding and not weekly:
        return [(0, 0)]
    holding = holding or [row for row in weekly if day.weekday() in row.weekdays]
    return [(_minute(row.start), _minute(row.end)) for row in holding if row.start is not None]


def _minute(clock):
    return 60 * clock.hour + clock.minute
