"""Background work, its progress and Stop. Nothing here knows Streamlit."""
