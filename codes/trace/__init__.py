"""Numbers that remember their formulas, so that a calculation can show them."""
