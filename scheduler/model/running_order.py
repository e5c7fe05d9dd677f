"""The order of one machine's or tool's operations, where times alone do not show it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from scheduler.model.schedule import ScheduledOperation

# Enough for every order of a dozen kinds at one moment.
MOST_DEAD_ENDS = 50_000

Fits = Callable[[ScheduledOperation | None, ScheduledOperation], bool]
KindOf = Callable[[ScheduledOperation], str]
Queues = list[list[ScheduledOperation]]
# A moment's number, how many have been taken from each of its queues, and the last one taken.
State = tuple[int, tuple[int, ...], ScheduledOperation | None]


def in_running_order(
    entries: Sequence[ScheduledOperation], fits: Fits, kind_of: KindOf
) -> list[ScheduledOperation]:
    """One unit's operations, which come sorted by time.

    Operations without length that share a moment are put in an order in which each `fits` behind
    the one before, if there is one. Among them, `fits` cannot tell two of one kind apart.
    """
    ordered: list[ScheduledOperation] = []
    tied: list[list[ScheduledOperation]] = []

    def settle() -> None:
        moments = [_queues(group, kind_of) for group in tied]
        found = _fitting_order(moments, ordered[-1] if ordered else None, fits)
        ordered.extend(found or (entry for group in tied for entry in group))
        tied.clear()

    for (start, end), members in groupby(entries, lambda entry: (entry.start, entry.end)):
        group = list(members)
        if start == end and len(group) > 1:
            tied.append(group)
            continue
        if tied:
            tied.append([group.pop(0)])
            settle()
        ordered += group
    if tied:
        settle()
    return ordered


def _queues(group: list[ScheduledOperation], kind_of: KindOf) -> Queues:
    """A job's own operations keep their order, and those of one kind may as well."""
    of_job = Counter(entry.job for entry in group)
    queues = defaultdict(list)
    for entry in group:
        queues[(entry.job, "") if of_job[entry.job] > 1 else ("", kind_of(entry))].append(entry)
    return list(queues.values())


def _fitting_order(
    moments: list[Queues], before: ScheduledOperation | None, fits: Fits
) -> list[ScheduledOperation] | None:
    """Depth first, and never twice into the same dead end."""

    def following(
        moment: int, taken: tuple[int, ...], last: ScheduledOperation | None
    ) -> Iterator[State]:
        queues = moments[moment]
        taken = taken or (0,) * len(queues)
        for index, (queue, count) in enumerate(zip(queues, taken, strict=True)):
            if count < len(queue) and fits(last, queue[count]):
                after = (*taken[:index], count + 1, *taken[index + 1 :])
                more = sum(after) < sum(map(len, queues))
                yield (moment, after, queue[count]) if more else (moment + 1, (), queue[count])

    start: State = 0, (), before
    way = [(start, following(*start))]
    dead_ends: set[State] = set()
    while way and len(dead_ends) < MOST_DEAD_ENDS:
        state = next((state for state in way[-1][1] if state not in dead_ends), None)
        if state is None:
            dead_ends.add(way.pop()[0])
            continue
        way.append((state, following(*state)))
        if state[0] == len(moments):
            return [entry for (_, _, entry), _ in way[1:] if entry]
    return None
