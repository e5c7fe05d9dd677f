"""A study's result as a JSON document, whichever of the library's records it is made of.

Unlike a run's, this form follows the records' fields: a finding can be worked out again, so a
version whose records differ may drop it.
"""

import sys
from dataclasses import fields, is_dataclass
from datetime import date, datetime, time
from typing import Any

from dashboard.workspace.store import documents
from dashboard.workspace.store.records import Finding
from scheduler import JobSet, Schedule

_MOMENTS: dict[str, Any] = {"datetime": datetime, "date": date, "time": time}


def pack_finding(finding: Finding) -> bytes:
    jobsets: list[JobSet] = []

    def written(value: Any) -> Any:
        kind = type(value)
        if isinstance(value, JobSet):
            if not any(value is known for known in jobsets):
                jobsets.append(value)
            return {"jobset": [value is known for known in jobsets].index(True)}
        if isinstance(value, Schedule):
            return {"schedule": [written(value.jobset), documents.write_entries(value)]}
        if kind in _MOMENTS.values():
            return {kind.__name__: value.isoformat()}
        if names := _field_names(kind):
            values = {name: written(getattr(value, name)) for name in names}
            return {"record": [kind.__module__, kind.__name__, values]}
        return list(map(written, value)) if isinstance(value, tuple) else value

    parts = list(map(written, finding))
    return documents.pack({"finding": parts, "jobsets": list(map(documents.write_jobset, jobsets))})


def unpack_finding(data: bytes) -> Finding:
    document = documents.unpack(data)
    jobsets = list(map(documents.read_jobset, document["jobsets"]))

    def read(value: Any) -> Any:
        match value:
            case list():
                return tuple(map(read, value))
            case {"jobset": position}:
                return jobsets[position]
            case {"schedule": [jobset, entries]}:
                return documents.checked_schedule(read(jobset), entries)
            case {"record": [module, name, values]}:
                return _record(module, name)(**{key: read(each) for key, each in values.items()})
            case dict():
                ((kind, text),) = value.items()
                return _MOMENTS[kind].fromisoformat(text)
        return value

    return Finding(*read(document["finding"]))


def _field_names(kind: Any) -> list[str]:
    if is_dataclass(kind):
        return [field.name for field in fields(kind) if field.init]
    return list(getattr(kind, "_fields", ()))


def _record(module: str, name: str) -> Any:
    """Only one of the library's own, so that a stored document cannot run other code."""
    kind = getattr(sys.modules[module], name)
    if not (kind.__module__.startswith("scheduler.") and _field_names(kind)):
        raise TypeError(f"{module}.{name} is no record of the library's.")
    return kind
