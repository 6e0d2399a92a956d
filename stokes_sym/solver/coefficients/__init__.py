"""The numbers that the solver works with: exact formulas, or balls."""
