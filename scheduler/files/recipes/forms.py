"""Each table that is read, with the meanings that its columns can have.

A side table's form has its declared columns, and those of the other shapes that people keep it in.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from scheduler.model.shop import tables
from scheduler.model.shop.tables import Column, SideTable

WEEK = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"
# These give a job set's alternates in full, so that nothing about them is left to guess.
WORK_LISTS = "further_machine", "further_time", "machine_time", "machine_tick"
# These have a header, or an empty place, for each alternate or step.
FOR_EACH = "own_tool", "own_setup", "step_name"
SEVERAL = frozenset({"tool", *WORK_LISTS, *FOR_EACH, *WEEK})


class Telling(NamedTuple):
    """Any header with one of `words` will do, but with none of `unless`, and with `only` those."""

    words: str
    unless: str = ""
    only: str = ""


@dataclass(frozen=True, eq=False)
class TableForm:
    """Its rows go into `table`. Of the fields in each of `needs`, one must have a column.

    A sheet is taken for it by one of the table's names, or by one made of `sheet_words`. A header
    that ends in one of `describing` only describes a row.
    """

    name: str
    columns: tuple[Column, ...]
    needs: tuple[str, ...]
    table: SideTable | None = None
    telling: Mapping[str, Telling] = field(default_factory=dict)
    sheet_words: str = ""
    describing: str = ""

    @property
    def title(self) -> str:
        return "Job set" if self.name == "jobset" else self.name.capitalize()

    @cached_property
    def fields(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}


_NO_MOMENT = "amount qty quantity balance past status no number by payment invoice"
_FROM = "from start starts begin begins beginning since von"
ENDING = "to end ends until till finish stop bis"
_LENGTH = "time duration dauer zeit min mins minutes h hrs hours sec seconds"
_PAUSE = "break lunch pause valid effective"
_A_MACHINE = Telling("machine workstation equipment resource", only="id no name code asset")
_OF_ORDERS = {
    "ready": Telling("release earliest", f"{_NO_MOMENT} end finish due"),
    "due": Telling("due deadline", _NO_MOMENT),
    "after": Telling("predecessor", f"{_NO_MOMENT} operation op step task"),
    "quantity": Telling(
        "qty quantity pieces pcs units",
        only="to be of no number in total build built make produce manufacture production prod "
        "mfg manufacturing plan planned target required req reqd requested needed order ordered "
        "job work wo mo run start released scheduled sched demand",
    ),
}

ORDERS = TableForm("orders", tables.ORDERS.columns, ("job part",), tables.ORDERS, _OF_ORDERS)

JOBSET = TableForm(
    "jobset",
    (
        Column("job", "name", "The work order, or the part whose routing it is.", "", needed=True),
        Column("operation", "name", "The step's number or name.", "", needed=True),
        Column("machine", "name", "A machine or work centre that can do it.", "", needed=True),
        Column("time", "time", "How long it takes for the whole order.", "", needed=True),
        Column("time_per_piece", "time", "It is multiplied by the quantity.", ""),
        Column("setup", "time", "It is added to the time.", ""),
        Column("tool", "name", "What it holds besides the machine, such as a fixture.", ""),
        replace(ORDERS.fields["part"], headers=""),
        *tables.ORDERS.columns[2:],
        Column("family", "name", "The family that changeovers go by.", ""),
        Column("wait", "time", "It must pass after the operation.", ""),
        Column("base_quantity", "number", "A time is for that many pieces.", ""),
        Column("machine_count", "number", "How many machines the work centre has.", ""),
        Column("primary", "name", "The preferred machine, or a mark on its row.", ""),
        Column("eligible", "choice", "Only the rows that are marked here count.", ""),
        Column("time_unit", "choice", "The unit of the time, row by row.", ""),
        Column("setup_unit", "choice", "The unit of the set-up, row by row.", ""),
        Column("per", "choice", "Says piece or order, row by row.", ""),
        Column("further_machine", "name", "One more alternate, or the next step.", ""),
        Column("further_time", "time", "The time on a further machine.", ""),
        Column("machine_time", "time", "The header is a machine, and the cells its times.", ""),
        Column("machine_tick", "choice", "The header is a machine; a tick says that it can.", ""),
        Column("own_tool", "name", "The tool of one of a row's machines.", ""),
        Column("own_setup", "time", "The set-up on one of a row's machines.", ""),
        Column("step_name", "name", "The name of one of a row's steps.", ""),
    ),
    ("job", "machine machine_time machine_tick", "time time_per_piece machine_time"),
    telling=_OF_ORDERS,
)

_NAME_FIELDS = "name machine tool"
AVAILABILITY = TableForm(
    "availability",
    (
        *tables.AVAILABILITY.columns,
        Column("machine", "name", "The machine that the row is about.", "line"),
        Column("tool", "name", "The tool that the row is about.", "fixture"),
        Column("date", "days", "The day of a downtime that is given in times of day.", "day"),
    ),
    (_NAME_FIELDS,),
    tables.AVAILABILITY,
    {
        "down_from": Telling(f"{_FROM} first", "available ready shift work"),
        "down_to": Telling(f"{ENDING} last back", "available shift work"),
        "machine": _A_MACHINE,
    },
    describing="reason cause event activity task work type category technician",
)
DOWNTIME = replace(
    AVAILABILITY,
    name="downtime",
    needs=(_NAME_FIELDS, "down_from date"),
    sheet_words="downtime downtimes maintenance outage outages breakdown breakdowns repairs "
    "pm service servicing stoppages unavailability unavailable",
)

SHIFTS = TableForm(
    "shifts",
    (
        Column(
            "date",
            "days",
            "A date, or the first of several.",
            "dates fromdate datefrom startdate firstdate fromday dayfrom startday firstday",
        ),
        Column(
            "last_date",
            "days",
            "The last of those dates.",
            "todate dateto enddate untildate today dayto endday lastday",
        ),
        Column(
            "hours",
            "hour",
            "Both times, such as 06:00-14:00.",
            "time times shifthours shifttime workinghours",
        ),
        *tables.SHIFTS.columns,
        Column("worked", "choice", "A no here, or a word such as Break, closes that time.", ""),
        Column("closed", "choice", "A yes here closes that time.", ""),
        *(Column(day, "hour", "That day's hours, or a tick.", day[:2]) for day in WEEK),
    ),
    (" ".join(("days", "date", "from", *WEEK)),),
    tables.SHIFTS,
    {
        **{
            day: Telling(f"{day} {day[:3]} {day[:4]} {day[:5]}", only=f"{_FROM} {ENDING} time work")
            for day in WEEK
        },
        "from": Telling(_FROM, _PAUSE),
        "to": Telling(ENDING, _PAUSE),
        "machine": _A_MACHINE,
    },
    describing="shift holiday reason occasion event",
)
HOLIDAYS = replace(
    SHIFTS,
    name="holidays",
    sheet_words="holiday holidays closed closure closures shutdown shutdowns non nonworking off "
    "feiertage",
    describing=f"{SHIFTS.describing} day weekday",
)

_PAIR = {
    "time": Telling(_LENGTH),
    "from": Telling(
        "from previous prev preceding predecessor last before source origin old current", "to"
    ),
    "to": Telling("to next following succeeding successor after target destination new", "from"),
}
CHANGEOVERS = TableForm(
    "changeovers", tables.CHANGEOVERS.columns, ("time",), tables.CHANGEOVERS, _PAIR
)
MOVES = TableForm("moves", tables.MOVES.columns, ("time",), tables.MOVES, _PAIR)

SCHEDULE = TableForm(
    "schedule",
    (
        *(Column(name, "name", "", name) for name in ("job", "operation", "machine", "tool")),
        Column("start", "moment", "", "starttime begin from"),
        Column("end", "moment", "", "endtime finish finishtime to completion"),
        Column("tool_copy", "number", "", "toolcopies copy"),
        *(Column(name, "time", "", name) for name in ("duration", "label", "start_at", "end_at")),
    ),
    ("job", "operation", "machine", "start", "end"),
)

FORMS = {
    form.name: form
    for form in (JOBSET, ORDERS, AVAILABILITY, DOWNTIME, SHIFTS, HOLIDAYS, CHANGEOVERS, MOVES)
}
