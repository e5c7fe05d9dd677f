import pytest

from scheduler import InputError, read_jobset
from scheduler.files import MAX_FILE_BYTES
from tests.files.makers import HEADER, load, refusal


def rows(count, machines=1, tools=1):
    return HEADER + "".join(
        f"J{n // 10},{n % 10},T{n % tools},M{n % machines},5\n" for n in range(count)
    )


def test_the_largest_job_set_is_read():
    summary = load(rows(20_000, 200, 2_000)).summary()
    assert summary == "2,000 jobs, 20,000 operations, 200 machines, 2,000 tools"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: rows(20_001), "20,000 operations"),
        (lambda: rows(201, machines=201), "200 machines"),
        (lambda: rows(2_001, tools=2_001), "2,000 tools"),
        (lambda: bytes(MAX_FILE_BYTES + 1), "25 MB"),
        (lambda: HEADER + "x" * 500_001, "Line 2 has more than 500,000 characters"),
        (lambda: HEADER + "x," * 1_001, "Line 2 has more than 1,000 columns"),
        (lambda: HEADER + "\n" * 2_000_001, "2,000,000 lines"),
    ],
)
def test_past_a_limit(make, words):
    assert words in str(refusal(make()))


def test_reading_ends_at_the_limit():
    """The last line would be another refusal, if it were reached."""
    assert "20,000 operations" in str(refusal(rows(20_001) + "x" * 500_001))


def test_paths_that_cannot_be_read(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    for name, words in ("large.csv", "25 MB"), ("missing.csv", "Cannot read"), ("", "Cannot read"):
        with pytest.raises(InputError, match=words):
            read_jobset(tmp_path / name)


def test_a_large_file_is_counted_first_but_its_totals_are_not():
    padding = "x" * 100
    lines = [f"J{job},1,5,{padding}\nJ{job},Total,5,\n" for job in range(20_001)]
    header = "job,operation,M1,remarks\n"
    assert len(load(header + "".join(lines[:-1])).operations) == 20_000
    assert "20,000 operations" in str(refusal(header + "".join(lines)))


def test_steps_across_are_counted_before_the_rest_is_read():
    header = "job" + "".join(f",Op {n} machine,Op {n} time" for n in range(1, 11)) + "\n"
    lines = "".join(f"J{job}{',M1,5' * 10}\n" for job in range(2_001))
    assert "20,000 operations" in str(refusal(header + lines + "x" * 600_000))
