"""Runs each compiled part once on a tiny job set, which compiles it or loads it from the cache.

As a program, it takes the parts' names, and marks each in the cache when it is done.
"""

import gc
import os
import signal
import sys

import numpy as np

from scheduler.model.jobset import JobSet
from scheduler.model.operations import Alternate, Operation
from scheduler.solving.cache import mark_of
from scheduler.solving.encoding import Encoding
from scheduler.solving.methods import ALL_PARTS, Part
from scheduler.solving.replan import StartedWork
from scheduler.solving.search import decoder
from scheduler.solving.search.alone import run_each_job_alone
from scheduler.solving.search.annealing.cooling import Stretch, Walker, annealed
from scheduler.solving.search.annealing.goal import Goal
from scheduler.solving.search.annealing.proposals import Mix
from scheduler.solving.search.compiled import new_random
from scheduler.solving.search.dispatch import beam
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.prices import unit_prices
from scheduler.solving.search.sos import sos_steps
from scheduler.solving.search.tabu.memory import Style
from scheduler.solving.search.tabu.walk import improved


def exercise(part: Part) -> None:
    """Each part leaves the others' kernels alone, so that nothing is compiled twice."""
    tiny = JobSet((Operation("J1", "1", (Alternate("M1", 1),), wait=int(part.rules)),))
    problem = Encoding(tiny, StartedWork()).problem
    plan = decoder.first_plan(problem, compiled=part.name == "decoder")
    price, halt = np.ones(len(problem.ready)), np.ones(1, np.uint8)
    if part.name == "decoder":
        unit_prices(problem)
        run_each_job_alone(problem, plan.unit[0], plan.start, plan.end)
    elif part.name == "sos":
        next(sos_steps(problem, 3, 1, lambda: False))
    elif part.name == "tabu":
        improved(
            problem, plan, price, Style(*[1.0] * len(Style._fields)), 1, 0, new_random(1), halt
        )
    elif part.name == "beam":
        beam.dispatched(problem, price, 0, 1, plan, 0, np.random.default_rng(0), halt)
    elif part.name == "foreman":
        foreman = Foreman(problem, price)
        foreman.untuned(plan)
        foreman.places(plan, new_random(1))
    else:
        mix = Mix(*[0.0] * len(Mix._fields))
        stretch = Stretch(Goal(0, 0.0), mix, 0.0, 0.0, price, 0.0, shortening=False)
        annealed(problem, Walker(plan, 1.0), stretch, new_random(1), halt)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    gc.disable()
    if sys.platform != "win32":
        os.nice(5)  # the page answers first
    for name in sys.argv[1:]:
        exercise(next(part for part in ALL_PARTS if str(part) == name))
        mark_of(name).touch()
    os._exit(0)  # tidying up would take a core for another second
