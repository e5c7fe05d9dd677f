"""A job set and settings in, a checked result out: the run, the arrays and the methods."""
