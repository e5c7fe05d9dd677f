"""What can be said about an export: the tables that it may hold, and the recipe that reads it."""
