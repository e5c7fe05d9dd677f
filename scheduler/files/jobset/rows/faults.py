"""Names the place of a fault in a job set's row, and checks the names in it."""

from scheduler.files.cells.grid import FORMULA_ERROR, quoted
from scheduler.files.cells.headers.header import Header
from scheduler.files.cells.report import Report
from scheduler.files.jobset.rows.entries import Entry
from scheduler.model import limits
from scheduler.model.names import name_key


class Faults:
    def __init__(self, header: Header, report: Report) -> None:
        self._header, self._grid, self._report = header, header.grid, report
        self._good_names: set[str] = set()
        self._good_tools: dict[str, tuple[str, ...]] = {"": ()}

    def place(self, entry: Entry, column: int | None = None, machine: str = "") -> str:
        on = f" on {_short(machine)}" if machine else ""
        if not (entry.job and entry.operation):
            return self._grid.place(entry.row.number, column)
        what = f"{_short(entry.job)} operation {_short(entry.operation)}{on}"
        return f"{self._grid.place(entry.row.number, column)} ({what})"

    def problem(self, entry: Entry, column: int | None, message: str) -> None:
        self._report.problem(entry.row.number, f"{self.place(entry, column)}: {message}", column)

    def check_name(self, entry: Entry, name: str, noun: str, column: int | None) -> bool:
        """Whether there is nothing to say about it."""
        if name in self._good_names:
            return True
        if not name:
            self.problem(entry, column, f"the {noun} is missing. Type its name.")
        elif len(name) > limits.MAX_NAME_LENGTH:
            self.problem(
                entry,
                column,
                f"the {noun} {quoted(name)} is longer than {limits.MAX_NAME_LENGTH} characters. "
                "Shorten it.",
            )
        elif name[0] == "#" and FORMULA_ERROR.fullmatch(name):
            fault = f"the {noun} {quoted(name)} is a spreadsheet error"
            if self._header.is_standard:
                place = self.place(entry, column)
                self._report.notice(f"{place}: {fault}, but was read as a name.", "formula")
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
