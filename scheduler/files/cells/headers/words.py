"""The words that headers are made of, in lower case and without accents."""


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Names without their spaces. Within a field, an earlier group wins over a later one.
_NAMES = {
    "job": (
        "job",
        "order workorder productionorder prodorder prodnorder shoporder manufacturingorder "
        "mfgorder joborder worksorder processorder plannedorder wo mo",
        "lot batch",
        "part item product workpiece article component material sku partno pn",
    ),
    "operation": (
        "operation op oper opn ops opr operationactivity opact joboperation",
        "step seq sequence routingstep routestep processstep workstep operationstep opstep "
        "operationsequence operationseq opseq opsequence operseq oprseq routingsequence "
        "operationorder oporder",
        "task activity stage process",
    ),
    "tool": ("tool tooling tl cutter cuttingtool tooltype",),
    "machine": (
        "machine mc mach machinetool",
        "resource equipment workstation station asset",
        "workcenter workcentre workctr wrkctr workcntr wc workplace machinecenter machinecentre",
    ),
    "time": (
        "time duration dur processingtime processtime proctime runtime run cycletime cycle "
        "machiningtime machinetime operationtime optime operatingtime standardtime stdtime "
        "processing processingduration operationduration opduration runduration worktime "
        "productiontime tasktime taskduration steptime jobtime runningtime pt ptime cuttingtime "
        "unittime piecetime durationtime standardruntime stdruntime machineruntime",
    ),
    "unit": ("unit uom timeunit unitofmeasure un durationunit runtimeunit",),
}
FIELD_OF = {
    name: (field, rank)
    for field, groups in _NAMES.items()
    for rank, names in enumerate(groups)
    for name in names.split()
}
IDS = _set("id no nr num number nbr code ref key index idx n ids nos numbers codes")
DESCRIPTIONS = _set("description desc descr text")
FILLERS = _set(
    "of the required req needed used planned estimated est assigned short taken eligible"
)
# These stand around a noun, and do not change what it names.
LABELS = IDS | FILLERS | {"name"}
TRAILING = _set("list set options choices allowed available each type group pool names")
PIECE = _set("piece pieces pc pcs pce part parts unit units item items ea each")
PRIMARY = _set("primary preferred main default prim")
ALTERNATE = _set("alt alternate alternative backup secondary other option")
ORDINALS = {"first": "1", "second": "2", "third": "3", "fourth": "4", "fifth": "5", "sixth": "6"}
LETTERS = {"a": "1", "b": "2", "c": "3", "d": "4", "e": "5"}
QUANTITY = _set("qty quantity quantities pieces pcs amount menge lotsize batchsize ordersize")
PREPARING = _set("preparation prep setting")
SETUP = PREPARING | _set("setup setups changeover rustzeit makeready")
# Any of these makes a header something other than a machine's name.
NEVER_MACHINE = _set(
    "due deadline priority prio remark remarks comment comments note notes date cost costs price "
    "total totals subtotal sum customer status weight release stock teardown"
)
# These do so only where the header has no word of another kind: `Start`, but not `Start cell`.
NOT_MACHINE_ALONE = _set(
    "start end finish ready min max minimum maximum average avg mean count rate size level lead "
    "queue wait waiting move transport labor labour operator operators worker workers revision "
    "rev version drawing plant site department dept week year month day shift scrap yield "
    "efficiency batch lot unnamed row line pos position label name type group family value "
    "demand volume length width height diameter fixture program rank delivery arrival per best "
    "fastest shortest time alternates alternatives machines overlap percent copy at units"
)
# Words for a field in other languages. They are not guessed at, but they are no machines either.
FOREIGN = _set(
    "maschine arbeitsplatz dauer zeit bearbeitungszeit werkzeug vorgang arbeitsgang maquina tiempo "
    "duracion herramienta operacion duree temps outil poste macchina tempo durata utensile "
    "operazione ferramenta duracao operacao maszyna czas tijd gereedschap maskin tid verktyg"
)

