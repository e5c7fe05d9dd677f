"""How the search went: what it minimises, against generation."""

from collections.abc import Sequence
from itertools import cycle, pairwise

from dashboard.charts.style import Spec, Theme, axis, figure, legend, plain, theme_for
from scheduler import Progress
from scheduler.model.times import format_time
from scheduler.solving.settings import Objective

MOST_POINTS = 600  # evenly spaced; as many again may go to generations that found a new best
HEIGHT, LOWEST = 300, 190  # pixels


def convergence(
    history: Sequence[Progress],
    *,
    objective: Objective = "makespan",
    lower_bound: float | None = None,
    generations: int | None = None,
    height: int = HEIGHT,
    dark: bool = False,
    revision: str = "",
) -> Spec:
    """One run, finished or not. `generations` holds the axis still while the curve grows.

    The planner's zoom lasts while `revision` stays the same.
    """
    theme, steps = theme_for(dark), thinned(history)
    traces = [
        _best_line(steps, f"Best {objective}", theme.accent),
        _mean_line(steps, "Population mean", theme.second),
    ]
    last = max(steps[-1].generation if steps else 0, generations or 0, 1)
    if lower_bound:
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": f"Lower bound {format_time(lower_bound)}",
                "x": [0, last],
                "y": [lower_bound, lower_bound],
                "line": {"color": theme.good, "width": 1.5, "dash": "dash"},
                "hoverinfo": "skip",
                "zorder": -1,
            }
        )
    if steps:
        traces.append(_best_marker(steps, theme.accent, theme))
    chart = _chart(traces, last, objective, theme, revision, height)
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
            layout["yaxis"]["range"] = [0, 1.5 * top]
    return chart


def convergence_overlay(
    runs: Sequence[tuple[str, Sequence[Progress]]],
    *,
    objective: Objective = "makespan",
    dark: bool = False,
    revision: str = "",
) -> Spec:
    """Named runs' curves in one plot, a colour for each."""
    theme, traces, last = theme_for(dark), [], 1
    for (name, history), colour in zip(runs, cycle((theme.accent, theme.second, theme.good))):
        if steps := thinned(history):
            traces += [
                _best_line(steps, f"{plain(name, 40)}: best {objective}", colour),
                _mean_line(steps, f"{plain(name, 40)}: population mean", colour, dash="dot"),
                _best_marker(steps, colour, theme),
            ]
            last = max(last, steps[-1].generation)
    return _chart(traces, last, objective, theme, revision, HEIGHT)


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


def _line(steps: Sequence[Progress], name: str, values: list[float], line: Spec) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines" if len(steps) != 1 else "markers",
        "name": name,
        "x": [step.generation for step in steps],
        "y": values,
        "line": line,
        "marker": {"color": line["color"]},
        "cliponaxis": False,
    }


def _best_line(steps: Sequence[Progress], name: str, colour: str) -> Spec:
    line = {"color": colour, "width": 2.5, "shape": "hv"}
    return _line(steps, name, [step.best for step in steps], line)


def _mean_line(steps: Sequence[Progress], name: str, colour: str, dash: str = "solid") -> Spec:
    line = {"color": colour, "width": 1.5, "dash": dash}
    return _line(steps, name, [round(step.mean, 3) for step in steps], line)


def _best_marker(steps: Sequence[Progress], colour: str, theme: Theme) -> Spec:
    best = min(steps, key=lambda step: step.best)
    return {
        "type": "scatter",
        "mode": "markers",
        "name": f"{format_time(best.best)} found at generation {best.generation:,}",
        "x": [best.generation],
        "y": [best.best],
        "marker": {"size": 11, "color": colour, "line": {"color": theme.text, "width": 1.5}},
        "cliponaxis": False,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def _chart(
    traces: list[Spec],
    last_generation: int,
    objective: Objective,
    theme: Theme,
    revision: str,
    height: int,
) -> Spec:
    along = axis(theme, "Generation", range=[0, last_generation], showgrid=False, showline=True)
    along |= {"tickformat": ",d", "ticks": "outside", "tickcolor": theme.grid}
    if last_generation < 10:
        along["dtick"] = 1
    drawn = any(trace["x"] for trace in traces)
    return figure(
        traces,
        theme,
        height=height,
        margin={"l": 44, "r": 14, "t": 48, "b": 40},
        xaxis=along,
        yaxis=axis(
            theme,
            objective.capitalize(),
            hoverformat=",.3~f",
            ticklabelstandoff=6,
            showticklabels=drawn,
            showgrid=drawn,
        ),
        hovermode="x unified",
        showlegend=True,
        legend=legend(font={"size": 11}),
        uirevision=f"convergence {revision}",
    )
