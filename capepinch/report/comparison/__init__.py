"""Cases side by side, as tables, charts and a page."""
