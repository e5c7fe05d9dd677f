"""What a search hands back each time that it pauses."""

from collections.abc import Generator
from typing import NamedTuple

from scheduler.solving.problem import Plan


class Step(NamedTuple):
    generation: int
    ends_generation: bool
    best: Plan
    mean: float  # of the lateness where deadlines have weights, else of the makespan


Steps = Generator[Step, None, None]
