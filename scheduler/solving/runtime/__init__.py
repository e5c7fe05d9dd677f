"""What the solvers run on: Numba, its cache, random numbers, and child processes."""
