"""Builds whole plans in time order, for the searches to start from."""
