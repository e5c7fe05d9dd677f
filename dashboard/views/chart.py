"""Puts a Plotly figure on the page.

`st.plotly_chart` builds its chart anew whenever the figure changes, so a streaming curve flickers
and picking a bar loses the zoom. This element hands each figure to the chart that is already there.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from plotly.io.json import to_json_plotly

from dashboard.charts.style import CHART_CONFIG, CHART_SCRIPT, DARK, LIGHT, Spec
from dashboard.views.frame import ASSETS, served
from dashboard.views.page import Page

PLOTLY_FOLDER = Path(plotly.__file__).parent / "package_data"

_chart = st.components.v2.component(
    "fms_chart",
    html='<div class="fms-chart" role="figure"></div>',
    js=CHART_SCRIPT + (ASSETS / "chart.js").read_text(encoding="utf-8"),
    isolate_styles=False,
)


def show_chart(
    page: Page,
    key: str,
    description: str,
    draw: partial[Spec],
    *facts: object,
    on_click: Callable[[dict[str, Any]], object] | None = None,
) -> None:
    """`draw` is called again only when its arguments, the theme or other `facts` change."""

    def rendered() -> dict[str, Any]:
        figure = draw(theme=DARK if page.dark else LIGHT)
        layout = figure["layout"]
        sizes = {"height": layout["height"], "lowest": layout.get("meta", {}).get("lowest")}
        return {"figure": to_json_plotly(figure), **sizes}

    def clicked() -> None:
        if on_click and (point := st.session_state[key].get("clicked")):
            on_click(point)

    data = page.cached(key, (page.dark, draw.args, draw.keywords, *facts), rendered) | {
        "description": description,
        "config": CHART_CONFIG,
        "clickable": on_click is not None,
        "library": served(page, "plotly", PLOTLY_FOLDER) + "/plotly.min.js",
    }
    _chart(key=key, data=data, on_clicked_change=clicked)
