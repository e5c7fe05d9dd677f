"""Pairs each column of machines with its column of times."""

from itertools import count

from scheduler.files.cells.durations import parse_time
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import ColumnHeading, heading_of
from scheduler.files.jobset.layout import AlternateColumns
from scheduler.files.jobset.proposal.survey import Survey
from scheduler.model.names import prefix_of


def time_columns(survey: Survey) -> list[int]:
    """Of those without a marker, the filled ones."""
    times = survey.having("time")
    filled = survey.filled(survey.unmarked(times))
    return [column for column in times if column in filled or survey.headings[column].marker]


def find_choices(
    survey: Survey, machines: list[int], times: list[int], tools: list[int]
) -> list[AlternateColumns]:
    plain = survey.unmarked(times)
    if time_is_open := bool(plain) and survey.same_words(plain[0], plain) != plain:
        survey.problems.append(f"The time could be in any of {survey.name(*plain)}.")
    unheaded = _unheaded_alternates(survey, machines, times)
    bare = set(_bare_alternates(survey, machines, times)) - {c.machine for c in unheaded}
    machines = sorted([*machines, *bare])
    if machines and survey.known.get("primary") == machines[0]:
        del survey.known["primary"]
    for name, columns in ("machine", machines), ("time", times):
        if columns and (name == "machine" or not time_is_open):
            survey.known.setdefault(name, columns[0])
    if not (machines and times) or time_is_open:
        return []
    markers = [survey.headings[column].marker for column in machines]
    by_marker = {survey.headings[column].marker: column for column in times}
    if len(times) == len(machines) and sorted(by_marker) == sorted(markers):
        times = [by_marker[marker] for marker in markers]
    elif len(times) == 1 < len(machines) and len(set(markers)) == len(markers):
        survey.report.notice(f"Every alternate takes the time in {survey.name(*times)}.")
        times = times * len(machines)
    elif len(times) != len(machines):
        survey.problems.append(unpaired(survey.header, machines, times))
        return []
    # Tools belong to single alternates only where their columns sit among the alternates'.
    own_tools = len(tools) == len(machines) > 1 and tools[-1] > machines[-2]
    choices = [
        AlternateColumns(machine, time, tools[index] if own_tools else None)
        for index, (machine, time) in enumerate(zip(machines, times, strict=True))
    ]
    choices.sort(key=lambda choice: _position(survey.headings[int(choice.machine)]))
    return choices + unheaded


def _unheaded_alternates(
    survey: Survey, machines: list[int], times: list[int]
) -> list[AlternateColumns]:
    """Pairs of a machine and a time to the right, under no header or one for them all."""
    if not machines or len(times) != len(machines):
        return []
    header, found = survey.header, []
    stems = {prefix_of(name) for column in machines for name in header.values(column)} - {""}
    for column in count(times[-1] + 1, 2):
        first, second = [*header.texts[column : column + 2], "", ""][:2]
        if (
            second
            or (first and heading_of(first).field != "alternate")
            or stems.isdisjoint(map(prefix_of, header.values(column)))
            or not any(map(parse_time, header.values(column + 1)))
        ):
            break
        found.append(AlternateColumns(column, column + 1))
        # They may lie beyond the header's last cell.
        survey.headings += [ColumnHeading()] * (column + 2 - len(survey.headings))
    if found:
        survey.report.notice("The machines and times further right were read as alternates.")
    return found


def _bare_alternates(survey: Survey, machines: list[int], times: list[int]) -> list[int]:
    """`Alt 1` and `Primary` can hold machines, but also a count or a tick."""
    columns = survey.having("alternate") + ([] if machines else survey.having("primary"))
    if len(times) > len(machines):
        return columns
    names = {value for column in machines for value in survey.header.values(column)}
    names = {name for name in names if not name.isdigit()}
    return [column for column in columns if names.intersection(survey.header.values(column))]


def unpaired(header: Header, machines: list[int], times: list[int]) -> str:
    return (
        f"It is not clear which time ({header.quoted(*times)}) goes with which machine "
        f"({header.quoted(*machines)})."
    )


def _position(heading: ColumnHeading) -> tuple[bool, int]:
    """`Machine` comes before `Machine 2`, and both before `Alt 1`, wherever their columns are."""
    number = heading.marker.removeprefix("alt")
    return number != heading.marker, int(number) if number.isdecimal() else 0
