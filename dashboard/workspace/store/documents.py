"""The stored JSON documents of runs, as docs/storage.md describes them.

Every key is spelled out here, so that renaming a field elsewhere cannot change the format. A key
that format 1 lacks is read with the value that it then had.
"""

import json
import zlib
from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Any

from dashboard.workspace.store.records import Run
from scheduler import (
    Alternate,
    Availability,
    Clock,
    Downtime,
    JobSet,
    Operation,
    Progress,
    Replan,
    Result,
    Schedule,
    ScheduledOperation,
    Settings,
    check,
)
from scheduler.model.operations import Rate
from scheduler.model.orders import Order
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.shop.moves import Move
from scheduler.model.shop.shifts import Shift

Document = dict[str, Any]
Rows = Sequence[Any]

# What reading a damaged document can raise. `InputError` is a `ValueError`.
UNREADABLE = (zlib.error, ValueError, LookupError, TypeError, AttributeError)


def pack_run(
    result: Result, settings: Settings, replan: Replan | None, clock: Clock | None
) -> bytes:
    return pack(
        {
            "result": _write_result(result),
            "settings": write_settings(settings),
            "replan": replan and {"schedule": _write_schedule(replan.schedule), "now": replan.now},
            "clock": clock and {"start": clock.start.isoformat(), "unit": clock.unit},
        }
    )


def unpack_run(number: int, name: str, created: datetime, data: bytes) -> Run:
    document = unpack(data)
    replan, clock = document["replan"], document["clock"]
    return Run(
        number,
        name,
        created,
        _read_result(document["result"]),
        read_settings(document["settings"]),
        replan and Replan(_read_schedule(replan["schedule"]), replan["now"]),
        clock and Clock(datetime.fromisoformat(clock["start"]), clock["unit"]),
    )


def pack(value: Any) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":"), default=_number).encode(), 1)


def unpack(data: bytes) -> Any:
    return json.loads(zlib.decompress(data))


def storable(text: str) -> str:
    """For a column of text, which cannot hold half a surrogate pair."""
    return text.encode(errors="replace").decode()


def _number(value: Any) -> float:
    """NumPy's numbers, which `json` does not know."""
    return value.__index__() if hasattr(value, "__index__") else float(value)


def write_settings(settings: Settings) -> Document:
    return {
        "method": settings.method,
        "population": settings.population,
        "generations": settings.generations,
        "seed": settings.seed,
        "time_limit": settings.time_limit,
        "primary_only": settings.primary_only,
        "prove": settings.prove,
        "workers": settings.workers,
        "objective": settings.objective,
    }


def read_settings(document: Document) -> Settings:
    return Settings(
        method=document["method"],
        population=document["population"],
        generations=document["generations"],
        seed=document["seed"],
        time_limit=document["time_limit"],
        primary_only=document["primary_only"],
        prove=document["prove"],
        workers=document["workers"],
        objective=document.get("objective", "makespan"),
    )


def _write_result(result: Result) -> Document:
    return {
        "schedule": _write_schedule(result.schedule),
        "lower_bound": result.lower_bound,
        "method": result.method,
        "seed": result.seed,
        "generations": result.generations,
        "seconds": result.seconds,
        "curve": [
            [step.generation, step.best, step.mean, step.seconds, step.fraction_done]
            for step in result.history
        ],
        "stopped": result.stopped,
        "notices": result.notices,
        "objective": result.objective,
        "lateness_bound": result.lateness_bound,
    }


def _read_result(document: Document) -> Result:
    return Result(
        schedule=_read_schedule(document["schedule"]),
        lower_bound=document["lower_bound"],
        method=document["method"],
        seed=document["seed"],
        generations=document["generations"],
        seconds=document["seconds"],
        history=tuple(
            Progress(generation=generation, best=best, mean=mean, seconds=at, fraction_done=done)
            for generation, best, mean, at, done in document["curve"]
        ),
        stopped=document["stopped"],
        notices=tuple(document["notices"]),
        objective=document.get("objective", "makespan"),
        lateness_bound=document.get("lateness_bound", 0),
    )


