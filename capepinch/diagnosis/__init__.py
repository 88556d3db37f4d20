"""The plant as it stands: what it buys, which units waste heat, and what to add."""
