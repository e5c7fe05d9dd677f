"""Which operation follows which on a unit, for the rules that put time between the two."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import IntVar

from scheduler.solving.exact.model.choices import Choices

Members = Mapping[int, IntVar | None]  # whether each operation is on the unit; None is for certain


class Link(NamedTuple):
    """Where all the conditions hold, `later` follows `earlier`, or else the unit's opening."""

    earlier: int | None
    later: int
    conditions: list[Any]


class Sequences:
    def __init__(self, choices: Choices) -> None:
        self._choices, self._model = choices, choices.model
        self._job: list[int] = choices.problem.job.tolist()
        self._instant: list[bool] = (choices.relaxation.shortest == 0).tolist()
        self.precedes: dict[tuple[int, int], IntVar] = {}
        # Operations of no length can share a moment, so times alone do not put them in order.
        self.rank: dict[int, IntVar] = {}

    def links(
        self, members: Members, matters: Callable[[int, int], bool], only_neighbours: bool
    ) -> Iterator[Link]:
        """Between neighbours alone, or between any two whose gap `matters`.

        The second is far quicker to solve, but right only if no third one can shorten a gap.
        """
        return self._circuit(members) if only_neighbours else self._pairs(members, matters)

    def keep_apart(self, earlier: int, later: int, conditions: Sequence[Any]) -> None:
        if self._instant[earlier] and self._instant[later]:
            for operation in {earlier, later} - self.rank.keys():
                self.rank[operation] = self._choices.variable(0, len(self._job))
            self._model.add(self.rank[earlier] < self.rank[later]).only_enforce_if(conditions)

    def _pairs(self, members: Members, matters: Callable[[int, int], bool]) -> Iterator[Link]:
        present = {op: [] if there is None else [there] for op, there in members.items()}
        yield from (Link(None, operation, there) for operation, there in present.items())
        for one, other in combinations(sorted(members), 2):
            both = present[one] + present[other]
            if self._job[one] == self._job[other]:
                yield Link(one, other, both)
            elif matters(one, other) or matters(other, one):
                if (one, other) not in self.precedes:
                    self.precedes[one, other] = ahead = self._model.new_bool_var("")
                    self.keep_apart(one, other, [ahead])
                    self.keep_apart(other, one, [~ahead])
                yield Link(one, other, [*both, self.precedes[one, other]])
                yield Link(other, one, [*both, ~self.precedes[one, other]])

    def _circuit(self, members: Members) -> Iterator[Link]:
        node = {operation: number for number, operation in enumerate([None, *members])}
        arcs: list[Any] = [(0, 0, self._model.new_bool_var(""))]
        arcs += ((node[op], node[op], ~there) for op, there in members.items() if there is not None)
        for earlier, later in permutations(node, 2):
            if earlier is not None and later is not None:
                if self._job[earlier] == self._job[later] and earlier > later:
                    continue
                self.keep_apart(earlier, later, [follows := self._model.new_bool_var("")])
            else:
                follows = self._model.new_bool_var("")
            arcs.append((node[earlier], node[later], follows))
            if later is not None:
                yield Link(earlier, later, [follows])
        for there in members.values():  # only a unit without work may leave its opening out
            self._model.add_bool_or([~arcs[0][2], *(() if there is None else [~there])])
        self._model.add_circuit(arcs)
