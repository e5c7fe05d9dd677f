"""The stored JSON documents of runs, as docs/storage.md describes them.

A record is stored as an object of its fields, or as a row. So renaming a field changes the format,
and a field that is added needs the default that earlier formats imply.
"""

import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from datetime import date, datetime, time
from functools import cache
from typing import Any

from cattrs import Converter
from cattrs.cols import is_namedtuple, namedtuple_dict_structure_factory
from cattrs.gen import make_dict_structure_fn, override

from dashboard.workspace.store.records import Run
from scheduler import (
    Availability,
    Changeover,
    Clock,
    Move,
    Operation,
    Order,
    Progress,
    Replan,
    Result,
    Schedule,
    ScheduledOperation,
    Settings,
    Shift,
    check,
)
from scheduler.files import Table

Document = dict[str, Any]

# What reading a damaged document can raise. `InputError` is a `ValueError`.
UNREADABLE = (zlib.error, ValueError, LookupError, TypeError, AttributeError)

# These are rows, as are named tuples: first the fields that are named here, then the rest.
_ROWS: dict[type, tuple[str, ...]] = {
    **dict.fromkeys((Availability, Move, Operation, Order, Progress, ScheduledOperation), ()),
    Changeover: ("machine",),
    Shift: ("machine", "weekdays", "dates"),
}
_KEYS: dict[tuple[type, str], str] = {(Result, "history"): "curve"}


def pack_run(
    result: Result, settings: Settings, replan: Replan | None, clock: Clock | None
) -> bytes:
    return pack({"result": result, "settings": settings, "replan": replan, "clock": clock})


def unpack_run(number: int, name: str, created: datetime, data: bytes) -> Run:
    heading = {"number": number, "name": name, "created": created.isoformat()}
    run: Run = read(unpack(data) | heading, Run)
    return run


def pack(value: Any) -> bytes:
    return zlib.compress(json.dumps(value, separators=(",", ":"), default=_plain).encode(), 1)


def unpack(data: bytes) -> Any:
    return json.loads(zlib.decompress(data))


def read(stored: Any, kind: Any) -> Any:
    """What was unpacked, as a value of this type. Each schedule in it has passed the checker."""
    return _converter.structure(stored, kind)


def storable(text: str) -> str:
    """For a column of text, which cannot hold half a surrogate pair."""
    return text.encode(errors="replace").decode()


def _plain(value: Any) -> Any:
    """One level of what `json` does not know: moments, bytes, records and NumPy's numbers."""
    kind: type = type(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes):
        return b64encode(value).decode()
    if kind in _ROWS:
        return [getattr(value, name) for name in _names(kind)]
    if is_dataclass(kind):
        return {_KEYS.get((kind, name), name): getattr(value, name) for name in _names(kind)}
    return value.__index__() if hasattr(value, "__index__") else float(value)


@cache
def _names(kind: Any) -> tuple[str, ...]:
    own = [each.name for each in fields(kind) if each.init] if is_dataclass(kind) else kind._fields
    return tuple(dict.fromkeys([*_ROWS.get(kind, ()), *own]))


def is_record(kind: Any) -> bool:
    return is_dataclass(kind) or is_namedtuple(kind)


def _record_reader(kind: type) -> Callable[[Any, Any], Any]:
    """Of an object, or of a row, which may end before the fields that have defaults."""
    renamed: Any = {name: override(rename=key) for (of, name), key in _KEYS.items() if of is kind}
    of_object: Any = (
        make_dict_structure_fn(kind, _converter, **renamed)
        if is_dataclass(kind)
        else namedtuple_dict_structure_factory(kind, _converter)
    )

    def read_record(stored: Any, _: Any) -> Any:
        if isinstance(stored, list):
            stored = dict(zip(_names(kind), stored, strict=False))
        record = of_object(stored, kind)
        if kind is Schedule and (violations := check(record.jobset, record)):
            raise ValueError(violations[0].message)
        return record

    return read_record


_converter = Converter(detailed_validation=False)
_converter.register_structure_hook_factory(is_record, _record_reader)
_converter.register_structure_hook(date, lambda text, kind: kind.fromisoformat(text))
_converter.register_structure_hook(time, lambda text, _: time.fromisoformat(text))
_converter.register_structure_hook(bytes, lambda text, _: b64decode(text))
# Whole times stay `int`, and a table is too large to go through cell by cell.
_converter.register_structure_hook(float, lambda number, _: number + 0)
_converter.register_structure_hook_func(lambda kind: kind == Table, lambda rows, _: rows)
_converter.register_structure_hook(
    tuple[date, date] | None, lambda days, _: read(days, tuple[date, date]) if days else None
)
