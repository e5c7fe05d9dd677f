"""The shop's own tables, which outlive a week's jobs."""
