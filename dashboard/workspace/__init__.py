"""What a planner has entered and run, Undo, and the store. Nothing here knows Streamlit."""