def _write_schedule(schedule: Schedule) -> Document:
    return {"jobset": write_jobset(schedule.jobset), "operations": write_entries(schedule)}


def _read_schedule(document: Document) -> Schedule:
    return checked_schedule(read_jobset(document["jobset"]), document["operations"])


def write_entries(schedule: Schedule) -> Rows:
    return [
        [op.job, op.operation, op.machine, op.start, op.end, op.tools, op.tool_copies]
        for op in schedule.operations
    ]


def checked_schedule(jobset: JobSet, rows: Rows) -> Schedule:
    entries = tuple(
        ScheduledOperation(
            job, name, machine, start=start, end=end, tools=tools, tool_copies=copies
        )
        for job, name, machine, start, end, tools, copies in rows
    )
    schedule = Schedule(jobset, entries)
    if violations := check(jobset, schedule):
        raise ValueError(violations[0].message)
    return schedule


def write_jobset(jobset: JobSet) -> Document:
    return {
        "operations": list(map(_write_operation, jobset.operations)),
        "availability": [
            [rule.kind, rule.name, rule.copies, rule.ready, rule.downtime, rule.set_up_for]
            for rule in jobset.availability
        ],
        "notices": jobset.notices,
        "orders": [
            [o.job, o.part, o.quantity, o.ready, o.due, o.weight, o.after] for o in jobset.orders
        ],
        "shifts": [
            [s.machine, s.weekdays, list(map(iso, s.dates or ())), iso(s.start), iso(s.end)]
            for s in jobset.shifts
        ],
        "changeovers": [
            [c.machine, c.from_family, c.to_family, c.time] for c in jobset.changeovers
        ],
        "moves": [[m.what, m.from_machine, m.to_machine, m.time] for m in jobset.moves],
        "start": iso(jobset.start),
        "unit": jobset.unit,
        "routings": list(map(_write_operation, jobset.routings)),
        "doubts": jobset.doubts,
        "lateness_problems": jobset.lateness_problems,
    }


def read_jobset(document: Document) -> JobSet:
    start = document.get("start")
    return JobSet(
        tuple(_read_operation(*row) for row in document["operations"]),
        tuple(
            Availability(kind, name, copies, ready, tuple(Downtime(*w) for w in downtime), *family)
            for kind, name, copies, ready, downtime, *family in document["availability"]
        ),
        tuple(document["notices"]),
        orders=tuple(
            Order(job, part=part, quantity=count, ready=ready, due=due, weight=weight, after=after)
            for job, part, count, ready, due, weight, after in document.get("orders", ())
        ),
        shifts=tuple(_read_shift(*row) for row in document.get("shifts", ())),
        changeovers=tuple(
            Changeover(*rest, machine=machine) for machine, *rest in document.get("changeovers", ())
        ),
        moves=tuple(Move(*row) for row in document.get("moves", ())),
        start=start and datetime.fromisoformat(start),
        unit=document.get("unit"),
        routings=tuple(_read_operation(*row) for row in document.get("routings", ())),
        doubts=document.get("doubts", ()),
        lateness_problems=document.get("lateness_problems", ()),
    )


def iso(moment: date | time | None) -> str | None:
    return None if moment is None else moment.isoformat()


def _write_operation(op: Operation) -> list[Any]:
    row = [op.job, op.name, op.alternates, op.tools]
    return [*row, op.family, op.wait, op.rates] if op.family or op.wait or op.rates else row


def _read_operation(
    job: str,
    name: str,
    times: Rows,
    tools: Rows,
    family: str = "",
    wait: float = 0,
    rates: Rows = (),
) -> Operation:
    alternates, made_up = (Alternate(*pair) for pair in times), (Rate(*row) for row in rates)
    return Operation(
        job, name, tuple(alternates), tuple(tools), family=family, wait=wait, rates=tuple(made_up)
    )


def _read_shift(machine: str, weekdays: Rows, dates: Rows, *hours: str | None) -> Shift:
    return Shift(
        *(time.fromisoformat(hour) if hour else None for hour in hours),
        weekdays=tuple(weekdays),
        dates=(date.fromisoformat(dates[0]), date.fromisoformat(dates[1])) if dates else None,
        machine=machine,
    )
