"""A study's result as a JSON document, whichever of the library's records it is made of.

A finding can be worked out again, so a version whose records differ may drop it.
"""

import sys
from typing import Any

from dashboard.workspace.store import documents
from dashboard.workspace.store.records import Finding


def pack_finding(finding: Finding) -> bytes:
    kind = type(finding.found)
    return documents.pack({"kind": [kind.__module__, kind.__name__], "finding": finding})


def unpack_finding(data: bytes) -> Finding:
    document = documents.unpack(data)
    if "jobsets" in document:  # an earlier form, which named the type of every record
        parts = document["finding"]
        document = {"kind": parts[2]["record"][:2], "finding": _bare(parts, document["jobsets"])}
    module, name = document["kind"]
    kind = getattr(sys.modules[module], name)
    # Only one of the library's own, so that a stored document cannot run other code.
    if not (kind.__module__.startswith("scheduler.") and documents.is_record(kind)):
        raise TypeError(f"{module}.{name} is no record of the library's.")
    finding: Finding = documents.read(document["finding"], Finding)
    return finding._replace(found=documents.read(finding.found, kind))


def _bare(value: Any, jobsets: list[Any]) -> Any:
    match value:
        case list(items) | {"schedule": items}:
            return [_bare(each, jobsets) for each in items]
        case {"jobset": position}:
            return jobsets[position]
        case {"record": [_, _, values]}:
            bare = {key: _bare(each, jobsets) for key, each in values.items()}
            return bare | {"curve": bare.get("history")}
    return value
