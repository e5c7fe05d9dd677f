"""A file's way onto the desk: the field, the questions that it raises, and what was understood."""
