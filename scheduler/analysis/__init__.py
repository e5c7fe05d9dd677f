"""What a schedule means: waits, usage, comparisons and the what-if studies."""
