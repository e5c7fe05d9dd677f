"""The field's benchmark files: flexible job shops (`.fjs`), and OR-Library's and Taillard's."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise

from scheduler.files.cells.durations import report_rounding
from scheduler.files.cells.grid import quoted
from scheduler.files.cells.report import Report
from scheduler.files.jobset.steps import DraftStep, Work
from scheduler.files.jobset.tally import check_limit
from scheduler.files.jobset.texts.lines import Line, is_numbers, numbered_lines
from scheduler.files.jobset.texts.setup_matrices import with_setups
from scheduler.model.errors import InputError
from scheduler.model.names import counted
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.times import rounded

_LONGEST_PREAMBLE = 40
_TABLE_WORDS = re.compile(
    r"operation|tool|\b(op|o|step|stage|m)[ _]?1\b|^(job|order|lot|part) (?!shop)"
)
_LABELS = ("times", "machines")
_MOST_SIZES = 3
_READ = "The forms that are read are .fjs, OR-Library's and Taillard's."

_Steps = list[list[tuple[int, float]]]  # for each operation, its machines' numbers and times
_Route = tuple[Line, _Steps]  # a job, and the line that names its machines


def looks_like_benchmark(text: str) -> bool:
    """The first line of bare numbers is a short one, and the next holds no names either."""
    lines = list(islice(numbered_lines(text), _LONGEST_PREAMBLE))
    for line, following in pairwise(lines):
        if is_numbers(line):
            is_taillards = following.words[0].lower() == "times"
            is_sizes = len(line.words) <= _MOST_SIZES or is_taillards
            if not (following.words[0].isdigit() or is_taillards):
                return False
            if line is lines[0]:
                return is_sizes or _has_long_header(lines)
            preamble = " ".join(word.lower() for each in lines for word in each.words[:9])
            return is_sizes and not _TABLE_WORDS.search(preamble)
    return False


def read_benchmark(
    text: str, named_fjs: bool, report: Report
) -> tuple[list[DraftStep], tuple[Changeover, ...]]:
    _refuse_other_dialects(text)
    lines = (line for line in numbered_lines(text) if " ".join(line.words).lower() not in _LABELS)
    first, jobs, machines = _sizes(lines)
    body = list(islice(lines, jobs))
    if len(body) < jobs:
        raise first.fault(f"it announces {counted(jobs, 'job')}, but {len(body)} follow.")
    is_block = all(len(line.words) == machines for line in body)
    if not named_fjs and len(first.words) != 3 and is_block and not all(map(_adds_up, body)):
        check_limit(jobs * machines, "operations")
        routes, form = _taillard(body, list(islice(lines, jobs))), "a job shop in Taillard's form"
    elif _is_pairs(body, machines, named_fjs):
        check_limit(sum(len(line.words) // 2 for line in body), "operations")
        routes, form = _each(body, _pairs), "a job shop in OR-Library's form"
    else:
        check_limit(sum(map(_announced, body)), "operations")
        routes, form = _each(body, _flexible), "a flexible job shop (.fjs)"
    report.notice(f"Read as {form}, which has no tools.")
    steps = list(_steps(routes, machines, report))
    rest = [line for line in lines if line.words[0].strip("+")]
    if found := with_setups(steps, machines, rest, report):
        return found
    if rest:
        start, end = rest[0].number, rest[-1].number
        span = f"Lines {start} to {end}" if start < end else f"Line {start}"
        report.doubt(
            "unread_lines",
            f"{span}, after the last announced job, went unread. "
            "Further jobs, instances or rules there are not planned for.",
        )
    return steps, ()


def _has_long_header(lines: Sequence[Line]) -> bool:
    """A first line of many numbers, above numbers that are no table's rows."""
    is_table = len({len(line.words) for line in lines}) == 1
    return len(lines[0].words) > _MOST_SIZES and all(map(is_numbers, lines)) and not is_table


def _refuse_other_dialects(text: str) -> None:
    """Some files look like those that are read, and are not."""
    lines = list(islice(numbered_lines(text), _LONGEST_PREAMBLE))
    if len(lines) < 2 or not is_numbers(lines[0]):
        return
    # Some collections add a bound or two to the sizes of a plain file.
    is_plain = len(lines[0].words) <= _MOST_SIZES + 2 and all(map(_adds_up, lines[1:]))
    # Taillard's own add seeds and bounds, above rows of one width.
    is_plain |= {str(len(line.words)) for line in lines[1:]} == set(lines[0].words[1:2])
    if _has_long_header(lines) and not is_plain:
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


