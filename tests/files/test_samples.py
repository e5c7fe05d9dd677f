import re
from pathlib import Path

import pytest

import sample_jobsets
from sample_jobsets import SAMPLES
from scheduler import check, read_jobset, read_schedule
from scheduler.files import SIDE_TABLES, schedule_csv

SIZES = [13, 15, 16, 19, 13, 18, 19, 20, 17, 21, 60, 300, 13]


@pytest.mark.parametrize(("sample", "size"), list(zip(SAMPLES[:-1], SIZES, strict=True)))
def test_each_sample_reads_without_a_notice(sample, size):
    jobset = read_jobset(sample.path)
    assert len(jobset.operations) == size
    assert jobset.notices == ()


def test_every_file_is_offered():
    folder = Path(sample_jobsets.__file__).parent
    assert {*folder.glob("*.csv"), *folder.glob("*.xlsx")} == {sample.path for sample in SAMPLES}


def test_the_workbook_uses_every_rule():
    jobset = read_jobset(SAMPLES[12].path)
    rules = jobset.availability
    assert {rule.kind for rule in rules if rule.ready} == {"job", "machine", "tool"}
    assert {rule.kind for rule in rules if rule.downtime} == {"machine", "tool"}
    assert any(rule.copies > 1 for rule in rules)
    assert any(len(operation.tools) > 1 for operation in jobset.operations)


def test_the_machine_shop_has_every_table():
    jobset = read_jobset(SAMPLES[-1].path)
    assert jobset.summary() == "23 jobs, 99 operations, 8 machines, 5 tools"
    assert all(table.rows(jobset) for table in SIDE_TABLES.values())
    assert jobset.is_by_part
    assert any(order.after for order in jobset.orders)
    assert any(operation.wait for operation in jobset.operations)
    assert [notice[:10] for notice in jobset.notices] == ["The set-up"]


def test_the_examples_in_the_docs_are_read(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    paths = []
    for number, example in enumerate(re.findall(r"```(?:csv|text)\n(.*?)```", page, re.DOTALL)):
        paths.append(tmp_path / f"{number}.txt")
        paths[-1].write_text(example)
    *jobsets, schedule = paths
    availability = tmp_path / "availability.csv"
    availability.write_text("type,name,copies\ntool,T2,2\n")
    rows, matrix, columns, across, notation, flexible, pairs, taillard = map(read_jobset, jobsets)
    assert rows == matrix == columns
    assert notation.operations[0] == rows.operations[0]
    assert [step.alternates for step in across.operations] == [(("M1", 6),), (("M2", 12),)]
    assert len(flexible.operations) == 3
    assert pairs == taillard
    jobset = read_jobset(jobsets[0], availability=availability)
    assert check(jobset, read_schedule(schedule, jobset)) == []
    assert schedule_csv(read_schedule(schedule, jobset)).decode("utf-8-sig").split() == (
        schedule.read_text().split()
    )
