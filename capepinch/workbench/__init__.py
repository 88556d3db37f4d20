"""The workbench: a local page that shows the report, with controls beside it, and follows the file."""
