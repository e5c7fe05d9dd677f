"""How the search went: what it minimises, against generation."""

from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import NamedTuple

from dashboard.charts.style import (
    Spec,
    Theme,
    axis,
    axis_unit,
    figure,
    legend,
    plain,
    theme_for,
    ticks_in,
)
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
    history: Sequence[Progress],
    *,
    objective: Objective = "makespan",
    unit: TimeUnit | None = None,
    lower_bound: float | None = None,
    dark: bool = False,
    revision: str = "",
) -> Spec:
    """One run, finished or not. The planner's zoom lasts while `revision` stays the same."""
    theme, steps = theme_for(dark), thinned(history)
    drawn_in = axis_unit(unit, steps[0].best if steps else 0)
    lines, scaled = _Lines(steps, unit, drawn_in), Conversion.of_units(unit, drawn_in).length
    traces = [
        lines.best(f"Best {objective}", theme.accent),
        lines.mean("Population mean", theme.second),
    ]
    last = max(steps[-1].generation if steps else 0, 1)
    if lower_bound:
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": f"Lower bound {format_length(lower_bound, unit, down=True)}",
                "x": [0, last],
                "y": [scaled(lower_bound)] * 2,
                "line": {"color": theme.good, "width": 1.5, "dash": "dash"},
                "hoverinfo": "skip",
                "zorder": -1,
            }
        )
    if steps:
        traces.append(lines.best_marker(theme.accent, theme))
    chart = _chart(traces, last, objective, drawn_in, theme, revision)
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
    runs: Sequence[Curve], *, objective: Objective = "makespan", dark: bool = False
) -> Spec:
    """Named runs' curves in one plot, a colour for each."""
    theme, traces, last = theme_for(dark), [], 1
    runs = [run for run in runs if run.history]
    drawn_in = None
    if runs and all(run.unit for run in runs):
        drawn_in = axis_unit(runs[-1].unit, runs[-1].history[0].best)
    for (name, history, unit), colour in zip(runs, cycle((theme.accent, theme.second))):
        lines = _Lines(thinned(history), unit, drawn_in)
        traces += [
            lines.best(f"{plain(name, 40)}: best {objective}", colour),
            lines.mean(f"{plain(name, 40)}: population mean", colour, dash="dot"),
            lines.best_marker(colour, theme),
        ]
        last = max(last, history[-1].generation)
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


class _Lines:
    """The traces of one run, whose times are in `unit`."""

    def __init__(
        self, steps: Sequence[Progress], unit: TimeUnit | None, drawn_in: TimeUnit | None
    ) -> None:
        self._steps, self._unit = steps, unit
        self._scaled = Conversion.of_units(unit, drawn_in).length

    def best(self, name: str, colour: str) -> Spec:
        line = {"color": colour, "width": 2.5, "shape": "hv"}
        return self._line(name, [step.best for step in self._steps], line)

    def mean(self, name: str, colour: str, dash: str = "solid") -> Spec:
        line = {"color": colour, "width": 1.5, "dash": dash}
        return self._line(name, [round(step.mean, 3) for step in self._steps], line)

    def best_marker(self, colour: str, theme: Theme) -> Spec:
        best = min(self._steps, key=lambda step: step.best)
        value = format_length(best.best, self._unit)
        return {
            "type": "scatter",
            "mode": "markers",
            "name": f"{value} found at generation {best.generation:,}",
            "x": [best.generation],
            "y": [self._scaled(best.best)],
            "marker": {"size": 11, "color": colour, "line": {"color": theme.text, "width": 1.5}},
            "cliponaxis": False,
            "showlegend": False,
            "hoverinfo": "skip",
        }

    def _line(self, name: str, values: list[float], line: Spec) -> Spec:
        return {
            "type": "scatter",
            "mode": "lines" if len(values) != 1 else "markers",
            "name": name,
            "x": [step.generation for step in self._steps],
            "y": list(map(self._scaled, values)),
            "hovertext": [format_length(value, self._unit) for value in values],
            "hovertemplate": "%{hovertext}",
            "line": line,
            "marker": {"color": line["color"]},
            "cliponaxis": False,
        }


def _chart(
    traces: list[Spec],
    last_generation: int,
    objective: Objective,
    unit: TimeUnit | None,
    theme: Theme,
    revision: str = "",
) -> Spec:
    along = axis(theme, "Generation", range=[0, last_generation], showgrid=False, showline=True)
    along |= {"tickformat": ",d", "ticks": "outside", "tickcolor": theme.grid}
    if last_generation < 10:
        along["dtick"] = 1
    drawn = any(trace["x"] for trace in traces)
    return figure(
        traces,
        theme,
        height=HEIGHT,
        margin={"l": 44, "r": 14, "t": 48, "b": 40},
        xaxis=along,
        yaxis=axis(
            theme,
            objective.capitalize(),
            ticklabelstandoff=6,
            showticklabels=drawn,
            showgrid=drawn,
            **ticks_in(unit),
        ),
        hovermode="x unified",
        showlegend=True,
        legend=legend(font={"size": 11}),
        uirevision=f"convergence {revision}",
    )
