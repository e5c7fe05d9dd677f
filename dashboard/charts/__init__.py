"""Schedules and search histories in, Plotly figures out. Nothing here knows Streamlit."""

from dashboard.charts.convergence import convergence, convergence_overlay
from dashboard.charts.gantt.chart import clicked_operation, gantt, gantt_pair
from dashboard.charts.gantt.key import label_key, label_legend
from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.gantt.printable import gantt_html
from dashboard.charts.style import CHART_CONFIG, CHART_SCRIPT
from dashboard.charts.utilisation import utilisation_chart

__all__ = [
    "CHART_CONFIG",
    "CHART_SCRIPT",
    "GanttView",
    "Panel",
    "clicked_operation",
    "convergence",
    "convergence_overlay",
    "gantt",
    "gantt_html",
    "gantt_pair",
    "label_key",
    "label_legend",
    "utilisation_chart",
]
