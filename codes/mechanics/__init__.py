"""Mechanics that several standards share: sections, stress blocks and heating."""
