"""No sequence of what two tabs can do loses an edit, or compares the wrong runs.

The oracle keeps a few facts about the workspace in a dictionary, and the tables are read back to
such a dictionary after every step. It shares no code with the workspace.
"""

import tempfile
import threading
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from dashboard.running import follow_up, work
from dashboard.running.queue import Runner
from dashboard.server import FIRST_SAMPLE, Server
from dashboard.views.inputs import own_shop
from dashboard.views.inputs.uploads import loading
from dashboard.views.page import Page
from dashboard.workspace.store import Store
from scheduler import Move, Settings, solve
from scheduler.analysis import studies
from scheduler.files import jobset_workbook, load_jobset
from tests.dashboard.planning import PATIENCE, finish_all, with_cell

VALVES = "Valve cell with downtime (invented)"  # it has a shop, and no tool T1
SET_UP, MARK, FILES_MOVE = 7, 1000, 77
SHOP = "move", "copies"


def export(*jobs):
    rows = (f"{job},{step},T1,M{step},{SET_UP},5\n" for job in jobs for step in (1, 2))
    return f"Job,Op,Tool,Machine,Set-up,Time\n{''.join(rows)}".encode()


def workbook():
    jobset = load_jobset(b"job,operation,tool,machine,time\nJ1,1,T1,M1,3\nJ1,2,T1,M2,3\n", "a.csv")
    return jobset_workbook(replace(jobset, moves=(Move("part", "", "", FILES_MOVE),)))


# The name, the bytes, the jobs, and the shop that it brings. Two share a name, one a sample's.
FILES = [
    ("export.csv", export("J1", "J2"), ("J1", "J2"), {}),
    ("export.csv", export("J2", "J3"), ("J2", "J3"), {}),
    (FIRST_SAMPLE, workbook(), ("J1",), {"move": FILES_MOVE}),
]

tabs, answers = st.sampled_from("ab"), st.sampled_from(["keep", "replace", "cancel"])
typed = st.sampled_from(["time", "weight", "time, unaware", "move", "copies"])
edits = st.lists(st.tuples(tabs, typed, st.integers(0, 1)), min_size=1, max_size=4)


@dataclass
class Step:
    tab: str
    before: dict
    after: dict
    kind: str  # a cell, another reading, or a load
    at: int
    undone: bool = False


def only(facts, *kinds):
    return {key: value for key, value in facts.items() if key[0] in kinds or key in kinds}


def in_effect(facts):
    """What a run's job set has of them."""
    kinds = "time", "weight", "move", "setup", *(() if facts["source"] == VALVES else ["copies"])
    return only(facts, *kinds)


