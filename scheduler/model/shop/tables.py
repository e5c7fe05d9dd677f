"""The tables beside the job set, each declared once.

A table's reader, writer, option, sheet, grid, stored form and comparison follow from this.
"""

from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, get_args

from scheduler.model.jobset import JobSet
from scheduler.model.shop.availability import Kind
from scheduler.model.shop.moves import Cargo

# `names` are joined by `+`. A `time` is a length. A `moment` is a number from the start or a date,
# and so is an `end`, where a date alone means the end of that day. An `hour` is a time of day.
ColumnKind = Literal["name", "names", "choice", "number", "time", "moment", "end", "days", "hour"]


@dataclass(frozen=True)
class Column:
    """`headers` are its usual other headers, without their spaces, the preferred first.

    `field` is the row type's field, where that has another name. `refers_to` is the kind of the job
    set's names that its cells are held against.
    """

    name: str
    kind: ColumnKind
    help: str
    headers: str
    _: KW_ONLY
    field: str = ""
    choices: tuple[str, ...] = ()
    refers_to: Literal["", "machine", "family"] = ""
    needed: bool = False

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").capitalize()


@dataclass(frozen=True, kw_only=True)
class SideTable:
    """`name` is also the job set's field. `sheets` are the usual other names of its sheet."""

    name: str
    help: str
    example: str
    sheets: str
    columns: tuple[Column, ...]

    @property
    def title(self) -> str:
        return self.name.capitalize()

    @property
    def header(self) -> list[str]:
        return [column.name for column in self.columns]

    def rows(self, jobset: JobSet) -> tuple[Any, ...]:
        return tuple(getattr(jobset, self.name))


_MACHINE = Column(
    "machine",
    "name",
    "Empty means all machines.",
    "machine resource workcenter workcentre workstation equipment line",
    refers_to="machine",
)

