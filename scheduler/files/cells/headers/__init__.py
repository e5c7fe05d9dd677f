"""Finding a table's header, and understanding its words."""
