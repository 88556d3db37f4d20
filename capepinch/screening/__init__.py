"""Screens many plants for retrofits: one row for each file, the most promising first."""
