"""Schedules and search histories in, Plotly figures out. Nothing here knows Streamlit."""

from dashboard.charts.convergence import Curve, convergence, convergence_overlay
from dashboard.charts.gantt.chart import clicked_operation, gantt, gantt_pair
from dashboard.charts.gantt.key import bar_key, has_own_names
from dashboard.charts.gantt.lanes import GanttView, Panel
from dashboard.charts.gantt.printable import gantt_html
from dashboard.charts.gantt.time_axis import can_hide_closed_time
from dashboard.charts.orders import MOST_ORDERS, clicked_order, orders_chart, worst_first
from dashboard.charts.style import CHART_CONFIG, CHART_SCRIPT, axis_unit
from dashboard.charts.utilisation import utilisation_chart

__all__ = [
    "CHART_CONFIG",
    "CHART_SCRIPT",
    "MOST_ORDERS",
    "Curve",
    "GanttView",
    "Panel",
    "axis_unit",
    "bar_key",
    "can_hide_closed_time",
    "clicked_operation",
    "clicked_order",
    "convergence",
    "convergence_overlay",
    "gantt",
    "gantt_html",
    "gantt_pair",
    "has_own_names",
    "orders_chart",
    "utilisation_chart",
    "worst_first",
]
