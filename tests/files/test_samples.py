from pathlib import Path

import pytest

import sample_jobsets
from sample_jobsets import SAMPLES
from scheduler import read_jobset

SIZES = [13, 15, 16, 19, 13, 18, 19, 20, 17, 21, 60, 300, 13]


@pytest.mark.parametrize(("sample", "size"), list(zip(SAMPLES, SIZES, strict=True)))
def test_each_sample_reads_without_a_notice(sample, size):
    jobset = read_jobset(sample.path)
    assert len(jobset.operations) == size
    assert jobset.notices == ()


def test_every_file_is_offered():
    folder = Path(sample_jobsets.__file__).parent
    assert {*folder.glob("*.csv"), *folder.glob("*.xlsx")} == {sample.path for sample in SAMPLES}


def test_the_workbook_uses_every_rule():
    jobset = read_jobset(SAMPLES[-1].path)
    rules = jobset.availability
    assert {rule.kind for rule in rules if rule.ready} == {"job", "machine", "tool"}
    assert {rule.kind for rule in rules if rule.downtime} == {"machine", "tool"}
    assert any(rule.copies > 1 for rule in rules)
    assert any(len(operation.tools) > 1 for operation in jobset.operations)
