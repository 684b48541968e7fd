"""The standards of the American Concrete Institute."""
