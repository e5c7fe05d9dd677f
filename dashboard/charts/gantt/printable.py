"""The Gantt chart as one HTML file that needs no network and prints on one landscape page."""

from collections.abc import Iterator
from html import escape
from importlib.resources import files
from string import Template

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from dashboard.charts.gantt.chart import gantt
from dashboard.charts.gantt.key import bar_key
from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.style import CHART_CONFIG, CHART_SCRIPT, FONT
from scheduler import Clock, Replan, Schedule
from scheduler.model.names import counted
from scheduler.model.times import format_moment

# More names than this would leave the chart no room on the page.
MOST_NAMES_PRINTED = 60


def gantt_html(
    schedule: Schedule,
    view: GanttView | None = None,
    *,
    title: str = "Schedule",
    subtitle: str = "",
    replan: Replan | None = None,
    clock: Clock | None = None,
    warning: str = "",
) -> bytes:
    """About 5 MB, because it holds Plotly. On screen it has hover and zoom."""
    view = view or GanttView()
    key, legend = bar_key(schedule, view.numbered)
    facts = [schedule.jobset.summary(), subtitle]
    return (
        Template(_asset("printable.html"))
        .substitute(
            font=FONT,
            title=escape(title),
            facts=escape(" · ".join(filter(None, facts))),
            warning=escape(warning),
            selection=escape(" ".join(_selection(schedule, view, clock))),
            key=escape(key),
            legend=_legend(legend),
            plotly=get_plotlyjs(),
            script=CHART_SCRIPT + _asset("printable.js"),
            # Plotly writes `<` as an escape, so no name can end the script.
            figure=to_json_plotly(gantt([Panel(schedule, replan=replan)], view, clock)),
            config=to_json_plotly(CHART_CONFIG | {"responsive": True}),
        )
        .encode("utf-8", errors="replace")
    )


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _selection(schedule: Schedule, view: GanttView, clock: Clock | None) -> Iterator[str]:
    """On paper there is no filter to be seen, and a part must not pass for the whole."""
    chosen = {"jobs": view.jobs, "machines": view.machines, "tools": view.tools}
    filters = [f"{kind} {', '.join(names)}" for kind, names in chosen.items() if names]
    if view.window:
        first, last = (format_moment(t, clock, unit=schedule.jobset.unit) for t in view.window)
        filters.append(f"from {first} to {last}")
    if filters:
        shown, whole = sum(map(view.shows, schedule.operations)), len(schedule.operations)
        yield f"Filtered to {shown:,} of {counted(whole, 'operation')}: {'; '.join(filters)}."
    if view.job:
        yield f"Job {view.job} is picked out."


def _legend(legend: dict[str, list[str]]) -> str:
    """On paper only the jobs are listed: each lane already shows its number."""
    paragraphs = []
    for heading, entries in legend.items():
        entries = [entry.replace(" = ", "\u00a0=\u00a0", 1) for entry in entries]
        text = escape(" · ".join(entries[:MOST_NAMES_PRINTED]))
        if rest := entries[MOST_NAMES_PRINTED:]:
            text += f'<span class="screen"> · {escape(" · ".join(rest))}</span>'
            text += f'<span class="paper"> · and {len(rest):,} more, listed on screen</span>'
        where = "" if heading == "Jobs" else ' class="screen"'
        paragraphs.append(f"<p{where}><b>{heading}:</b> {text}</p>")
    return "\n".join(paragraphs)
