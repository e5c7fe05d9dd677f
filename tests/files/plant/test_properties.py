"""Tables of odd cells are read or refused, and the editor agrees with the file."""

from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler import InputError
from scheduler.files import FORMS, SIDE_TABLES, Recipe, TableRecipe, jobset_from_tables, table_csv
from scheduler.files.plant.joining import joined
from scheduler.files.plant.proposal import Proposal
from scheduler.files.plant.sources import applied
from scheduler.files.tables.editable import editable
from tests.files.makers import CLEAN
from tests.plants import START

ODD = ["", "-", "x", "0", "Total", "#N/A", "1e999", "9999-12-31", "0001-01-01", "=1", "J1+"]
USUAL = {
    "name": ["J1", "j2", "M1", "M2", "T1", "M1, M2", "all"],
    "names": ["J1", "J2", "J1+J2"],
    "choice": ["job", "Machine", "tool", "part"],
    "number": ["2", "2,5", "1.200", "3,000", "High"],
    "time": ["5", "0,5", "1.200", "2 h", "1:30", "-5"],
    "moment": ["5", "1:30", "2 h", "2027-03-15", "15.3.27 00:00", "04/03/2027", "3 Mar", "46461"],
    "end": ["500", "-5", "2027-03-16", "16.3.27 24:00", "3/17/2027 00:00", "20270318", "46465.5"],
    "days": ["Mon-Fri", "Sat", "15.3.2027", "3 Mar - 5 Mar", "2027-03-03 to 9999-12-31"],
    "hour": ["6", "2 pm", "24:00", "closed"],
}


@st.composite
def tables(draw):
    table = draw(st.sampled_from(list(SIDE_TABLES.values())))
    cells = [
        st.sampled_from(USUAL[column.kind] * 6 + ODD + [""] * 30 * (not column.needed))
        for column in table.columns
    ]
    return table.name, [table.header, *draw(st.lists(st.tuples(*cells).map(list), max_size=2))]


def outcome(read):
    try:
        return read()
    except InputError:
        return None


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(tables(), st.sampled_from([None, START]), st.sampled_from([None, "hours"]))
def test_the_editor_reads_what_the_file_says(drawn, start, unit):
    name, table = drawn
    proposal = Proposal(Recipe({"jobset": TableRecipe(units={"time": unit} if unit else {})}))
    proposal.add_file(FORMS[name], table_csv(table))
    proposal.add_jobset(CLEAN.encode(), "jobs")
    sources = applied(proposal, start)
    typed = {name: editable(sources.tables[0])}
    from_editor = outcome(
        lambda: jobset_from_tables(sources.draft.matrix(), typed, start=start, unit=unit)
    )
    assert from_editor == outcome(lambda: joined(sources, mendable=True))
