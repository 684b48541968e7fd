"""The standards of the American Institute of Steel Construction."""
