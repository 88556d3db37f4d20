"""Edits the XML of a saved flowsheet, without a simulator."""