ORDERS = SideTable(
    name="orders",
    help="Quantities, due dates, and what goes into what.",
    example="WO-101 is 40 of the part Bracket, due on 2027-03-03.",
    sheets="order demand demands workorders productionorders salesorders customerorders "
    "openorders orderbook orderlist backlog duedates",
    columns=(
        Column(
            "job",
            "name",
            "The job, or the name of an order for a part.",
            "order workorder productionorder wo mo salesorder so customerorder po lot batch id",
            needed=True,
        ),
        Column(
            "part",
            "name",
            "Whose routing the order takes, where the operations are listed by part.",
            "item product article material sku pn component routing route",
        ),
        Column(
            "quantity",
            "number",
            "Empty means 1.",
            "qty orderquantity orderqty qtyordered quantityordered pieces pcs units amount lotsize "
            "batchsize ordersize demand demandqty openqty qtydue quantitydue qtyrequired "
            "requiredqty requiredquantity menge count",
        ),
        Column(
            "ready",
            "moment",
            "The job cannot start sooner.",
            "release released readyfrom earlieststart notbefore available availablefrom "
            "materialavailable materialready materialdue arrival earliest startnotbefore "
            "notearlierthan noearlierthan startnoearlierthan startafter",
        ),
        Column(
            "due",
            "end",
            "A date alone means the end of that day. Empty means never late.",
            "deadline dueby delivery deliverby deliverydue promised promise promiseddelivery "
            "required requiredby need needby needed neededby ship shipby requested "
            "requesteddelivery latestfinish latestend finishby liefertermin",
        ),
        Column(
            "weight",
            "number",
            "What its lateness counts. Empty means 1; High, Medium and Low are 4, 2 and 1.",
            "priorityweight tardinessweight latenessweight penalty importance priority prio "
            "urgency",
        ),
        Column(
            "after",
            "names",
            "The jobs that go into this one, such as J1+J2.",
            "predecessor predecessors dependson depends follows requires afterjob afterjobs "
            "afterorder afterorders waitsfor prerequisite prerequisites subassemblies",
        ),
    ),
)
AVAILABILITY = SideTable(
    name="availability",
    help="Ready times, downtime and tool copies.",
    example="Machine M2 is down from 20 to 35; tool T2 has 2 copies.",
    sheets="",
    columns=(
        Column(
            "type",
            "choice",
            "What the row is about.",
            "kind resourcetype category",
            field="kind",
            choices=get_args(Kind),
            needed=True,
        ),
        Column(
            "name",
            "name",
            "As in the operations table.",
            "resource id resourcename resourceid item",
            refers_to="machine",  # unless the row's type says otherwise
            needed=True,
        ),
        Column(
            "copies",
            "number",
            "How many of a tool there are. Empty means 1.",
            "copy count quantity qty numberofcopies toolcopies",
        ),
        Column(
            "ready",
            "moment",
            "When it can first be used. Empty means at the start.",
            "readyat readytime readyfrom release releasetime availablefrom availableat",
        ),
        Column(
            "down_from",
            "moment",
            "The start of a downtime. One on each row.",
            "downstart downtimefrom downtimestart from start unavailablefrom",
        ),
        Column(
            "down_to",
            "end",
            "The end of that downtime. A date alone means the end of that day.",
            "downend downuntil downtimeto downtimeend to end until unavailableto",
        ),
        Column(
            "set_up_for",
            "name",
            "The family that a machine is set up for at the start.",
            "setupfamily currentfamily currentsetup initialfamily initialsetup lastfamily",
        ),
    ),
)
SHIFTS = SideTable(
    name="shifts",
    help="Working hours, holidays and overtime.",
    example="Mon-Fri from 06:00 to 14:00; 2027-03-03 without times is a holiday.",
    sheets="shift calendar shiftcalendar shiftplan shiftpattern workinghours workingtime "
    "workingtimes workhours openinghours",
    columns=(
        _MACHINE,
        Column(
            "days",
            "days",
            "Such as Mon-Fri, Sat, 2027-03-03, or 2027-08-02 to 2027-08-13.",
            "day weekday weekdays dayofweek daysofweek workdays workingdays date dates daydate "
            "dayordate when",
            needed=True,
        ),
        Column(
            "from",
            "hour",
            "Such as 06:00. Both times empty means closed.",
            "start starts begin begins open opens opening shiftstart shiftbegin timein clockin",
            field="start",
            needed=True,
        ),
        Column(
            "to",
            "hour",
            "At or before From means on the next day.",
            "end ends until till finish stop close closes closing shiftend timeout clockout",
            field="end",
            needed=True,
        ),
    ),
)
CHANGEOVERS = SideTable(
    name="changeovers",
    help="The time that a machine needs between two families of parts.",
    example="From Steel to Aluminium takes 45; with both empty, any other change takes 20.",
    sheets="changeover changeovertimes changeovermatrix setupmatrix",
    columns=(
        _MACHINE,
        Column(
            "from",
            "name",
            "The family before. Empty means any.",
            "fromfamily familyfrom frompart fromproduct fromitem fromjob fromorder fromsetup "
            "previous previousfamily "
            "prev before predecessor source old current",
            field="from_family",
            refers_to="family",
        ),
        Column(
            "to",
            "name",
            "The family after. Empty means any.",
            "tofamily familyto topart toproduct toitem tojob toorder tosetup "
            "next nextfamily after successor "
            "target new",
            field="to_family",
            refers_to="family",
        ),
        Column(
            "time",
            "time",
            "How long the change takes.",
            "changeover changeoverduration setup setupduration duration",
            needed=True,
        ),
    ),
)
MOVES = SideTable(
    name="moves",
    help="The time that a part or a tool needs from one machine to another.",
    example="A part takes 12 between M1 and M2; with both empty, a tool takes 10 anywhere.",
    sheets="move movetimes movematrix transport transports transporttimes travel traveltimes "
    "transfers transfertimes",
    columns=(
        Column(
            "what",
            "choice",
            "What is carried. Empty means a part.",
            "type kind item object cargo movetype partortool parttool",
            choices=get_args(Cargo),
        ),
        Column(
            "from",
            "name",
            "A machine. Both empty means any two.",
            "frommachine machinefrom fromresource fromstation fromworkcenter fromworkcentre "
            "origin source",
            field="from_machine",
            refers_to="machine",
        ),
        Column(
            "to",
            "name",
            "A machine. The time holds for the way back too, unless that has a row.",
            "tomachine machineto toresource tostation toworkcenter toworkcentre destination target",
            field="to_machine",
            refers_to="machine",
        ),
        Column(
            "time",
            "time",
            "How long the move takes.",
            "move transport travel transfer transit duration",
            needed=True,
        ),
    ),
)

SIDE_TABLES = {table.name: table for table in (ORDERS, AVAILABILITY, SHIFTS, CHANGEOVERS, MOVES)}
