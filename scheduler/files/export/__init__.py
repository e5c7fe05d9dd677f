"""CSV files and workbooks out."""
