"""Gets the solver ready for a job set behind the page, before anybody presses Run."""

import logging
import threading

from scheduler import JobSet, Settings
from scheduler.solving.compiling import warm_up
from scheduler.solving.methods import Part, parts_for

_log = logging.getLogger(__name__)
_begun: set[Part] = set()


def start_preparing(jobset: JobSet, settings: Settings) -> None:
    """Compiles what these need and no more, or loads it from the cache."""

    def prepare() -> None:
        try:
            warm_up(jobset, settings)
        except Exception:
            _log.exception("Compiling failed")  # a solve tries again, and tells the planner

    if new := set(parts_for(jobset, settings)) - _begun:
        _begun.update(new)
        threading.Thread(target=prepare, name="prepare", daemon=True).start()
