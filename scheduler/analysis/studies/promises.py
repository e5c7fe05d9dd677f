"""Can we promise it? When a new order can be done: without harm to the others, and going first.

Each answer begins as a schedule that is built to keep its promise. A search with other due dates
and weights may then find an earlier one, which is taken only if it keeps the promise too.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil
from threading import Event
from typing import NamedTuple

from scheduler.analysis.late_orders import LateOrders
from scheduler.analysis.studies.series import SECONDS_PER_TRIAL, OnProgress, Series, trial_settings
from scheduler.analysis.wording import length, listed, moment, unit_of
from scheduler.model.edits import rush_name, with_order
from scheduler.model.errors import InputError
from scheduler.model.jobset import JobSet
from scheduler.model.limits import MAX_TIME, MAX_WEIGHT
from scheduler.model.names import counted, name_key
from scheduler.model.orders import Order
from scheduler.model.schedule import JobOutcome, Schedule
from scheduler.model.times import rounded
from scheduler.solving.repair import carried, fitted_in, unsearched
from scheduler.solving.replan import Replan
from scheduler.solving.result import Result
from scheduler.solving.settings import Settings
from scheduler.solving.solve import prove

MOST_PAYERS_NAMED = 3
# How much more what must not slip counts in a search than what should be early.
OUTWEIGHS = 1000


class Payer(NamedTuple):
    """An order that is later than it was."""

    job: str
    before: JobOutcome
    after: JobOutcome

    @property
    def loss(self) -> float:
        """How much its lateness grows, or without a due date how much later it is done."""
        if self.after.due is None:
            return rounded(self.after.done - self.before.done)
        return rounded(self.after.late - self.before.late)


@dataclass(frozen=True)
class Offer:
    """`jobset` has the new order, due when it is `done`. The `payers` who lose most come first."""

    jobset: JobSet
    result: Result
    done: float
    payers: tuple[Payer, ...]

    def sentence(self) -> str:
        done = f"Done at {moment(self.jobset, self.done)}"
        if not self.payers:
            return f"{done}, and no order is later than it is now."
        named = [self._cost(payer) for payer in self.payers[:MOST_PAYERS_NAMED]]
        if others := len(self.payers[MOST_PAYERS_NAMED:]):
            named.append(f"{counted(others, 'more order')} {'is' if others == 1 else 'are'} later")
        return f"{done}, but {listed(named)}."

    def _cost(self, payer: Payer) -> str:
        loss = length(self.jobset, payer.loss)
        if payer.after.due is None:
            return f"{payer.job} is done {loss} later"
        return (
            f"{payer.job} is {loss} later still"
            if payer.before.late
            else f"{payer.job} becomes {loss} late"
        )


@dataclass(frozen=True)
class Promise:
    """`safe` has no payers, and `first` is done no later. Nothing can beat `earliest_alone`."""

    job: str
    safe: Offer
    first: Offer
    earliest_alone: float
    stopped: bool = False
    notices: tuple[str, ...] = ()

    def sentence(self) -> str:
        jobset, done = self.safe.jobset, self.safe.done
        text = (
            f"{self.job} can be promised for {moment(jobset, done)}, with no order later than now."
        )
        if self.first.done < done:
            pay = counted(len(self.first.payers), "order")
            text += f" If it goes first: {moment(jobset, self.first.done)}, and {pay} would pay."
        elif done == self.earliest_alone:
            text += " No schedule has it done sooner."
        else:
            text += " Going first was not found to be quicker."
        return " ".join((text, *self.notices))


def parts_on_offer(jobset: JobSet) -> list[str]:
    """The parts that have a routing or are on order."""
    parts = [step.job for step in jobset.routings] + [order.part for order in jobset.orders]
    return list({name_key(part): part for part in parts if part}.values())


def promise(
    result: Result,
    settings: Settings | None = None,
    *,
    like: str = "",
    part: str = "",
    quantity: float | None = None,
    name: str = "",
    ready: float = 0,
    seconds: float = SECONDS_PER_TRIAL,
    replan: Replan | None = None,
    on_progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Promise:
    """For a new order of a `part`, or a copy of the job `like`, beside `result`'s schedule.

    An order is later where its lateness grows; in a job set without due dates, where it is done
    later. `settings` and `replan` are those that `result` was solved with. Up to two searches take
    `seconds` each, and after a `stop` the answers are those found so far.
    """
    before, effort = result.schedule, trial_settings(settings, seconds, "lateness")
    jobset, notices = _with_new_order(before.jobset, like, part, quantity, name.strip(), ready)
    job, limits = jobset.jobs[-1], _limits(before)
    beside = fitted_in(before, jobset, replan, effort.primary_only)
    ahead = carried(before, jobset, replan, effort.primary_only, first=job)
    if not beside:
        raise InputError(
            f"No room was found for {job}: a machine that it needs has too little working time "
            "left. Add shifts, or order less."
        )
    found = [beside, ahead] if ahead else [beside]
    earliest = LateOrders(beside, replan).why(job).earliest_alone
    series = Series(2, replan, on_progress, stop)

    def best(safe: bool) -> Schedule:
        allowed = (each for each in found if not (safe and _payers(before, each, limits)))
        return min(allowed, key=lambda each: _rank(before, each, limits))

    for safe, doing in (False, f"Putting {job} first"), (True, f"Fitting {job} in"):
        if _done(best(safe=True)) > earliest and not series.stopped:
            aim = _aim(jobset, limits, earliest, safe)
            trial = series.solve(doing, aim, effort, best(safe))
            found.append(Schedule(jobset, trial.schedule.operations))

    def offer(schedule: Schedule) -> Offer:
        kept = _as_promised(schedule, effort, replan)
        return Offer(kept.schedule.jobset, kept, _done(schedule), _payers(before, schedule, limits))

    harmless = offer(best(safe=True))
    first = offer(best(safe=False)) if _done(best(safe=False)) < harmless.done else harmless
    return Promise(job, harmless, first, earliest, series.stopped, tuple(notices))


def _with_new_order(
    jobset: JobSet, like: str, part: str, quantity: float | None, name: str, ready: float
) -> tuple[JobSet, Iterator[str]]:
    if bool(like.strip()) == bool(part.strip()):
        raise InputError("Name either a part or a job to copy for the new order.")
    if like:
        models = [job for job in jobset.jobs if name_key(job) == name_key(like)]
    else:
        models = [order.job for order in jobset.orders if name_key(order.part) == name_key(part)]
    model = jobset.order_of(models[0]) if models else None
    if part and model and name_key(part) not in (name_key(step.job) for step in jobset.routings):
        like = model.job
    usual = model.quantity if like and model else 1
    quantity = usual if quantity is None else quantity
    name = name or rush_name(jobset, (part or like).strip())
    edited = with_order(jobset, Order(name, part=part, quantity=quantity, ready=ready), like)
    return edited, _assumptions(edited, model, scaled=quantity != usual)


def _assumptions(jobset: JobSet, model: Order | None, scaled: bool) -> Iterator[str]:
    rates = (rate for step in jobset.routes[jobset.jobs[-1]] for rate in step.rates)
    if scaled and all(rate.per_piece is None for rate in rates):
        yield "Its times are not per piece, so the quantity does not change them."
    if model and model.after:
        yield (
            f"What goes into it is taken to be in stock: {model.job} needs {listed(model.after)}, "
            "and nothing like that was added."
        )


def _limits(schedule: Schedule) -> dict[str, float]:
    """By when each order must be done to be no later than it is."""
    if not schedule.jobset.has_due_dates:
        return {outcome.job: outcome.done for outcome in schedule.jobs}
    return {each.job: max(each.done, each.due) for each in schedule.jobs if each.due is not None}


def _done(schedule: Schedule) -> float:
    return schedule.jobs[-1].done


def _payers(before: Schedule, after: Schedule, limits: dict[str, float]) -> tuple[Payer, ...]:
    payers = (
        Payer(new.job, old, new)
        for old, new in zip(before.jobs, after.jobs, strict=False)
        if new.done > limits.get(new.job, new.done)
    )
    return tuple(sorted(payers, key=lambda payer: -payer.loss))


def _rank(before: Schedule, after: Schedule, limits: dict[str, float]) -> tuple[float, ...]:
    """The soonest done comes first, and then the least harm."""
    payers = _payers(before, after, limits)
    harm = sum(payer.loss * after.jobset.order_of(payer.job).weight for payer in payers)
    return _done(after), bool(payers), harm, after.lateness, after.makespan


def _aim(jobset: JobSet, limits: dict[str, float], earliest: float, safe: bool) -> JobSet:
    """A job set whose lateness is the others' loss and the new order's delay, one far heavier."""
    *others, new = map(jobset.order_of, jobset.jobs)
    heaviest = min(OUTWEIGHS * max(1, *(order.weight for order in others)), MAX_WEIGHT)
    for index, order in enumerate(others):
        if order.job in limits:
            weight = OUTWEIGHS if safe else order.weight
            others[index] = replace(order, due=min(limits[order.job], MAX_TIME), weight=weight)
    new = replace(new, due=min(earliest, MAX_TIME), weight=1 if safe else heaviest)
    return jobset.edited(orders=[*others, new])


def _as_promised(schedule: Schedule, settings: Settings, replan: Replan | None) -> Result:
    """With the new order due when it is done, to a whole minute where that is a date."""
    jobset, due = schedule.jobset, _done(schedule)
    if jobset.clock and (step := {"seconds": 60, "minutes": 1}.get(unit_of(jobset) or "")):
        due = ceil(due / step) * step
    *others, new = map(jobset.order_of, jobset.jobs)
    jobset = jobset.edited(orders=[*others, replace(new, due=due)])
    unbounded = unsearched(Schedule(jobset, schedule.operations), settings)
    at_once = Event()
    at_once.set()  # only the load bounds: a proof could bring another schedule
    bounded = prove(unbounded, settings, replan=replan, stop=at_once)
    return replace(
        unbounded, lower_bound=bounded.lower_bound, lateness_bound=bounded.lateness_bound
    )
