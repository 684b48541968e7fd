"""Reliability methods: from a `Problem` to the index of each of its cases. `solve` is the way in."""
