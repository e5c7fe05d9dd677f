"""Bytes to cells, and what a cell or a header says as people write it."""
