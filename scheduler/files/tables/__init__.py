"""The side tables and schedules, from cells: their shapes, then their values, then their rows."""
