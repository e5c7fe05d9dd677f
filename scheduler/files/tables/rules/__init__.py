"""Each side table's values as the model's rows."""
