"""What a job set's headers say: which column holds what, and so which shape the table has."""
