"""Where compiled code is kept between runs."""

import atexit
import os
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterator
from functools import cache
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent
_COMPILES = re.compile(rb"^(@(\w*kernel|helper|inlined|vectorised)|\w+ numba)\b", re.MULTILINE)


@cache
def cache_folder() -> Path:
    """The first that can be written. Its name changes with anything that the code depends on."""
    name = f"compiled-{_checksum():08x}"
    for root in _roots():
        if _is_writable(root / name):
            return root / name
    temporary = tempfile.mkdtemp(prefix="fms-scheduler-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary) / name


def mark_of(part: object) -> Path:
    """The file that says that a part has been compiled."""
    return cache_folder() / f"{part}.done"


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield _PACKAGE / "__pycache__"
    yield user_cache_path("fms-scheduler", appauthor=False)


def _is_writable(folder: Path) -> bool:
    """One plain attempt: on Windows `tempfile` retries a refusal billions of times."""
    probe = folder / uuid4().hex
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


def _checksum() -> int:
    """Numba notices a change in a kernel's own file only, not in the helpers that it calls."""
    searches = (path.read_bytes() for path in sorted((_PACKAGE / "search").rglob("*.py")))
    compiled = (source for source in searches if _COMPILES.search(source))
    versions = f"{sys.version} {version('numba')}".encode()
    return zlib.crc32(b"".join([versions, (_PACKAGE / "problem.py").read_bytes(), *compiled]))
