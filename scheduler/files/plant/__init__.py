"""Puts a plant together: the job set's draft, its side tables, its start and its unit."""
