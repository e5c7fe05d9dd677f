"""A random job set, in any shape and spelling, reads back the same or with a named doubt."""

import csv
import io
from dataclasses import dataclass
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduler import InputError
from tests.files.jobset.test_properties import seeded
from tests.files.makers import load, xlsx

HEADERS = {
    "job": ["Job", "Order no", "Work order", "Lot", "Job ID", "Customer order"],
    "op": ["Operation", "Op no", "Step", "Routing step", "Sequence"],
    "machine": ["Machine", "Work centre", "Resource", "Usable machines", "Assigned equipment"],
    "time": ["Time", "Duration", "Processing time", "Expected duration", "Run time (min)"],
    "step": ["Op", "Step", "Operation", "Stage"],
}
MACHINES = [
    ["M1", "M2", "M3", "M4"],
    ["Saw", "Lathe", "Mill", "Drill"],
    ["Big press", "Small press", "Paint line", "Oven"],
    ["CNC-01", "CNC-02", "VMC-7", "Deburr"],
]
JOBS = ["J{}", "WO-10{}", "Order {}", "00{}"]
STYLES = [str, str.lower, str.upper, str.title, lambda text: text.replace(" ", "_")]


@dataclass
class Writer:
    """`jobs` has each job's steps, and each step its machines' times."""

    random: Random
    jobs: dict[str, list[dict[str, float]]]
    machines: list[str]

    def __post_init__(self):
        style = self.random.choice(STYLES)
        self.words = {field: style(self.random.choice(each)) for field, each in HEADERS.items()}
        self.number = self.random.choice(["{}", "{}0", "Op {}", "{}.0"]).format
        self.most = max(map(len, self.jobs.values()))

    def header(self, *fields):
        return [self.words[field] for field in fields]

    def steps(self):
        for job, route in self.jobs.items():
            for number, step in enumerate(route, start=1):
                yield job, self.number(number), step

    def across(self, part):
        """For each job, its steps' machines (0), times (1) or both (None)."""
        for job, route in self.jobs.items():
            pairs = [next(iter(step.items())) for step in route]
            pairs += [("", "")] * (self.most - len(route))
            yield [job, *(c for pair in pairs for c in (pair if part is None else [pair[part]]))]

    def step_names(self):
        return [f"{self.words['step']} {number + 1}" for number in range(self.most)]


def in_rows(w):
    rows = [[job, op, *pair] for job, op, step in w.steps() for pair in step.items()]
    return [w.header("job", "op", "machine", "time"), *rows], {}


def in_a_matrix(w):
    gap = w.random.choice(["", "-", "x", "0"])
    rows = [[job, op, *(step.get(m, gap) for m in w.machines)] for job, op, step in w.steps()]
    return [w.header("job", "op") + w.machines, *rows], {"zeros": "cannot"}


def with_joined_ids(w):
    mark = w.random.choice(["_O", "-Op", "/", "."])
    rows = [
        [f"{job}{mark}{number}", *pair]
        for job, route in w.jobs.items()
        for number, step in enumerate(route, start=1)
        for pair in step.items()
    ]
    return [w.header("op", "machine", "time"), *rows], {}


def with_alternates_in_columns(w):
    pairs = [f"{w.words[field]} {n}" for n in (1, 2, 3) for field in ("machine", "time")]
    rows = [[job, op, *(c for pair in step.items() for c in pair)] for job, op, step in w.steps()]
    return [w.header("job", "op") + pairs, *rows], {}


def with_lists(w):
    mark, form = w.random.choice([";", ", ", "|", " / "]), w.random.choice(["{}", "[{}]"]).format
    rows = [
        [job, op, form(mark.join(step)), form(mark.join(map(str, step.values())))]
        for job, op, step in w.steps()
    ]
    return [w.header("job", "op", "machine", "time"), *rows], {"lists": "alternates"}


def with_pairs_in_a_cell(w):
    mark, form = w.random.choice(["; ", ", "]), w.random.choice(["{}:{}", "{} ({})", "{}={}"])
    rows = [
        [job, op, mark.join(map(form.format, step, step.values()))] for job, op, step in w.steps()
    ]
    return [w.header("job", "op", "machine"), *rows], {}


