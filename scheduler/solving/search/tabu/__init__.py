"""Tabu search for the makespan, on a plan's critical path. Of the rules it knows shifts."""
