"""A job set's table while it is read: its entries, and how a fault in one is named."""

from dataclasses import dataclass

from scheduler.files.cells.grid import FORMULA_ERROR, Row, quoted
from scheduler.files.cells.report import Report
from scheduler.files.jobset.layout import AlternateColumns, Layout
from scheduler.files.mapping.doubts import doubt
from scheduler.files.mapping.mapped import MappedTable
from scheduler.model import limits
from scheduler.model.names import name_key


@dataclass(slots=True, eq=False)
class Option:
    """A machine and its time. Cells that read alike share one, so that it is worked out once."""

    machine: str
    time: str
    unit: str
    setup: str
    per: str
    base_quantity: str
    choice: AlternateColumns


@dataclass(slots=True, eq=False)
class Entry:
    """`continued` marks a row that left its operation blank to add to the one above."""

    row: Row
    job: str
    operation: str
    tool: str
    primary: str
    options: list[Option]
    continued: bool = False

    @property
    def step(self) -> tuple[str, str]:
        return self.job, self.operation

    def __str__(self) -> str:
        return f"{self.job} operation {self.operation}"


class JobTable:
    """What every stage from the rows to the draft works on. `is_typed` marks the editor's."""

    def __init__(self, mapped: MappedTable, report: Report) -> None:
        self.mapped, self.header, self.grid = mapped, mapped.header, mapped.grid
        self.layout, self.recipe, self.report = Layout(mapped), mapped.recipe, report
        self.is_typed = self.grid.source == "editor"
        self.entries: list[Entry] = []
        self._good_names: set[str] = set()
        self._good_tools: dict[str, tuple[str, ...]] = {"": ()}

    def doubt(self, matter: str, **facts: object) -> None:
        """Unless the recipe answers it."""
        if getattr(self.recipe, matter) is None:
            self.report.doubt(matter, doubt(matter, self.mapped.table, **facts))

    def place(self, entry: Entry, column: int | None = None, machine: str = "") -> str:
        on = f" on {_short(machine)}" if machine else ""
        if not (entry.job and entry.operation):
            return self.grid.place(entry.row.number, column)
        what = f"{_short(entry.job)} operation {_short(entry.operation)}{on}"
        return f"{self.grid.place(entry.row.number, column)} ({what})"

    def problem(self, entry: Entry, column: int | None, fault: str, machine: str = "") -> None:
        said = f"{self.place(entry, column, machine)}: {fault}"
        self.report.problem(entry.row.number, said, column)

    def check_name(self, entry: Entry, name: str, noun: str, column: int | None) -> bool:
        """Whether there is nothing to say about it."""
        if name in self._good_names:
            return True
        if not name:
            self.problem(entry, column, f"the {noun} is missing. Type its name.")
        elif len(name) > limits.MAX_NAME_LENGTH:
            fault = f"the {noun} {quoted(name)} is longer than {limits.MAX_NAME_LENGTH} characters"
            self.problem(entry, column, f"{fault}. Shorten it.")
        elif name[0] == "#" and FORMULA_ERROR.fullmatch(name):
            fault = f"the {noun} {quoted(name)} is a spreadsheet error"
            if self.header.is_standard:
                place = self.place(entry, column)
                self.report.notice(f"{place}: {fault}, but was read as a name.", "formula")
            else:
                self.problem(entry, column, f"{fault}. Mend the formula, or type a name.")
        else:
            self._good_names.add(name)
        return name in self._good_names

    def tools(self, entry: Entry, column: int | None) -> tuple[str, ...]:
        if entry.tool in self._good_tools:
            return self._good_tools[entry.tool]
        tools = tuple(tool.strip() for tool in entry.tool.split("+"))
        if not all(tools):
            fault = "has a '+' with no tool beside it. '+' separates tools, as in T1+T2."
        elif len(tools) > limits.MAX_TOOLS_PER_OPERATION:
            fault = f"names more than {limits.MAX_TOOLS_PER_OPERATION} tools, which is the limit."
        elif len(set(map(name_key, tools))) < len(tools):
            fault = "names a tool twice. Keep one."
        else:
            good = [self.check_name(entry, tool, "tool", column) for tool in tools]
            if all(good):
                self._good_tools[entry.tool] = tools
            return tools
        self.problem(entry, column, f"{quoted(entry.tool)} {fault}")
        return tools


def _short(name: str) -> str:
    return name if len(name) <= limits.MAX_NAME_LENGTH else name[:20] + "…"
