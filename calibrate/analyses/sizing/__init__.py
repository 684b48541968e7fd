"""Sizing: for each member, the first of a list of options that meets both the code and the target."""
