"""Format 1 of the stored JSON documents, as docs/storage.md describes it.

Every key is spelled out here, so that renaming a field elsewhere cannot change the format.
"""

import json
import zlib
from datetime import datetime
from typing import Any

from dashboard.workspace.store.records import Run, Workspace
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

Document = dict[str, Any]

# What reading a damaged document can raise. `InputError` is a `ValueError`.
UNREADABLE = (zlib.error, ValueError, LookupError, TypeError, AttributeError)


def pack_workspace(workspace: Workspace) -> bytes:
    return _pack(
        {
            "title": workspace.title,
            "matrix": workspace.matrix,
            "availability": workspace.availability,
            "loaded_matrix": workspace.loaded_matrix,
            "loaded_availability": workspace.loaded_availability,
            "settings": _write_settings(workspace.settings),
            "preferences": workspace.preferences,
        }
    )


def unpack_workspace(data: bytes) -> Workspace:
    document = _unpack(data)
    return Workspace(
        title=document["title"],
        matrix=document["matrix"],
        availability=document["availability"],
        loaded_matrix=document["loaded_matrix"],
        loaded_availability=document["loaded_availability"],
        settings=_read_settings(document["settings"]),
        preferences=document["preferences"],
    )


def pack_run(
    result: Result, settings: Settings, replan: Replan | None, clock: Clock | None
) -> bytes:
    return _pack(
        {
            "result": _write_result(result),
            "settings": _write_settings(settings),
            "replan": replan and {"schedule": _write_schedule(replan.schedule), "now": replan.now},
            "clock": clock and {"start": clock.start.isoformat(), "unit": clock.unit},
        }
    )


def unpack_run(number: int, name: str, created: datetime, data: bytes) -> Run:
    document = _unpack(data)
    replan, clock = document["replan"], document["clock"]
    return Run(
        number,
        name,
        created,
        _read_result(document["result"]),
        _read_settings(document["settings"]),
        replan and Replan(_read_schedule(replan["schedule"]), replan["now"]),
        clock and Clock(datetime.fromisoformat(clock["start"]), clock["unit"]),
    )


def _pack(document: Document) -> bytes:
    return zlib.compress(json.dumps(document, separators=(",", ":"), default=_number).encode(), 1)


def _unpack(data: bytes) -> Document:
    return dict(json.loads(zlib.decompress(data)))


def _number(value: Any) -> float:
    """NumPy's numbers, which `json` does not know."""
    return value.__index__() if hasattr(value, "__index__") else float(value)


def _write_settings(settings: Settings) -> Document:
    return {
        "method": settings.method,
        "population": settings.population,
        "generations": settings.generations,
        "seed": settings.seed,
        "time_limit": settings.time_limit,
        "primary_only": settings.primary_only,
        "prove": settings.prove,
        "workers": settings.workers,
    }


def _read_settings(document: Document) -> Settings:
    return Settings(
        method=document["method"],
        population=document["population"],
        generations=document["generations"],
        seed=document["seed"],
        time_limit=document["time_limit"],
        primary_only=document["primary_only"],
        prove=document["prove"],
        workers=document["workers"],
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
    )


def _write_schedule(schedule: Schedule) -> Document:
    return {
        "jobset": _write_jobset(schedule.jobset),
        "operations": [
            [op.job, op.operation, op.machine, op.start, op.end, op.tools, op.tool_copies]
            for op in schedule.operations
        ],
    }


def _read_schedule(document: Document) -> Schedule:
    entries = tuple(
        ScheduledOperation(
            job, name, machine, start=start, end=end, tools=tools, tool_copies=copies
        )
        for job, name, machine, start, end, tools, copies in document["operations"]
    )
    schedule = Schedule(_read_jobset(document["jobset"]), entries)
    if violations := check(schedule.jobset, schedule):
        raise ValueError(violations[0].message)
    return schedule


def _write_jobset(jobset: JobSet) -> Document:
    return {
        "operations": [
            [op.job, op.name, [[a.machine, a.time] for a in op.alternates], op.tools]
            for op in jobset.operations
        ],
        "availability": [
            [
                rule.kind,
                rule.name,
                rule.copies,
                rule.ready,
                [[w.start, w.end] for w in rule.downtime],
            ]
            for rule in jobset.availability
        ],
        "notices": jobset.notices,
    }


def _read_jobset(document: Document) -> JobSet:
    operations = tuple(
        Operation(job, name, tuple(Alternate(*pair) for pair in alternates), tuple(tools))
        for job, name, alternates, tools in document["operations"]
    )
    rules = tuple(
        Availability(kind, name, copies, ready, tuple(Downtime(*pair) for pair in downtime))
        for kind, name, copies, ready, downtime in document["availability"]
    )
    return JobSet(operations, rules, tuple(document["notices"]))
