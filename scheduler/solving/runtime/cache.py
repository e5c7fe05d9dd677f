"""Keeps compiled code between runs. What is damaged or cannot be written is compiled again."""

import atexit
import os
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

from platformdirs import user_cache_path

from scheduler.solving.parameters import EpochParameters, MoveChances

ROOM_NEEDED = 4_000_000  # bytes
_PACKAGE = Path(__file__).parents[1]
_LAYOUTS = "problem.py", "rules.py"  # of what kernels are given
_COMPILES = re.compile(rb"^(@(\w*kernel|helper|inlined|vectorised)|\w+ numba)\b", re.MULTILINE)

used: set[str] = set()  # the files of the kernels that this process has loaded or compiled


@cache
def cache_folder() -> Path:
    """The first that has room. Its name changes with anything that the code depends on."""
    name = f"compiled-{_checksum():08x}"
    with suppress(OSError):
        for root in _roots():
            if _put(probe := root / name / uuid4().hex, bytes(ROOM_NEEDED)):
                probe.unlink()
                return root / name
    return _PACKAGE / "__pycache__" / name  # nothing will be kept


def read(name: str) -> bytes | None:
    """None unless the file is just as it was written."""
    try:
        stored = (cache_folder() / name).read_bytes()
    except OSError:
        return None
    return stored[4:] if stored == _sealed(stored[4:]) else None


def write(name: str, content: bytes) -> None:
    _put(cache_folder() / name, _sealed(content))


def is_marked(part: object) -> bool:
    """Whether it has been compiled, and the files that its mark lists are still whole."""
    listed = read(f"{part}.done")
    return listed is not None and all(map(read, listed.decode().split()))


def mark(part: object) -> None:
    if not is_marked(part):
        write(f"{part}.done", " ".join(used).encode())


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield _PACKAGE / "__pycache__"
    yield user_cache_path("fms-scheduler", appauthor=False)
    temporary = tempfile.mkdtemp(prefix="fms-scheduler-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    yield Path(temporary)


def _sealed(content: bytes) -> bytes:
    return zlib.crc32(content, 1).to_bytes(4) + content


def _put(path: Path, content: bytes) -> bool:
    """All or nothing, in one plain attempt: on Windows `tempfile` retries a refusal for ever."""
    draft = path.with_name(uuid4().hex)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True


def _checksum() -> int:
    """Of all compiled source, since a kernel's code holds that of the helpers that it calls."""
    sources = {path: path.read_bytes() for path in sorted(_PACKAGE.rglob("*.py"))}
    compiled = (s for path, s in sources.items() if path.name in _LAYOUTS or _COMPILES.search(s))
    versions = f"{sys.version} {version('numba')}".encode()
    fields = str(MoveChances._fields + EpochParameters._fields).encode()  # their values may change
    return zlib.crc32(b"".join([versions, fields, *compiled]))
