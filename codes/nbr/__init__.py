"""The Brazilian standards of ABNT."""
