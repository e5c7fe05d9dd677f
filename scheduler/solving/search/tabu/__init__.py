"""The specialist for the makespan. It knows ready times and downtime, and no other rule."""
