"""The sheets that every analysis can have, one in each module."""
