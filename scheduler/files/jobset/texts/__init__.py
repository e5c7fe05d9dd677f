"""Job sets that are text but no table: the papers' notation, and benchmark files."""