def with_shared_numbers(w):
    rows = [
        [job, (index + 2) // 2, f"Work {'abcd'[index]}", *pair]
        for job, route in w.jobs.items()
        for index, step in enumerate(route)
        for pair in step.items()
    ]
    return [[w.words["job"], "Seq", "Operation", *w.header("machine", "time")], *rows], {}


def with_bare_pairs(w):
    pairs = [f"{w.words[field]} {n + 1}" for n in range(w.most) for field in ("machine", "time")]
    return [w.header("job") + pairs, *w.across(None)], {"across": "steps"}


def with_named_pairs(w):
    pairs = [f"{step} {w.words[field]}" for step in w.step_names() for field in ("machine", "time")]
    return [w.header("job") + pairs, *w.across(None)], {}


def with_two_header_rows(w):
    upper = ["", *(cell for step in w.step_names() for cell in (step, ""))]
    return [upper, w.header("job") + w.header("machine", "time") * w.most, *w.across(None)], {}


def in_two_blocks(w):
    header = w.header("job") + w.step_names()
    blocks = [[w.header("machine"), header, *w.across(0)], [w.header("time"), header, *w.across(1)]]
    w.random.shuffle(blocks)
    return [*blocks[0], [], *blocks[1]], {}


def as_a_flow_line(w):
    for job, route in w.jobs.items():
        times = [time for step in route for time in step.values()]
        w.jobs[job] = [{machine: time} for machine, time in zip(w.machines, times, strict=False)]
    rows = [
        [job, *(time for step in route for time in step.values())] for job, route in w.jobs.items()
    ]
    return [w.header("job") + w.machines, *rows], {"across": "steps"}


def as_a_turned_flow_line(w):
    rows, answers = as_a_flow_line(w)
    rows = [row + [""] * (len(rows[0]) - len(row)) for row in rows]
    w.jobs = {f"Job {number}": route for number, route in enumerate(w.jobs.values(), start=1)}
    return [[w.words["machine"], *w.jobs], *list(zip(*rows, strict=True))[1:]], answers


FLEXIBLE = [
    *(in_rows, in_a_matrix, with_joined_ids, with_alternates_in_columns),
    *(with_lists, with_pairs_in_a_cell, with_shared_numbers),
]
FIXED = [
    *(with_bare_pairs, with_named_pairs, with_two_header_rows, in_two_blocks),
    *(as_a_flow_line, as_a_turned_flow_line),
]


def random_writer(random, most_alternates):
    machines, name = random.choice(MACHINES), random.choice(JOBS).format
    jobs = {
        name(job): [
            {
                machine: random.choice([random.randint(1, 90), random.randint(1, 90) + 0.5])
                for machine in random.sample(machines, random.randint(1, most_alternates))
            }
            for _ in range(random.randint(2, 4))
        ]
        for job in range(1, random.randint(3, 5))
    }
    return Writer(random, jobs, machines)


def as_csv(rows, random):
    text, width = io.StringIO(), max(map(len, rows))
    quoting = random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=random.choice(",;\t"), quoting=quoting)
    title = [["Week 9"], []] * random.randint(0, 1)
    writer.writerows([*row, *[""] * (width - len(row))] for row in title + rows)
    return text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16"]))


def work_of(jobset):
    return {job: [dict(op.alternates) for op in route] for job, route in jobset.routes.items()}


@pytest.mark.parametrize("shape", FLEXIBLE + FIXED)
@seeded(25)
@given(seed=st.integers(0, 2**32))
def test_never_another_job_set_unremarked(shape, seed):
    random = Random(seed)
    writer = random_writer(random, 3 if shape in FLEXIBLE else 1)
    rows, answers = shape(writer)
    data = as_csv(rows, random) if random.random() < 0.8 else xlsx({"Week 9": rows})
    try:
        jobset = load(data)
        named = "" if work_of(jobset) == writer.jobs else " ".join(jobset.doubts) or "nothing"
    except InputError as doubt:
        named = str(doubt)
    assert not named or any(f"--{option} {word}" in named for option, word in answers.items())
    assert work_of(load(data, **answers)) == writer.jobs
