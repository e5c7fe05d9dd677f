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
from scheduler.solving.encoding import Encoding
from scheduler.solving.evaluation.alone import run_each_job_alone
from scheduler.solving.evaluation.evaluator import first_plan
from scheduler.solving.evaluation.timing import fill_changeovers
from scheduler.solving.methods import ALL_PARTS, Part
from scheduler.solving.parameters import Parameters
from scheduler.solving.replan import StartedWork
from scheduler.solving.runtime.cache import mark
from scheduler.solving.runtime.chance import new_random
from scheduler.solving.search.annealing.energy import Energy
from scheduler.solving.search.annealing.epoch import Chain, Epoch, annealed
from scheduler.solving.search.dispatch.foreman import Foreman
from scheduler.solving.search.prices import unit_prices
from scheduler.solving.search.sos import sos_steps
from scheduler.solving.search.tabu.beam import BeamSearch
from scheduler.solving.search.tabu.hybrid import random_style
from scheduler.solving.search.tabu.walk import improved


def exercise(part: Part) -> None:
    """Each part leaves the others' kernels alone, so that nothing is compiled twice."""
    tiny = JobSet((Operation("J1", "1", (Alternate("M1", 1),), wait=int(part.rules)),))
    problem, parameters = Encoding(tiny, StartedWork()).problem, Parameters()
    plan = first_plan(problem, compiled=part.name == "evaluator")
    price, halt = np.ones(len(problem.ready)), np.ones(1, np.uint8)
    random, generator = new_random(1), np.random.default_rng(1)
    if part.name == "evaluator":
        unit_prices(problem, 1)
        run_each_job_alone(problem, plan.unit[0], plan.start, plan.end)
        if problem.rules:
            fill_changeovers(problem.rules, 1, plan.order, np.zeros((1, 1), np.int64))
    elif part.name == "sos":
        next(sos_steps(problem, 3, 1, lambda: False))
    elif part.name == "tabu":
        improved(problem, plan, price, random_style(parameters.tabu, generator), 1, 0, random, halt)
    elif part.name == "beam":
        BeamSearch(problem, parameters.beam, price, 0, halt).plan(plan, 0, 1, generator)
    elif part.name == "foreman":
        foreman = Foreman(problem)
        foreman.plan(parameters.dispatch.rule, plan)
        foreman.places(plan, parameters.sequence, random)
    else:
        moves, own = parameters.annealing.moves, parameters.epoch
        epoch = Epoch(Energy(0, 0.0), 0.0, 0.0, price, 0.0, False, moves, own)
        annealed(problem, Chain(plan, 1.0), epoch, random, halt)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to answer
    gc.disable()
    if sys.platform != "win32":
        os.nice(5)  # the page answers first
    for name in sys.argv[1:]:
        exercise(next(part for part in ALL_PARTS if str(part) == name))
        mark(name)
    os._exit(0)  # tidying up would take a core for another second
