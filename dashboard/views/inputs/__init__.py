"""The parts of the page where a planner enters the work and the settings."""
