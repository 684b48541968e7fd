"""Statistics from measured data."""
