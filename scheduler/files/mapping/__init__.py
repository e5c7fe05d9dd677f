"""A recipe held against a table: where its columns are, and what it leaves in doubt."""
