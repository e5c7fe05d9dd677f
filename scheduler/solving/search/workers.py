"""The threads on which a search's organisms take their turns."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self, TypeVar

import numpy as np

POLL_SECONDS = 0.02

Outcome = TypeVar("Outcome")


class Workers:
    """Once the run is over, `halt` is set, and work under way hands in the best that it has."""

    def __init__(self, count: int, is_over: Callable[[], bool]) -> None:
        self.count = count
        self.halt = np.zeros(1, np.uint8)
        self._is_over = is_over
        self._pool = ThreadPoolExecutor(count, "hybrid")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.halt[0] = 1
        self._pool.shutdown(cancel_futures=True)

    def each(self, turn: Callable[[int], Outcome], count: int) -> Iterator[tuple[int, Outcome]]:
        """In order, without the turns that had not begun when the run was over."""
        tasks = [self._pool.submit(self._unless_halted, turn, index) for index in range(count)]
        for index, task in enumerate(tasks):
            self.halt[0] |= self._is_over()
            while wait([task], POLL_SECONDS).not_done:
                self.halt[0] |= self._is_over()
            if (outcome := task.result()) is not None:
                yield index, outcome

    def _unless_halted(self, turn: Callable[[int], Outcome], index: int) -> Outcome | None:
        return None if self.halt[0] else turn(index)
