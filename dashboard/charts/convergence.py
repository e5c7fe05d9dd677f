"""How the search went: what it minimises, against generation."""

from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

from dashboard.charts.style import LIGHT, Spec, Theme, axis_unit, plain, scatter, ticks_in
from scheduler import Progress
from scheduler.analysis.clocks import Conversion
from scheduler.model.times import TimeUnit, format_length
from scheduler.solving.settings import Objective

MOST_POINTS = 600  # evenly spaced; as many again may go to generations that found a new best
HEIGHT, LOWEST = 300, 190  # pixels


class Curve(NamedTuple):
    name: str
    history: Sequence[Progress]
    unit: TimeUnit | None = None


def convergence(
    run: Curve,
    objective: Objective = "makespan",
    lower_bound: float | None = None,
    theme: Theme = LIGHT,
) -> Spec:
    """One run, finished or not. The planner's zoom lasts while its name stays the same."""
    run = run._replace(history=(steps := thinned(run.history)))
    drawn_in = axis_unit(run.unit, steps[0].best if steps else 0)
    scaled = Conversion.of_units(run.unit, drawn_in).length
    best, mean = _lines(run, drawn_in, theme.accent, theme.second, "solid")
    traces = [best | {"name": f"Best {objective}"}, mean | {"name": "Population mean"}]
    last = max(steps[-1].generation if steps else 0, 1)
    if lower_bound:
        name = f"Lower bound {format_length(lower_bound, run.unit, down=True)}"
        line = {"color": theme.good, "width": 1.5, "dash": "dash"}
        level = [scaled(lower_bound)] * 2
        traces.append(scatter("lines", [0, last], level, name=name, line=line, zorder=-1))
    if steps:
        traces.append(_best_marker(run, drawn_in, theme.accent, theme))
    chart = _chart(traces, last, objective, drawn_in, theme, run.name)
    layout = chart["layout"]
    # Left of the axis, so that two entries fit on a line of a narrow column.
    layout["legend"] |= {"x": -0.2, "xanchor": "left", "y": 1.01}
    layout["meta"] = {"lowest": LOWEST}
    if steps:
        layout["xaxis"]["title"]["text"] += f" (best found at {traces[-1]['x'][0]:,})"
    if objective == "lateness" and steps:
        # A random start's mean is often many times the best, and would flatten both curves.
        top = max(steps[len(steps) // 20].best, steps[len(steps) // 2].mean, steps[-1].mean)
        if steps[0].mean > 2 * top > 0:
            layout["yaxis"]["range"] = [0, scaled(1.5 * top)]
    return chart


def convergence_overlay(
    runs: Sequence[Curve], objective: Objective = "makespan", theme: Theme = LIGHT
) -> Spec:
    """Named runs' curves in one plot, a colour for each."""
    runs, traces = [run for run in runs if run.history], []
    drawn_in = None
    if runs and all(run.unit for run in runs):
        drawn_in = axis_unit(runs[-1].unit, runs[-1].history[0].best)
    for run, colour in zip(runs, cycle((theme.accent, theme.second))):
        run = run._replace(history=thinned(run.history))
        best, mean = _lines(run, drawn_in, colour, colour, "dot")
        traces += [
            best | {"name": f"{plain(run.name, 40)}: best {objective}"},
            mean | {"name": f"{plain(run.name, 40)}: population mean"},
            _best_marker(run, drawn_in, colour, theme),
        ]
    last = max([1, *(run.history[-1].generation for run in runs)])
    return _chart(traces, last, objective, drawn_in, theme)


def thinned(history: Sequence[Progress]) -> list[Progress]:
    """Few enough steps to draw at once. The first, the last and the best's own are among them."""
    steps = list({step.generation: step for step in history}.values())
    if len(steps) <= 2 * MOST_POINTS:
        return steps
    better = [i for i, (old, new) in enumerate(pairwise(steps), start=1) if new.best < old.best]
    kept = {len(steps) - 1, *better[-1:]}
    for indices in range(len(steps)), better:
        kept.update(indices[:: len(indices) // MOST_POINTS + 1])
    return [steps[index] for index in sorted(kept)]


def _lines(
    run: Curve, drawn_in: TimeUnit | None, colour: str, mean_colour: str, mean_dash: str
) -> tuple[Spec, Spec]:
    """The traces of the best and of the population's mean."""

    def trace(values: list[float], **line: object) -> Spec:
        return scatter(
            "lines" if len(values) != 1 else "markers",
            (step.generation for step in run.history),
            map(Conversion.of_units(run.unit, drawn_in).length, values),
            hovertext=[format_length(value, run.unit) for value in values],
            hovertemplate="%{hovertext}",
            hoverinfo="all",
            line=line,
            marker={"color": line["color"]},
            cliponaxis=False,
        )

    best = trace([step.best for step in run.history], color=colour, width=2.5, shape="hv")
    means = [round(step.mean, 3) for step in run.history]
    return best, trace(means, color=mean_colour, width=1.5, dash=mean_dash)


def _best_marker(run: Curve, drawn_in: TimeUnit | None, colour: str, theme: Theme) -> Spec:
    best = min(run.history, key=lambda step: step.best)
    name = f"{format_length(best.best, run.unit)} found at generation {best.generation:,}"
    place = [best.generation], [Conversion.of_units(run.unit, drawn_in).length(best.best)]
    marker = {"size": 11, "color": colour, "line": {"color": theme.text, "width": 1.5}}
    return scatter("markers", *place, name=name, marker=marker, cliponaxis=False, showlegend=False)


def _chart(
    traces: list[Spec],
    last_generation: int,
    objective: Objective,
    unit: TimeUnit | None,
    theme: Theme,
    revision: str = "",
) -> Spec:
    along = theme.axis("Generation", range=[0, last_generation], showgrid=False, showline=True)
    along |= {"tickformat": ",d", "ticks": "outside", "tickcolor": theme.grid}
    if last_generation < 10:
        along["dtick"] = 1
    drawn = any(trace["x"] for trace in traces)
    upwards = theme.axis(objective.capitalize(), ticklabelstandoff=6, **ticks_in(unit))
    return theme.figure(
        traces,
        legend={"font": {"size": 11}},
        height=HEIGHT,
        margin={"l": 44, "r": 14, "t": 48, "b": 40},
        xaxis=along,
        yaxis=upwards | {"showticklabels": drawn, "showgrid": drawn},
        hovermode="x unified",
        uirevision=f"convergence {revision}",
    )
