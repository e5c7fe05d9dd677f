"""Benchmark files that look like those that are read, and are not."""

from collections.abc import Callable, Sequence
from itertools import islice

from scheduler.files.jobset.texts.lines import Line, is_numbers, numbered_lines
from scheduler.model.errors import InputError

_LOOKED_AT = 40
_MOST_SIZES = 3
_READ = "The forms that are read are .fjs, OR-Library's and Taillard's."


def has_long_header(lines: Sequence[Line]) -> bool:
    """A first line of many numbers, above numbers that are no table's rows."""
    is_table = len({len(line.words) for line in lines}) == 1
    return len(lines[0].words) > _MOST_SIZES and all(map(is_numbers, lines)) and not is_table


def refuse_other_dialects(text: str, is_a_job: Callable[[Line], bool]) -> None:
    lines = list(islice(numbered_lines(text), _LOOKED_AT))
    if len(lines) < 2 or not is_numbers(lines[0]):
        return
    # Some collections add a bound or two to the sizes of a plain file.
    is_plain = len(lines[0].words) <= _MOST_SIZES + 2 and all(map(is_a_job, lines[1:]))
    if has_long_header(lines) and not (is_plain or _announces_plain_jobs(lines)):
        raise lines[0].fault(
            f"a header of {len(lines[0].words)} numbers belongs to a benchmark dialect that is "
            f"not read. {_READ} They start with the numbers of jobs and machines."
        )
    for header, *rest in lines, lines[1:]:
        if arcs := _arcs(header, rest):
            raise InputError(
                f"Line {arcs[0].number} begins a list of precedence arcs, so the file is in a "
                f"benchmark dialect that is not read. {_READ} For assemblies, use a table with the "
                "column after."
            )


def _announces_plain_jobs(lines: Sequence[Line]) -> bool:
    """Taillard's own files add seeds and bounds to the sizes, above rows of one width."""
    widths = {str(len(line.words)) for line in lines[1:]}
    return widths == {lines[0].words[1]}


def _arcs(header: Line, rest: Sequence[Line]) -> Sequence[Line]:
    """Below the numbers of operations, arcs and machines come that many pairs of operations."""
    if len(header.words) != _MOST_SIZES or not all(map(str.isdecimal, header.words)):
        return ()
    operations, count = (int(word[:9]) for word in header.words[:2])
    arcs = rest[:count]
    are_pairs = all(
        len(line.words) == 2 and all(w.isdecimal() and int(w[:9]) <= operations for w in line.words)
        for line in arcs
    )
    return arcs if are_pairs and count > 1 else ()
