"""The forms that this product writes. Their headers are exact, and their cells mean what they say.

The editor's matrix has `job` or `part`, operation, tool, the optional columns, `primary`, and the
machines. The optional columns stand before `primary`, so that a machine may have any name.
"""

from collections.abc import Sequence

from scheduler.files.cells.grid import column_letters, quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.headers.vocabulary import Basis, without_unit
from scheduler.files.jobset.layout.extras import setup_added
from scheduler.files.jobset.layout.places import AlternateColumns, Layout
from scheduler.model.errors import InputError
from scheduler.model.names import name_key

OPTIONAL_COLUMNS = ("family", "wait", "setup", "per")
_BASES = {"time": Basis(), "total_time": Basis("total"), "time_per_piece": Basis("piece")}


def own_layout(header: Header) -> Layout | None:
    """A file's plain matrix is left to the usual search, which leaves out a column of totals."""
    if len(leading_columns(header.texts)) > len(("job", "operation", "tool", "primary")):
        return editor_layout(header.texts)
    if not header.is_standard or any(len(row.cells) > len(header.texts) for row in header.sample):
        return None
    split = [without_unit(text) for text in header.texts]
    at = {name: column for column, (name, _) in enumerate(split)}
    first, *others = (
        AlternateColumns(3, column, unit, basis=_BASES[name], setup=at.get("setup"))
        for column, (name, unit) in enumerate(split)
        if name in _BASES
    )
    layout = Layout("rows", 0, 1, [2], [first], instead=next(iter(others), None), is_own=True)
    layout.family, layout.wait, layout.by_part = at.get("family"), at.get("wait"), "part" in at
    if "setup" in at and first.basis.per == "":
        layout.notices.append(setup_added("setup"))
    return layout


def leading_columns(texts: Sequence[str]) -> dict[str, int]:
    """The columns before the machines. Empty where the header is not the editor's."""
    if "primary" not in texts or list(texts[1:3]) != ["operation", "tool"]:
        return {}
    leading = texts[: texts.index("primary") + 1]
    if texts[0] not in ("job", "part") or not set(leading[3:-1]) <= set(OPTIONAL_COLUMNS):
        return {}
    return {"job": 0, **{name: column for column, name in enumerate(leading) if column}}


def editor_layout(texts: Sequence[str]) -> Layout:
    """Every column after `primary` is a machine, whatever its name."""
    at = leading_columns(texts) or {"primary": 3}
    machines: dict[str, AlternateColumns] = {}
    for column in range(at["primary"] + 1, len(texts)):
        if not (key := name_key(name := texts[column])):
            raise InputError(f"Column {column_letters(column)} has no machine's name. Give it one.")
        if key in machines:
            raise InputError(f"Machine {quoted(name)} has two columns. Rename or remove one.")
        machines[key] = AlternateColumns(name, column, setup=at.get("setup"))
    if not (choices := list(machines.values())):
        raise InputError("The job set has no machines. Add at least one.")
    layout = Layout("matrix", 0, 1, [2], choices, at["primary"], is_own=True)
    layout.family, layout.wait, layout.per = at.get("family"), at.get("wait"), at.get("per")
    layout.by_part = texts[0] == "part"
    return layout