class Planners(RuleBasedStateMachine):
    gate = threading.Semaphore(0)

    def __init__(self):
        super().__init__()
        self.folder, self.numbers = tempfile.TemporaryDirectory(), count(2)
        self.server = Server(Store(Path(self.folder.name) / "store"), Runner())
        self.desk = self.server.new()
        self.desk.set(paced=False)
        self.pages = {tab: Page(self.desk, settled=True) for tab in "ab"}
        self.facts = {"source": FIRST_SAMPLE}
        self.steps, self.history, self.seen = [], [], {}
        self.runs, self.running = {}, None

    def teardown(self):
        if self.running:
            self.end_run()
        self.server.store.close()
        self.folder.cleanup()

    def act(self, tab, action):
        """As a button does. Returns what was refused."""
        page = self.pages[tab]
        with page.trying("test"):
            action()
        return page.problems

    def expect(self, tab, facts, kind="load"):
        facts = {key: value for key, value in facts.items() if value is not None}
        self.steps = [step for step in self.steps if not (step.tab == tab and step.undone)]
        self.record(tab, facts, kind)

    def record(self, tab, facts, kind, undone=False):
        self.history.append((tab, kind))
        self.steps.append(Step(tab, self.facts, facts, kind, len(self.history), undone))
        self.facts = facts
        if kind != "cell":
            self.seen.clear()

    def edit(self, tab, name, rows, fact, value):
        """Types into the row that begins as `rows` does, or adds it."""
        start, column = rows
        table = self.desk.state[name]
        found = [at for at, row in enumerate(table) if row[: len(start)] == start]
        whole = table if found else [*table, start + [""] * (len(table[0]) - len(start))]
        after = with_cell(whole, (found or [len(table)])[0], table[0].index(column), str(value))
        if after != table:
            assert not self.act(tab, partial(self.desk.edit, name, table, after))
            self.expect(tab, self.facts | {fact: value}, "cell")

    def type_a_time(self, tab, row, is_behind):
        desk, mark = self.desk, next(self.numbers)
        seen = self.seen.get(tab, desk.state.matrix) if is_behind else desk.state.matrix
        column = seen[0].index(desk.jobset().operations[row].alternates[0].machine)
        unseen = desk.state.matrix[row + 1][column]
        after = self.seen[tab] = with_cell(seen, row + 1, column, str(mark * MARK))
        assert not self.act(tab, partial(desk.edit, "matrix", seen, after))
        if unseen != seen[row + 1][column] and self.history[-1][0] != tab and int(unseen) >= MARK:
            assert unseen in [clash.other[row + 1][column] for clash in desk.state.conflicts]
        self.expect(tab, self.facts | {("time", row): mark}, "cell")

    @rule(edits=edits)
    def type_in(self, edits):
        for tab, what, which in edits:
            job = f"J{which + 1}"
            if what in ("time", "time, unaware"):
                self.type_a_time(tab, which, is_behind=what != "time")
            elif what == "move":
                self.edit(tab, "moves", (["part"], "time"), what, next(self.numbers))
            elif what == "copies":
                self.edit(tab, "availability", (["tool", "T1"], what), what, 2 + which)
            elif job in self.desk.jobset().jobs:
                self.edit(tab, "orders", ([job], what), (what, job), next(self.numbers))
            self.check()

    @rule(edits=edits, presses=st.lists(st.tuples(tabs, st.booleans()), min_size=2, max_size=6))
    def type_then_undo_and_redo(self, edits, presses):
        self.type_in(edits)
        for tab, redo in presses:
            self.turn_back(tab, redo)
            self.check()

    @rule(tab=tabs, steps=st.integers(1, 3), again=st.integers(0, 2))
    def go_back_and_forth(self, tab, steps, again):
        for redo in [False] * steps + [True] * again:
            self.turn_back(tab, redo)
            self.check()

    def turn_back(self, tab, redo):
        page, was = self.pages[tab], self.desk.state
        own = [step for step in self.steps if (step.tab, step.undone) == (tab, redo)]
        assert (page.desk.can_redo if redo else page.desk.can_undo)(page.tab) == bool(own)
        refused = self.act(tab, self.desk.redo if redo else self.desk.undo)
        if refused or not own:
            assert self.desk.state == was
        if not own:
            return
        step, now = own[-1], self.facts
        changed = {k for k in step.before | step.after if step.before.get(k) != step.after.get(k)}
        typed_over = [
            key
            for key in changed - {"shown", "answered"}
            if now.get(key) not in (step.before.get(key), step.after.get(key))
        ]
        if typed_over or now["source"] != step.after["source"]:
            assert refused
        elif refused:  # only where a whole table was replaced, with the other tab involved
            others = [kind for who, kind in self.history[step.at :] if who != tab]
            assert others
            assert {step.kind, *others} != {"cell"}
        else:
            if "source" in changed:
                assert only(now, "time", "weight") == only(step.after, "time", "weight")
            back = {key: step.before.get(key) for key in changed}
            if step.kind == "load":
                back["shown"] = step.before.get("shown")
            self.steps.remove(step)
            facts = {key: value for key, value in (now | back).items() if value is not None}
            self.record(tab, facts, step.kind, undone=not redo)

    def load(self, tab, action, facts, replaced, answer):
        """`facts` are the new job set's, and `replaced` names the planner's own that it lacks."""
        page, was = self.pages[tab], self.desk.state
        assert not self.act(tab, action)
        assert (own_shop.QUESTION in page.memory) == bool(replaced)
        if replaced:
            assert self.desk.state == was
            if answer == "cancel":
                del page.memory[own_shop.QUESTION]
                return
            assert not self.act(tab, partial(own_shop.answer, page, answer == "keep"))
        kept = [kind for kind in SHOP if answer == "keep" or kind not in replaced]
        facts = facts | only(self.facts, "answered", *kept)
        if self.desk.state != was:
            self.expect(tab, facts)
        else:
            assert facts == self.facts

    def replaced_by(self, facts):
        own = in_effect(only(self.facts, *SHOP) | only(facts, "source"))
        return [kind for kind in own if own[kind] != facts.get(kind)]

    @rule(
        tab=tabs, title=st.sampled_from([FIRST_SAMPLE, "Paper job set 1", VALVES]), answer=answers
    )
    def choose_a_sample(self, tab, title, answer):
        facts, choose = {"source": title}, partial(loading.load_sample, self.pages[tab], title)
        self.load(tab, choose, facts, self.replaced_by(facts), answer)

    @rule(tab=tabs, file=st.integers(0, len(FILES) - 1), answer=answers)
    def upload(self, tab, file, answer):
        name, data, jobs, shop = FILES[file]
        facts = {"source": next(self.numbers), **shop}
        facts |= {key: n for key, n in only(self.facts, "weight").items() if key[1] in jobs}
        if not shop and "answered" not in self.facts:
            facts["setup"] = SET_UP
        upload = partial(loading.load, self.pages[tab], "jobset", name, data)
        self.load(tab, upload, facts, [k for k in self.replaced_by(facts) if k in shop], answer)

    @rule(tab=tabs, edits=edits)
    def upload_type_and_leave_out_the_set_up(self, tab, edits):
        page = self.pages[tab]
        self.upload(tab, 0, "keep")
        self.type_in(edits)
        if "setup" in self.facts:
            loading.map_again(page, "jobset")
            upload = loading.waiting(page)
            again = upload.read_with(upload.plant.recipe.with_meaning("jobset", "Set-up", "ignore"))
            assert not self.act(tab, partial(loading.confirm, page, again))
            self.expect(tab, self.facts | {"setup": None, "answered": True}, "reading")

    @initialize(file=st.integers(0, len(FILES) - 1), edits=edits)
    def begin_with_a_run(self, file, edits):
        self.upload("a", file, "keep")
        self.type_in(edits)
        self.start_run("a", ends=True)

    @precondition(lambda self: not self.running)
    @rule(tab=tabs, ends=st.booleans())
    def start_run(self, tab, ends):
        seed = next(self.numbers)
        self.desk.set(settings=Settings(method="sos", population=3, generations=1, seed=seed))
        assert not self.act(tab, partial(work.start_run, self.desk))
        self.running = seed, self.facts
        if ends:
            self.end_run()

    @precondition(lambda self: self.running)
    @rule()
    def end_run(self):
        self.gate.release()
        finish_all(self.desk)
        (seed, facts), self.running = self.running, None
        number = self.desk.runs()[0].number
        assert self.desk.run(number).result.seed == seed
        self.runs[number] = seed, facts
        if facts["source"] == self.facts["source"]:
            self.facts = self.facts | {"shown": number}

    @precondition(lambda self: self.runs)
    @rule(tab=tabs, which=st.integers(0, 5), answer=answers)
    def restore(self, tab, which, answer):
        number = list(self.runs)[which % len(self.runs)]
        _, facts = self.runs[number]
        facts = in_effect(facts) | {"source": facts["source"], "shown": number}
        restore = partial(self.desk.restore, number)
        ask = partial(own_shop.asking_first, self.pages[tab], "The run", restore)
        self.load(tab, ask, facts, self.replaced_by(facts), answer)

    @precondition(lambda self: self.runs)
    @rule(which=st.integers(0, 5))
    def delete_a_run(self, which):
        number = list(self.runs)[which % len(self.runs)]
        self.desk.delete(number)
        del self.runs[number]

    @rule(tab=tabs, restart=st.booleans())
    def reopen(self, tab, restart):
        if restart and not self.running:
            self.restart()
        self.pages[tab] = Page(self.desk, settled=True)
        self.desk.inherit_steps(self.pages[tab].tab, [page.tab for page in self.pages.values()])

    def restart(self):
        was = self.desk.state
        self.server.store.close()
        self.server = Server(Store(Path(self.folder.name) / "store"), Runner())
        self.desk = self.server.find(self.desk.id)
        assert (self.desk.state, self.desk.store.problem) == (was, None)
        self.pages = {tab: Page(self.desk, settled=True) for tab in "ab"}
        self.desk.inherit_steps(self.pages["a"].tab, ())
        for step in self.steps:  # the first tab to open has them now
            step.tab = "a"
        self.history = [("earlier", kind) for _, kind in self.history]

    @invariant()
    def check(self):
        self.the_tables_hold_every_edit_and_no_other()
        self.results_belong_to_their_tables_and_their_pair()

    def the_tables_hold_every_edit_and_no_other(self):
        state, jobset = self.desk.state, self.desk.jobset()
        times = [operation.alternates[0].time for operation in jobset.operations]
        found = {("time", row): time // MARK for row, time in enumerate(times) if time >= MARK}
        found |= {("weight", o.job): o.weight for o in jobset.orders if o.weight != 1}
        found |= {"move": jobset.moves[0].time} if jobset.moves else {}
        copies = [row for row in state["availability"][1:] if row[1] == "T1"]
        found |= {"copies": int(copies[0][2])} if copies else {}
        found |= {"setup": SET_UP} if state.title == "export.csv" and times[-1] > 5 else {}
        found |= {"answered": True} if state.recipes else {}
        assert found == only(self.facts, "time", "weight", "setup", "answered", *SHOP)
        has_samples_shop = len(state["availability"]) - 1 > len(copies)
        assert has_samples_shop == (self.facts["source"] == VALVES)

    def results_belong_to_their_tables_and_their_pair(self):
        desk, shown = self.desk, self.desk.shown()
        number = self.facts.get("shown")
        assert (shown and shown.number) == (number if number in self.runs else None)
        if shown:
            facts = self.runs[number][1]
            assert facts["source"] == self.facts["source"]
            assert desk.is_current(shown) == (in_effect(facts) == in_effect(self.facts))
        for number, (seed, facts) in self.runs.items():
            run, before = desk.run(number), self.runs.get(facts.get("shown"))
            assert desk.is_own(run) == (facts["source"] == self.facts["source"])
            credit = desk.credit(run)
            assert (credit and credit.label) == (before and f"{before[0]} to {seed}")


@pytest.fixture
def runs_that_wait_and_credits_that_name_their_pair(monkeypatch):
    def solve_when_told(*arguments, **options):
        assert Planners.gate.acquire(timeout=PATIENCE)
        return solve(*arguments, **options)

    def credit(before, after):
        label = f"{before.result.seed} to {after.result.seed}"
        return studies.Credit(
            measure="makespan", difference=0, evidence="none", label=label, sentence=""
        )

    monkeypatch.setattr(work, "solve", solve_when_told)
    monkeypatch.setattr(follow_up, "prove", lambda result, *_, **__: result)
    monkeypatch.setattr(follow_up, "HEAD_START_PER_OPERATION", 0)
    monkeypatch.setattr(studies, "credit_at_once", credit)


@pytest.mark.usefixtures("runs_that_wait_and_credits_that_name_their_pair")
def test_no_sequence_loses_an_edit_or_compares_the_wrong_runs():
    chosen = settings(
        max_examples=50,
        stateful_step_count=25,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Planners, settings=chosen)
