"""Finds the headings of a table, and tells the quantity and the unit of measure of each column."""
