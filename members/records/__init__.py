"""Validated records, the stacks that hold many cases of one, and the symbols of their keys."""