def _sizes(lines: Iterator[Line]) -> tuple[Line, int, int]:
    first = next(filter(is_numbers, islice(lines, _LONGEST_PREAMBLE)), None)
    if first is None:
        raise InputError("Line 1: a benchmark file starts with its numbers of jobs and machines.")
    second = first if len(first.words) > 1 else next(lines, first)
    jobs, machines = first.whole(0), second.whole(1 if second is first else 0)
    if not (jobs and machines):
        raise first.fault("there must be at least one job and one machine.")
    check_limit(jobs, "operations")
    return first, jobs, machines


def _announced(line: Line) -> int:
    """No more operations than the line has room for, so a wrong count is blamed on its line."""
    count = line.words[0]
    return min(int(count), len(line.words) // 3) if count.isdecimal() and len(count) < 9 else 0


def _adds_up(line: Line) -> bool:
    try:
        _flexible(line)
    except InputError:
        return False
    return True


def _is_pairs(body: list[Line], machines: int, named_fjs: bool) -> bool:
    sample = body[:20]
    visits_all = sum(
        len(line.words) == 2 * len(set(line.words[::2])) == 2 * machines for line in sample
    )
    flexible = sum(map(_adds_up, sample))
    if named_fjs:
        return visits_all == len(sample) > flexible
    if visits_all * 2 > len(sample):
        return visits_all >= flexible
    return not flexible and all(len(line.words) == 2 * machines for line in sample)


def _each(body: list[Line], read: Callable[[Line], _Steps]) -> list[_Route]:
    routes = []
    problems: list[str] = []
    for line in body:
        try:
            routes.append((line, read(line)))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return routes


def _flexible(line: Line) -> _Steps:
    steps: _Steps = []
    position = 1
    for _ in range(line.whole(0)):
        if not (count := line.whole(position)):
            raise line.fault(f"operation {len(steps) + 1} has no machine. Check its counts.")
        pairs = range(position + 1, position + 1 + 2 * count, 2)
        steps.append([(line.whole(index), line.value(index + 1)) for index in pairs])
        position = pairs.stop
    if extra := line.words[position:]:
        raise line.fault(
            f"{quoted(' '.join(extra))} is left over after its {counted(len(steps), 'operation')}. "
            "Remove it, or check that the file is a plain flexible job shop."
        )
    if not steps:
        raise line.fault("the job has no operations. Remove it.")
    return steps


def _pairs(line: Line) -> _Steps:
    return [[(line.whole(index), line.value(index + 1))] for index in range(0, len(line.words), 2)]


def _taillard(times: list[Line], machines: list[Line]) -> list[_Route]:
    if len(machines) < len(times):
        raise times[-1].fault("a line of machines for each job must follow the times.")
    routes = []
    for time, machine in zip(times, machines, strict=True):
        if not len(time.words) == len(machine.words) == len(set(machine.words)):
            raise machine.fault(f"it must name each of the {len(time.words)} machines once.")
        indices = range(len(time.words))
        routes.append((machine, [[(machine.whole(i), time.value(i))] for i in indices]))
    return routes


def _steps(routes: list[_Route], machines: int, report: Report) -> Iterator[DraftStep]:
    from_zero = any(machine == 0 for _, steps in routes for step in steps for machine, _ in step)
    if from_zero:
        report.notice("The file numbers its machines from 0. Machine 0 is called M1, and so on.")
    used: set[int] = set()
    for job, (line, steps) in enumerate(routes, start=1):
        for position, step in enumerate(steps, start=1):
            times: dict[int, float] = {}
            for machine, time in step:
                if machine + from_zero > machines:
                    base = ", numbered from 0" * from_zero
                    raise line.fault(
                        f"it names machine {machine}, but the file announces "
                        f"{counted(machines, 'machine')}{base}. Correct one of them."
                    )
                if machine in times:
                    report.notice(
                        f"Line {line.number}: operation {position} lists machine {machine} twice. "
                        "The shorter time was kept.",
                        "twice",
                    )
                if rounded(time) != time:
                    report_rounding(report, f"Line {line.number}: {time}", time)
                times[machine] = min(time, times.get(machine, time))
            used.update(times)
            check_limit(len(used), "machines")
            works = (Work(f"M{m + from_zero}", time) for m, time in times.items())
            yield DraftStep(f"J{job}", str(position), (), tuple(works))
    if len(used) < machines:
        report.notice(f"The file announces {machines:,} machines, but uses {len(used)}.")
