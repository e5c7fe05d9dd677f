"""Lower bounds, and the mathematical model on CP-SAT."""
