"""The planner's nouns, immutable and self-validating. Imports no other room."""
