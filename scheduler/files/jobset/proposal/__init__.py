"""All the guessing about a job set's table: which column holds what, and so which shape it has."""
