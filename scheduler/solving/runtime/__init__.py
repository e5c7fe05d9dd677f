"""What the solvers run on: Numba, the cache of compiled code, and child processes."""
