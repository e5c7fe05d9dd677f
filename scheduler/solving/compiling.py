"""Compiles what a job set needs, and no more.

Compiling cannot be interrupted and takes one core, so other processes compile into the cache.
Those run side by side, and waiting for them can end at any moment.
"""

import atexit
import subprocess
import threading
import time
from contextlib import suppress

from scheduler.model.jobset import JobSet
from scheduler.solving.exact import process
from scheduler.solving.methods import ALL_PARTS, Part, parts_for, suits_cp_sat
from scheduler.solving.runtime.cache import cache_folder, is_marked, mark
from scheduler.solving.runtime.children import start_module
from scheduler.solving.settings import Settings

POLL_SECONDS = 0.02
_CHILD = "scheduler.solving.warming"
# These take longest. The rest share a process, and with that their helpers.
_ON_THEIR_OWN = ("annealing", "tabu")

_loaded: set[Part] = set()
_compilers: dict[Part, subprocess.Popen[bytes]] = {}
_lock = threading.Lock()


def is_warm(jobset: JobSet, settings: Settings) -> bool:
    """Whether a run can begin without compiling. Loading from the cache takes about a second."""
    return all(part in _loaded or is_marked(part) for part in parts_for(jobset, settings))


def warm_up(jobset: JobSet, settings: Settings, stop: threading.Event | None = None) -> bool:
    """Compiles and loads what a run needs, so that no clock counts it. False if stopped before."""
    if needs_cp_sat := suits_cp_sat(jobset, settings):
        process.start()
    loaded = _load([part for part in parts_for(jobset, settings) if part not in _loaded], stop)
    if needs_cp_sat:
        process.wait_until_started(stop or threading.Event())
    return loaded


def is_compiling() -> bool:
    return any(compiler.poll() is None for compiler in list(_compilers.values()))


def compile_everything() -> None:
    """For tests and installations that should never wait."""
    _load(list(ALL_PARTS), None)


def _load(parts: list[Part], stop: threading.Event | None) -> bool:
    if not parts:
        return True
    _start_compilers([part for part in parts if not is_marked(part)])
    from scheduler.solving import warming  # loads Numba, while the compilers do

    for part in parts:
        while not is_marked(part) and part in _compilers and _compilers[part].poll() is None:
            if stop and stop.is_set():
                return False
            time.sleep(POLL_SECONDS)
        warming.exercise(part)  # compiles here after all, where its process failed
        _loaded.add(part)
        mark(part)
    return True


def _start_compilers(parts: list[Part]) -> None:
    with _lock, suppress(OSError):
        groups: dict[object, list[Part]] = {}
        for part in (part for part in parts if part not in _compilers):
            groups.setdefault(part if part.name in _ON_THEIR_OWN else part.rules, []).append(part)
        for group in groups.values():
            folder = str(cache_folder().parent)
            compiler = start_module(_CHILD, *map(str, group), NUMBA_CACHE_DIR=folder)
            _compilers.update(dict.fromkeys(group, compiler))


@atexit.register
def _end_compilers() -> None:
    for compiler in list(_compilers.values()):
        compiler.kill()
        compiler.wait()
