"""The mathematical model for CP-SAT. Only the solver's own process imports it."""
