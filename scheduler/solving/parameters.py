"""Every tuned constant of the searches, in one object that a benchmark can vary.

Sizes count operations. Some groups are passed to compiled code, so a value keeps its type.
"""

from typing import NamedTuple


class PriorityRule(NamedTuple):
    """The foreman's weights. All are positive, and times count in mean operation times."""

    remaining_work: float = 0.55  # the power of a job's remaining work that divides its weight
    own_work: float = 0.15  # how much more the operation's own work counts in that
    whole_work: float = 0.05  # and how much the job's whole work
    slack: float = 0.08
    lead_time: float = 4.0  # how long remaining work is expected to take
    idle: float = 2.3
    slow_mode: float = 2.0
    changeover: float = 0.3
    pause: float = 0.5  # of holding a tool while the machine is closed
    fading: float = 0.12  # how fast waste matters less as fewer orders are left to suffer
    look_ahead: float = 0.35  # how far ahead a machine may commit itself
    recheck: float = 1.5  # after how long a machine that waits looks for work again
    tool: float = 0.1  # for keeping a tool busy
    tool_queue: float = 0.1  # for a tool that much other work is waiting for
    job_sequence: float = 0.15  # how far a place in the job sequence counts, if there is one
    head_start: float = 0.8  # on that place, for remaining work


class DispatchParameters(NamedTuple):
    """How the priority rule is evolved. Steps and limits are logarithms of its weights."""

    rule: PriorityRule = PriorityRule()
    share: tuple[float, float] = 0.02, 0.85  # of a run: the least and the most
    size_for_whole_run: int = 3_000  # the share grows with the size, as annealing mends less
    trials: tuple[int, int] = 8, 16  # by one organism in one generation: the least and the most
    effort_per_trial: int = 60  # for each operation, in the annealer's measure
    evolving: float = 0.35  # the share of dispatching before a plan's beginning is kept
    step: tuple[float, float] = 0.9, 0.25  # while evolving: the first and the last
    limits: tuple[float, float] = -7.0, 5.0
    rule_mutation: tuple[float, float] = 0.4, 0.3  # after that: a step, and the share that takes it
    bias_mutation: tuple[float, float] = 0.05, 0.2  # the same, for the jobs' own priorities
    bias_decay: float = 0.9
    most_kept: float = 0.9  # of the best plan
    islands_kept_up_to: int = 500  # above this size, one that falls behind is dropped
    behind: float = 1.03  # times the other's lateness


class SequenceParameters(NamedTuple):
    """The jobs' sequence on a shop that is taken for one machine."""

    moments: tuple[float, ...] = 0.0, 0.08  # when it is made, in shares of dispatching
    rule: PriorityRule = PriorityRule(remaining_work=0.2, slack=0.03)  # of the island that uses it
    flow_factor: float = 1.5  # times its work: how long a job takes without a queue
    blur: float = 1.7  # in turns of all machines
    speedup: float = 0.94  # that the search is expected to bring
    earliness: float = 0.3  # a cost in weights, before the job could be done alone
    flow_time: float = 0.001  # and one at any time
    temperature: float = 0.5
    moves_per_job: int = 400
    most_moves: int = 300_000
    longest_move: int = 100


class MoveChances(NamedTuple):
    anywhere: float = 0.3  # that the operation need not be critical
    reassign: float = 0.65  # that it takes another mode or tool copy, if it waits for one
    stay: float = 0.05  # that it then only takes another place nearby
    exchange: float = 0.15  # that one which it displaces goes elsewhere too
    further: float = 0.3  # that it passes one more in its queue
    spread: float = 1.5  # how far nearby is, in operations on each machine


class AnnealingParameters(NamedTuple):
    """A rate is the share of worse moves that is taken. Effort counts operations retimed."""

    moves: MoveChances = MoveChances()
    # The first rate at the usual size, and the power by which it rises for smaller sizes.
    lateness_rate: tuple[float, float] = 0.042, 1.0
    makespan_rate: tuple[float, float] = 0.017, 1.5
    usual_size: int = 300
    highest_rate: float = 0.07
    rigidity: float = 1.3  # fixed routes leave only changes of order, and those need more heat
    cooling: float = 5.0  # the first rate, divided by the last
    polishing_rate: float = 0.003
    polishing: float = 0.03  # of a cycle
    first_temperature: tuple[float, float] = 0.1, 0.01  # to search and to polish, in mean times
    # What guides the early moves. Prices are in mean weights, the margin in mean operation times.
    load_price: float = 4.0
    changeover_price: float = 2.0
    margin_weight: float = 0.3
    margin: float = 4.0
    crowded: float = 1.5  # late jobs for each machine, from which the prices count in full
    makespan_price: float = 1.2  # how far they count for the makespan,
    loaded: tuple[float, float] = 0.45, 0.3  # from this use of the machines, rising over this range
    makespan_weight: float = 20.0  # a due date counts this many times as much
    # The fittest replaces another this often in a cycle: once for so many operations, within these.
    operations_per_takeover: int = 50
    takeovers: tuple[int, int] = 3, 10
    # Up to these sizes: the less fit half restarts in each generation; organisms start at random;
    # a short cycle comes before the long one.
    restarts_up_to: int = 20
    random_starts_up_to: int = 60
    short_cycle_up_to: int = 130
    short_cycle: float = 0.2
    effort_per_second: float = 4e7  # roughly, on one core
    effort_per_epoch: float = 1e6
    effort_to_settle: int = 5_000  # what one chain needs, for each pair of operations
    cycle: tuple[int, int] = 10, 200  # in generations: the shortest and the longest


