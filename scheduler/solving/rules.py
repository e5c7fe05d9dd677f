"""The shop's rules as arrays. A search asks the evaluation instead of reading them."""

from typing import NamedTuple

from scheduler.solving.arrays import Indices, Times


class Calendars(NamedTuple):
    """Working time. Beyond a machine's LIMIT, the WEEK before it repeats."""

    machine: Times  # by unit: FIRST_BUCKET, LAST_BUCKET, BUCKET_BITS, LIMIT, WEEK, WEEKLY_WORK
    window: Times  # OPENS, CLOSES, and what was WORKED before it
    bucket: Indices  # the first window that closes after the bucket's first moment


FIRST_BUCKET, LAST_BUCKET, BUCKET_BITS, LIMIT, WEEK, WEEKLY_WORK = range(6)
OPENS, CLOSES, WORKED = range(3)


class Changeovers(NamedTuple):
    """Table 0 has the rows without a machine, and family 0 is none. No row is -1."""

    table: Indices  # by unit
    family: Indices  # by node; a machine's opening has the one that it is set up for
    pair: Times  # a hash table of KEY and TIME; empty without changeovers
    side: Times  # by table and family: INTO it, and OUT_OF it or any


KEY, TIME = range(2)
INTO, OUT_OF = range(2)


def pair_key(table: int, before: int, after: int, families: int) -> int:
    """The odd factor scatters a row of neighbours, and keeps different pairs apart."""
    return ((table * families + before) * families + after) * 40_503_001


class Rules(NamedTuple):
    """`evaluation/timing.py` gives their meaning."""

    calendars: Calendars  # without windows where there are no shifts
    changeovers: Changeovers
    wait: Times  # by operation
    move: Times  # by PART or TOOL, from and to; machines count from 0, and one more is nowhere
    # By operation, ranges of links: to the last operations of the jobs that go into it, and to the
    # first operations of the jobs that it goes into.
    first_feeder: Indices
    first_fed: Indices
    link: Indices  # the operation that it leads to
    opening: Times  # by unit: free SINCE, a tool's PLACE, and the family that was PLANNED next


PART, TOOL = range(2)
SINCE, PLACE, PLANNED = range(3)
