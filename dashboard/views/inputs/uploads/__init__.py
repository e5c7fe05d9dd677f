"""A file's way onto the desk: the field, the mapping of its columns, and what was understood."""
