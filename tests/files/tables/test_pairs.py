"""Changeovers and moves, as rows and as matrices."""

import pytest

from scheduler import Changeover, Move
from tests.files.makers import notices, xlsx

FAMILIES = "job,operation,machine,time,family\nJ1,1,M1,6,Steel\nJ2,1,M1,7,Brass\nJ2,2,M2,7,Brass\n"
BOTH_WAYS = (Changeover("Steel", "Brass", 45), Changeover("Brass", "Steel", 30))


@pytest.mark.parametrize(
    "content",
    [
        "machine,from,to,time\n,Steel,Brass,45\n,Brass,Steel,30\n",
        "From family;To family;Changeover time\nSteel;Brass;45\nBrass;Steel;30,0\nPage 1 of 1\n",
        "Work center,Previous,Next,Setup (min)\n*,Steel,Brass,45\nall,Brass,Steel,0.5 h\n",
        "time,to,from\n45,Brass,Steel\n30,Steel,Brass\n```\n",
        ",Steel,Brass\nSteel,0.0,45\nBrass,30,-\n",
        "Line 4\n\nFrom \\ To,Steel,Brass,Total\nSteel,,45,45\nBrass,30,,30\nTotal,30,45\n",
        xlsx(
            {
                "Any": [
                    ["", "", "To"],
                    ["", "", "Steel", "Brass"],
                    ["From", "Steel", "", 45],
                    ["", "Brass", 30],
                ]
            }
        ),
    ],
)
def test_changeovers_as_they_come(read, content):
    assert read(FAMILIES, changeovers=content).changeovers == BOTH_WAYS


def test_the_corner_can_turn_a_matrix_round(read):
    jobset = read(FAMILIES, changeovers="to/from,Steel,Brass\nBrass,45,\nSteel,,30\n")
    assert jobset.changeovers == BOTH_WAYS


def test_a_matrix_for_each_machine_and_its_diagonal(read):
    jobset = read(FAMILIES, changeovers="machine,from,Steel,Brass\nM1,Steel,5,45\nM2,Steel,,9\n")
    assert jobset.changeovers == (
        Changeover("Steel", "Steel", 5, machine="M1"),
        Changeover("Steel", "Brass", 45, machine="M1"),
        Changeover("Steel", "Brass", 9, machine="M2"),
    )


def test_families_that_are_numbers(read):
    jobs = FAMILIES.replace("Steel", "1").replace("Brass", "2")
    jobset = read(jobs, changeovers=",1,2\n1,0,2\n2,1,0\n")
    assert jobset.changeovers == (Changeover("1", "2", 2), Changeover("2", "1", 1))


def test_a_time_alone_is_a_row(read):
    jobset = read(FAMILIES, changeovers="machine,from,to,time\n,,,20\nM1,,,15\n")
    assert jobset.changeovers == (Changeover("", "", 20), Changeover("", "", 15, machine="M1"))


def test_a_family_that_a_machine_is_set_up_for_counts_as_named(read):
    changeovers = "from,to,time\nTitanium,Steel,60\nSteal,Brass,5\n"
    rules = "type,name,set_up_for\nmachine,M1,Titanium\n"
    said = read(FAMILIES, changeovers=changeovers, availability=rules).notices
    (unused,) = (notice for notice in said if "not used" in notice)
    assert unused == (
        "Changeovers file: Line 3: the job set has no family 'Steal' (the nearest is 'Steel'), "
        "so the rows about it are not used."
    )


def test_a_second_time_for_a_pair_gets_a_notice(read):
    jobset = read(FAMILIES, changeovers="from,to,time\nSteel,Brass,45\nsteel,Brass,50\n")
    assert jobset.changeover_times.between("M1", "Steel", "Brass") == 45
    assert "Line 3 is not used: an earlier row" in notices(jobset)


def test_moves_as_rows_and_as_a_matrix(read):
    rows = read(moves="Type,From machine,To machine,Travel time\nPart,M1,M2,12\nTools,,,10\n")
    assert rows.moves == (Move("part", "M1", "M2", 12), Move("tool", "", "", 10))
    assert read(moves=",M1,M2\nM1,0,12\nM2,,0\n").moves == rows.moves[:1]
    assert read(moves="tool,M1,M2\nM1,,3\n").moves == (Move("tool", "M1", "M2", 3),)
    assert read(moves="from,to,time\nM1,M2,12\n").moves == rows.moves[:1]


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("changeovers", "from,to,time\nJ1,J2,\n", "Line 2, column C: the time is missing"),
        ("changeovers", "from,to,time\nJ1,J2,-5\n", "is negative"),
        ("changeovers", "frm,to,time\nJ1,J2,5\n", "whether 'frm' holds the from"),
        ("changeovers", ",J1,J2\nJ1,0,soon\n", "Line 2, column C: the time 'soon'"),
        ("changeovers", ",J1,J2\nJ1,,5\nJ1,,6\n", "'J1' has two rows"),
        ("changeovers", "a,b\nc,d\n", "recognised as the time"),
        ("moves", "what,from,to,time\npart,M1,,5\n", "Line 2, column C: one machine is missing"),
        ("moves", "what,from,to,time\npallet,M1,M2,5\n", "'pallet'. Use part or tool"),
    ],
)
def test_bad_rows_are_named(refused, table, text, words):
    message = refused(**{table: text})
    assert message.startswith(f"{table.capitalize()} file: ")
    assert words in message


def test_too_large_a_matrix_is_refused(refused):
    names = [f"M{number}" for number in range(320)]
    text = "\n".join(["," + ",".join(names), *(name + ",1" * len(names) for name in names)])
    assert "more than 100,000 rows" in refused(moves=text)
