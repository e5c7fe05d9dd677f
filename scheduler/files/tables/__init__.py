"""The side tables and schedules, from cells."""
