"""Simulated annealing on the tree of all late jobs' critical paths. It obeys every rule."""
