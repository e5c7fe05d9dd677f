"""The parts of the page that show a run and ask further questions of it."""
