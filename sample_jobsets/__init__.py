"""Sample job sets. README.md in this folder gives their sources."""
