"""Schedules and search histories in, Plotly figures out. Nothing here knows Streamlit."""