class EpochParameters(NamedTuple):
    """Those of the annealer's compiled loop."""

    adaptation: float = 0.003  # how fast the temperature follows the rate
    effort_of_a_move: int = 12
    effort_of_tracing: float = 0.5  # for each operation
    staleness: float = 0.4  # flows are traced anew once moves have retimed this share,
    always_traced_up_to: int = 60  # or after each move
    target_below: int = 100  # the makespan's target is shorter than the best by one in so many


class TabuParameters(NamedTuple):
    """Each search draws its own style, since none suits every shop. Tenures are in steps."""

    blends_up_to: int = 500  # above this size, tabu search cannot mend a blend in the time it has
    random_births: float = 0.5  # up to that size, the share that the beam search does not make
    # Searches start short, so that the curve moves at once, and lengthen with the generations.
    first_steps: int = 600
    extra_steps: int = 120
    most_steps: int = 6000
    patience: int = 8  # generations without a gain, after which all but the best restart
    cost_weight: tuple[float, float] = 0.7, 0.7  # the median, and the spread of its logarithm
    gap_weight: float = 0.6
    operation_tenure: tuple[float, float] = 1.0, 8.0  # the least and the most, as in the next two
    arc_tenure: tuple[float, float] = 4.0, 18.0
    sample: tuple[float, float] = 12.0, 40.0
    mode_tenure: tuple[float, float] = 20.0, 0.25  # and the chance that there is one


class BeamParameters(NamedTuple):
    """Triples are for jobs, machines and tools. Times are in mean operation times."""

    # What a search may take for each operation that it places, roughly in nanoseconds.
    birth_work: int = 100_000
    redispatch_work: int = 40_000
    least_redispatched: float = 0.15  # the cube root of a share of the plan
    stretch: tuple[float, ...] = 3.0, 0.9, 1.05  # what a unit of remaining work is expected to take
    importance: tuple[float, ...] = 0.07, 1.0, 0.63
    tolerance: tuple[float, ...] = 0.8, 60.0, 0.24  # the lag that multiplies a unit's importance,
    tolerance_growth: tuple[float, ...] = 0.38, 0.25, 0.48  # times this power of the time left
    relative_to_worst: tuple[float, ...] = 0.22, 0.0, 0.4  # lag counts from this far towards it
    expected_idle: tuple[float, ...] = 0.16, 0.0, 0.15  # how long an idle unit will stay so
    starvation: float = 1.4  # the extra lag of a tool that has no work waiting,
    starvation_queue: float = 1.2  # and the queue that halves it
    # How much these vary from one search to the next, as spreads of their logarithms.
    stretch_spread: tuple[float, ...] = 0.12, 0.03, 0.02
    importance_spread: tuple[float, ...] = 0.3, 0.0, 0.15
    tolerance_spread: tuple[float, ...] = 0.2, 1.0, 0.2


class ProofParameters(NamedTuple):
    """When CP-SAT runs beside a search. Above these sizes it only takes a core."""

    most_modes_to_balance: int = 5_000
    makespan_up_to: int = 600
    lateness_up_to: int = 150
    most_constraints: int = 10_000
    balance_seconds: float = 0.4
    first_attempt_seconds: float = 0.4
    first_patience_seconds: float = 0.05
    longest_eager_seconds: float = 2.0  # a longer attempt costs more than it is likely to prove
    last_seconds: float = 1.0  # after a search that ends by its generations


class Parameters(NamedTuple):
    dispatch: DispatchParameters = DispatchParameters()
    sequence: SequenceParameters = SequenceParameters()
    annealing: AnnealingParameters = AnnealingParameters()
    epoch: EpochParameters = EpochParameters()
    tabu: TabuParameters = TabuParameters()
    beam: BeamParameters = BeamParameters()
    proof: ProofParameters = ProofParameters()
    operations_redrawn: int = 8  # by a parasite
    price_rounds: int = 2_000  # without any, all machines and tools cost the same
    uses_tabu: bool = True  # without it, the general search takes every job set
