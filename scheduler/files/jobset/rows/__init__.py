"""What a job set's rows say, once the layout is known: from rows to steps."""
