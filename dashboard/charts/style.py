"""What all charts share: colours, type, layout, and keeping names from being read as markup."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from html import unescape
from importlib.resources import files
from typing import Any, TypeVar

from plotly.colors import hex_to_rgb

from scheduler.model.times import SECONDS_IN, SYMBOLS, TimeUnit

Spec = dict[str, Any]  # a figure, a trace or a shape, in Plotly's own JSON form
T = TypeVar("T")

FONT = '"Source Sans", "Source Sans Pro", "Segoe UI", Helvetica, Arial, sans-serif'
TRANSPARENT = "rgba(0,0,0,0)"
LONGEST_ROW_NAME = 28

CHART_CONFIG: Spec = {
    "displaylogo": False,
    "doubleClick": "reset",
    "modeBarButtons": [["zoom2d", "pan2d", "zoomIn2d", "zoomOut2d", "resetScale2d"]],
}

# Defines `finishGantt(element)` and `squeeze(layout, height)`.
CHART_SCRIPT = "".join(
    files(__package__).joinpath("gantt", name).read_text(encoding="utf-8")
    for name in ("labels.js", "dates.js")
)

# Okabe and Ito's colours for colour-blind readers, then five of Paul Tol's.
_DISTINCT = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"),
    *("#882255", "#44BB99", "#5544AA", "#999933", "#FFAABB"),
)


@dataclass(frozen=True)
class Theme:
    background: str
    text: str
    muted: str
    grid: str
    stripe: str
    closed: str
    faded: str
    accent: str
    second: str
    good: str
    alert: str

    def figure(self, traces: list[Spec], legend: Spec, **layout: Any) -> Spec:
        """Transparent, so that it sits on the page's own background, with its legend above it.

        A `plotly.graph_objects.Figure` would check and copy every value, so only tests make one.
        """
        font = {"family": FONT, "size": 13, "color": self.text}
        box = {"bgcolor": self.background, "bordercolor": self.muted}
        in_a_row = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 12}}
        shared = {
            "template": {},
            "font": font,
            "paper_bgcolor": TRANSPARENT,
            "plot_bgcolor": TRANSPARENT,
            "hoverlabel": {"align": "left", "font": font, **box},
            "modebar": {"bgcolor": TRANSPARENT, "color": self.muted, "activecolor": self.accent},
            "showlegend": True,
            "legend": in_a_row | legend,
        }
        return {"data": traces, "layout": shared | layout}

    def axis(self, title: str = "", **options: Any) -> Spec:
        return {
            "title": {"text": title, "font": {"size": 12, "color": self.muted}, "standoff": 8},
            "tickfont": {"size": 12, "color": self.muted},
            "gridcolor": self.grid,
            "linecolor": self.grid,
            "zeroline": False,
            "automargin": True,
            "exponentformat": "none",
            **options,
        }

    def row_axis(self, names: Mapping[int, str], **options: Any) -> Spec:
        """The names of a chart's rows, which zooming leaves in place."""
        ticks: Spec = {"tickvals": list(names), "ticktext": list(names.values())}
        ticks |= {"tickfont": {"size": 12, "color": self.text}, "ticklabelstandoff": 6}
        return self.axis(**ticks, fixedrange=True, **options)


LIGHT = Theme(
    background="#FFFFFF",
    text="#1B2430",
    muted="#505B6A",
    grid="#E1E5EB",
    stripe="rgba(27,36,48,0.04)",
    closed="rgba(91,102,117,0.13)",
    faded="#EBEDF0",
    accent="#0072B2",
    second="#C77700",
    good="#00795A",
    alert="#B3261E",
)
DARK = Theme(
    background="#11161D",
    text="#E6EBF1",
    muted="#A3ADBA",
    grid="#2A3441",
    stripe="rgba(241,243,246,0.05)",
    closed="rgba(163,173,186,0.13)",
    faded="#212832",
    accent="#56B4E9",
    second="#E69F00",
    good="#44BB99",
    alert="#FF8A80",
)


@cache
def blend(colour: str, other: str, share: float) -> str:
    """`colour` with `share` of `other` mixed in."""
    pairs = zip(hex_to_rgb(colour), hex_to_rgb(other), strict=True)
    return "#" + "".join(f"{round(own + (mixed - own) * share):02X}" for own, mixed in pairs)


PALETTE = (*_DISTINCT, *(blend(colour, "#FFFFFF", 0.55) for colour in _DISTINCT))


def job_colours(jobs: Iterable[str]) -> dict[str, str]:
    """Past the palette's end the colours come round again, and the labels tell jobs apart."""
    return {job: PALETTE[index % len(PALETTE)] for index, job in enumerate(dict.fromkeys(jobs))}


def contrast(colour: str, other: str) -> float:
    """The contrast ratio of the Web Content Accessibility Guidelines: 1 to 21."""
    darker, lighter = sorted(map(_luminance, (colour, other)))
    return (lighter + 0.05) / (darker + 0.05)


def text_colour_on(colour: str) -> str:
    return max("#FFFFFF", "#000000", key=lambda text: contrast(text, colour))


def _luminance(colour: str) -> float:
    channels = (value / 255 for value in hex_to_rgb(colour))
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def plain(text: str, longest: int | None = None) -> str:
    """Text that Plotly shows as typed, cut to `longest` characters.

    Besides tags, Plotly reads `%{…}` and `$…$`, and Streamlit swaps `#000001` for a colour.
    """
    if longest is not None and len(text) > longest:
        # Names often differ only at the end, so the middle goes.
        tail = longest // 3
        text = f"{text[: longest - tail - 1]}…{text[-tail:]}"
    return re.sub(r"[&<>%$#]", lambda match: f"&#{ord(match[0])};", text)


def axis_unit(unit: TimeUnit | None, largest: float, in_hours: bool = False) -> TimeUnit | None:
    """The largest unit in which an axis up to this time still has a few whole steps."""
    if not unit:
        return None
    units = (each for each in SECONDS_IN if not (in_hours and each == "days"))
    seconds = max(largest / 5, 1) * SECONDS_IN[unit]
    return unit if unit == "days" else next(u for u in units if SECONDS_IN[u] <= seconds)


def ticks_in(unit: TimeUnit | None) -> Spec:
    return {"ticksuffix": f" {SYMBOLS[unit]}"} if unit else {}


def note(text: str, colour: str, **place: Any) -> Spec:
    """A short annotation without an arrow."""
    return {"text": text, "showarrow": False, "font": {"size": 12, "color": colour}, **place}


def scatter(mode: str, x: Iterable[Any], y: Iterable[Any], **options: Any) -> Spec:
    """Pointing at it shows its `hovertext`, if it has one."""
    hover = "text" if "hovertext" in options else "skip"
    return {"type": "scatter", "mode": mode, "x": [*x], "y": [*y], "hoverinfo": hover, **options}


def room_for(names: Iterable[str]) -> int:
    """A margin in pixels. One that Plotly has to widen makes it draw everything twice."""
    shown = (unescape(re.sub("</?b>", "", name)) for name in names)
    return round(42 + 6.6 * max(map(len, shown), default=0))


def clicked(point: Mapping[str, Any], items: Sequence[T]) -> T | None:
    """What a click has hit. A mark that can be picked has its item's position as `customdata`."""
    position = point.get("customdata")
    return items[position] if isinstance(position, int) and 0 <= position < len(items) else None
