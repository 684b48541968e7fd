"""The reader of CSV and xlsx files."""
