"""What each engine of the search earns: it is taken out, and the result is compared.

    python -m benchmarks.engines [ENGINE...] [--set annealing.cooling=8] [--seconds 10]

Each seed generates its own instance, and none of them was tuned on. "noise" only changes the
search's seed. `--set` compares other values of `Parameters` instead, on every instance.
"""

import argparse
from ast import literal_eval
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from benchmarks.generated_plants import KINDS, generated_plant
from benchmarks.plants import settings_for
from benchmarks.shops import generated_shop, with_shifts
from scheduler import JobSet, Result
from scheduler.model.limits import MAX_OPERATIONS
from scheduler.solving.compiling import compile_everything
from scheduler.solving.parameters import Parameters
from scheduler.solving.replan import StartedWork
from scheduler.solving.run import SolverRun
from scheduler.solving.settings import with_defaults

SEEDS = 11, 12, 13
INSTANCES: dict[str, Callable[[int], JobSet]] = {
    "shop_300": lambda seed: generated_shop(300, seed),
    "shop_1500": lambda seed: generated_shop(1500, seed),
    "uneven_300": lambda seed: generated_shop(300, seed, uneven=True),
    "one_calendar_300": lambda seed: with_shifts(generated_shop(300, seed)),
    "orders_500": lambda seed: generated_plant(KINDS["orders_500"], seed),
    "all_300": lambda seed: generated_plant(KINDS["all_300"], seed),
    "all_1500": lambda seed: generated_plant(KINDS["all_1500"], seed),
}
# The values that take an engine out, and the instances on which it runs.
WITHOUT: dict[str, tuple[dict[str, Any], list[str]]] = {
    "noise": ({}, ["shop_300", "shop_1500", "uneven_300", "orders_500", "all_300"]),
    "tabu": ({"uses_tabu": False}, ["shop_300", "shop_1500", "one_calendar_300"]),
    "beam": (
        {"tabu.random_births": 1.0, "tabu.blends_up_to": MAX_OPERATIONS},
        ["shop_300", "shop_1500"],
    ),
    "prices": ({"price_rounds": 0}, ["shop_300", "uneven_300"]),
    "sequence": ({"sequence.moments": ()}, ["orders_500", "all_300", "all_1500"]),
}


def with_value(group: Any, path: str, value: Any) -> Any:
    name, _, rest = path.partition(".")
    old = getattr(group, name)
    return group._replace(**{name: with_value(old, rest, value) if rest else type(old)(value)})


@cache
def solved(
    name: str, seed: int, search_seed: int, parameters: Parameters, seconds: float
) -> Result:
    """Without CP-SAT, whose turns on a core would add to the noise."""
    jobset = INSTANCES[name](seed)
    settings = replace(settings_for(jobset, seconds, search_seed), prove=False)
    return SolverRun(jobset, with_defaults(settings, jobset), parameters, StartedWork()).solve()


def compare(title: str, values: dict[str, Any], instances: list[str], seconds: float) -> None:
    varied = Parameters()
    for path, value in values.items():
        varied = with_value(varied, path, value)
    for name in instances:
        pairs = [
            (
                solved(name, s, s, Parameters(), seconds),
                solved(name, s, s + (not values), varied, seconds),
            )
            for s in SEEDS
        ]
        results = ", ".join(f"{other.value / usual.value - 1:+.1%}" for usual, other in pairs)
        bounds = ", ".join(
            f"{(other.bound or 1) / (usual.bound or 1) - 1:+.1%}" for usual, other in pairs
        )
        print(f"| {title} | {name} | {results} | {bounds} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engines", nargs="*", default=list(WITHOUT))
    parser.add_argument("--set", action="append", default=[], metavar="PATH=VALUE")
    parser.add_argument("--only", nargs="+", choices=INSTANCES, help="these instances")
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    compile_everything()
    print("| Change | Instance | Result, by seed | Bound, by seed |\n" + "|---" * 4 + "|")
    if options.set:
        values = {path: literal_eval(text) for path, text in (s.split("=") for s in options.set)}
        compare(" ".join(options.set), values, options.only or list(INSTANCES), options.seconds)
    for engine in () if options.set else options.engines:
        values, instances = WITHOUT[engine]
        compare(engine, values, options.only or instances, options.seconds)


if __name__ == "__main__":
    main()