# A header that is not known as a whole is judged by its last noun.
NOUNS = {
    word: field
    for field, words in {
        "job": "job order lot batch wo part item product",
        "operation": "operation op step sequence seq task activity stage process position pos",
        "tool": "tool tooling cutter",
        "machine": "machine mc resource equipment workstation station workcenter workcentre "
        "center centre workplace asset line cell",
        "time": "time duration dur runtime cycletime ct takt",
    }.items()
    for word in words.split()
}
# In a table of operations these mean something else than in the orders, or are too vague.
NOT_OF_ORDERS = _set("units count required needed available route routing")
ROUTE = _set("route routing sequence order path flow")
COUNTS = _set("count qty quantity amount parallel identical")
NUMBER = _set("no nr num number nbr nb n")
MONEY = _set("cost costs price wage fee eur euro usd gbp dollar dollars value revenue")
CURRENCIES = frozenset("$€£¥")
OUTPUT = PIECE | _set("output throughput production produced speed qty quantity cycles run")
WITHOUT = _set("excl excluding without ex net")
WHOLE = _set("batch lot order job")
# A time with one of these is not how long the work takes.
NOT_WORK = _set(
    "lead queue start end finish due date ready release arrival delivery completion idle move "
    "transport travel transfer transit down downtime slack shift available availability stamp zone "
    "limit max maximum minimum earliest latest remaining flow life break overlap teardown count "
    "rate capacity created updated lateness delay buffer repair maintenance deviation variance sd"
)
# A machine, tool or job with one of these is not the operation's own.
NOT_OWN = _set("next previous prev last parent from to after before per by sort")
FAMILY = _set("family families group class")
WAIT = _set("wait waiting lag")
# Alone these may be machines, but beside a machine column they are waits.
RESTING = _set("cooling cool cooldown drying dry curing cure resting dwell")
# A header that ends in one of these, or in that and one of the next, only describes its row.
DESCRIPTIVE = DESCRIPTIONS | _set(
    "customer cust party client buyer supplier vendor drawing dwg memo note notes "
    "remark remarks comment comments "
    "instruction detail title planner owner author contact address city country region "
    "currency project po reference barcode serial url link document spec specification salesperson "
    "email mail phone telephone fax rep shipto billto soldto "
    "kunde bezeichnung beschreibung bemerkung zeichnung"
)
AFTER_NOUNS = IDS | _set("name names uuid guid account long short")
RECORDED = _set("created creation modified updated printed exported entered changed")
# A header with these bears on the work, even where its column is the same in every row.
OTHER_TIMES = {
    "": _set(
        "teardown tear down load loading unload unloading handling clamping fixturing cleaning "
        "cleanup"
    ),
    "wait": _set("move transport transportation transfer transit travel"),
    "time": _set("remaining rem left max maximum"),
}
BASE_QUANTITIES = _set(  # without their spaces
    "basequantity baseqty basisquantity basisqty cavities cavity cavitycount piecespercycle "
    "partspercycle pcspercycle unitspercycle qtypercycle quantitypercycle partspershot "
    "partsperfixture piecesperfixture"
)
CAPACITIES = _set("capacity capacities count available parallel servers copies")
FIXTURES = _set("fixture jig mould mold die")
STILL_OPEN = _set("remaining outstanding balance open left")
ENDS = _set("target completion finish end dispatch shipping")
MEASURED_IN = _set("uom um unit units measure")
SCALING = _set("efficiency oee yield passes lead overlap")
CONDITIONS = _set("break breaks lunch pause valid validity effective expires expiry efficiency")
# In a calendar: its marks, and the words that may stand around them.
WORKED = _set("work workday workdays working worked open active enabled available operating")
CLOSED = _set(
    "closed off holiday holidays break breaks lunch dinner meal tea coffee pause rest nonworking "
    "nonwork shutdown downtime unavailable maintenance vacation idle frei"
)
DENYING = _set("no non not")
AROUND_MARKS = _set(
    "is a day time period flag public bank plant morning afternoon night paid unpaid planned"
)
AROUND_SHEETS = AROUND_MARKS | _set(
    "list calendar schedule plan dates days windows working company factory shop site machine "
    "equipment scheduled preventive annual and"
)
HELD = _set("hold blocked suspended locked stopped")
UNSTARTED = _set("open released new planned")
FINISHED = _set(
    "complete completed done finished closed shipped delivered cancelled canceled deleted scrapped"
)
# A column that says whether a machine can do the work, and the marks for yes.
ABLE = _set("eligible eligibility allowed compatible compatibility feasible capable qualified can")
TICKS = _set("x y yes true 1 1.0 ✓ ✔ √")
# Numbers that describe a job or an operation.
ATTRIBUTES = _set(
    "limit urgency score temperature temp pressure speed feed depth thickness mass kg mm energy "
    "power capacity utilization utilisation age risk penalty profit revenue margin slack "
    "wafers layers holes defects tolerance hardness complexity difficulty importance factor "
    "ratio pct percentage probability rating grade class code flag area distance humidity "
    "rpm consumption lateness tardiness skill crew staff people pallets sheets boxes items parts"
)
MEASURES = _set("length width height diameter size weight volume")
MACHINE_KINDS = _set(
    "machine mc mach station line cell bench saw lathe mill drill grind grinder press cnc vmc hmc "
    "edm laser plasma waterjet punch brake bend bender shear cut cutter weld welder paint coat "
    "oven furnace kiln dry dryer wash washer clean polish deburr hone broach hob bore turn tap "
    "router planer sand sander assembly assemble pack packaging inspection inspect test tester qc "
    "load unload quality "
    "cmm robot mixer mix fill filler print printer bind fold sew extruder mould mold cast forge "
    "stamp heat plating blast finish solder smt etch litho cool cure form roll dye weave spin "
    "frase frasen drehen drehbank sage sagen bohren bohrer schleifen presse montage torno fresa "
    "fresadora sierra taladro tour fraiseuse scie perceuse tornio haas mazak dmg dmu okuma hermle"
)
