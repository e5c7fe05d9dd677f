"""The set-up times that follow the jobs of a `.fjs` file: a square matrix for each machine."""

from collections.abc import Iterator, Sequence
from itertools import islice

from scheduler.files.cells.limits import MAX_CHANGEOVERS
from scheduler.files.cells.report import Report
from scheduler.files.jobset.steps import DraftStep
from scheduler.files.jobset.texts.lines import Line
from scheduler.model.errors import InputError
from scheduler.model.shop.changeovers import Changeover
from scheduler.model.times import rounded


def with_setups(
    steps: list[DraftStep], machines: int, lines: Sequence[Line], report: Report
) -> tuple[list[DraftStep], tuple[Changeover, ...]] | None:
    """None where the lines are something else. Their size says what a family is."""
    size = len(lines) // machines
    if not lines or len(lines) % machines or any(len(line.words) != size for line in lines):
        return None
    families = list(dict.fromkeys(step.job for step in steps))
    noun = "job" if size == len(families) else "operation"
    if noun == "operation":
        if size != len(steps):
            return None
        steps = [step._replace(family=f"{step.job}.{step.name}") for step in steps]
        families = [step.family for step in steps]
    changeovers = tuple(islice(_changeovers(steps, families, lines, report), MAX_CHANGEOVERS + 1))
    if len(changeovers) > MAX_CHANGEOVERS:
        raise InputError(f"The file has more than {MAX_CHANGEOVERS:,} set-up times, the limit.")
    report.notice(
        f"Lines {lines[0].number} to {lines[-1].number} were read as each machine's changeovers, "
        f"with each {noun} as a family."
    )
    return steps, changeovers


def _changeovers(
    steps: list[DraftStep], families: list[str], lines: Sequence[Line], report: Report
) -> Iterator[Changeover]:
    """Pairs that cannot meet on a machine are left out: files fill them with a huge number."""
    served: dict[str, set[str]] = {}
    for step in steps:
        for work in step.works:
            served.setdefault(work.machine, set()).add(step.family or step.job)
    for index, line in enumerate(lines):
        number, row = divmod(index, len(families))
        machine, before = f"M{number + 1}", families[row]
        for column, after in enumerate(families if before in served.get(machine, ()) else ()):
            if after in served[machine] and (time := line.value(column)):
                if rounded(time) != time:
                    said = f"Line {line.number}: {time} was rounded to {rounded(time)}."
                    report.notice(said, "rounded changeover", 1)
                yield Changeover(before, after, rounded(time), machine=machine)
