"""The largest job sets and searches that are accepted."""

MAX_OPERATIONS = 20_000
MAX_MACHINES = 200
MAX_TOOLS = 2_000
MAX_TOOLS_PER_OPERATION = 8
MAX_COPIES = 100
MAX_NAME_LENGTH = 200
# Keeps any makespan, counted in thousandths, exact in a float.
MAX_TIME = 100_000_000
MAX_QUANTITY = 1_000_000_000
MAX_WEIGHT = 1_000_000
MAX_GENERATIONS = 100_000
MIN_POPULATION = 3  # commensalism needs a third organism
MAX_POPULATION = 10_000
MAX_POPULATION_TIMES_OPERATIONS = 10_000_000
MAX_SEED = 2**32 - 1
