"""What users write in a study: units and formulas."""
