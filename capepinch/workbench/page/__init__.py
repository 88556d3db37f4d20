"""What the workbench shows: HTML that is built here, and one script that keeps it up to date."""
