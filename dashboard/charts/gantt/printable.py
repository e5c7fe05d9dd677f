"""The Gantt chart as one HTML file that needs no network and prints on one landscape page."""

from html import escape
from importlib.resources import files
from string import Template

from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from dashboard.charts.gantt.chart import gantt
from dashboard.charts.gantt.key import bar_key
from dashboard.charts.gantt.lanes import GanttView
from dashboard.charts.style import CHART_CONFIG, CHART_SCRIPT, FONT
from scheduler import Clock, Replan, Schedule

# More names than this would leave the chart no room on the page.
MOST_NAMES_PRINTED = 60


def gantt_html(
    schedule: Schedule,
    *,
    title: str = "Schedule",
    subtitle: str = "",
    replan: Replan | None = None,
    clock: Clock | None = None,
    numbered: bool = False,
    hide_closed: bool = False,
) -> bytes:
    """About 5 MB, because it holds Plotly. On screen it has hover and zoom."""
    view = GanttView(numbered=numbered, hide_closed=hide_closed)
    key, legend = bar_key(schedule, numbered)
    facts = [schedule.jobset.summary(), subtitle]
    page = Template(files(__package__).joinpath("printable.html").read_text(encoding="utf-8"))
    return page.substitute(
        font=FONT,
        title=escape(title),
        facts=escape(" · ".join(filter(None, facts))),
        key=escape(key),
        legend=_legend(legend),
        plotly=get_plotlyjs(),
        labels=CHART_SCRIPT,
        # Plotly writes `<` as an escape, so no name can end the script.
        figure=to_json_plotly(gantt(schedule, view, replan=replan, clock=clock)),
        config=to_json_plotly(CHART_CONFIG | {"responsive": True}),
    ).encode("utf-8", errors="replace")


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
