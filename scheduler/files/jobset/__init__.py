"""Cells to a job set: headers, layouts and doubts."""
