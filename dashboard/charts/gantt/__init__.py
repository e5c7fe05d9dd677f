"""The Gantt chart: its lanes, bars, backdrop, time axis and labels, on the page and on paper."""
