"""The ways in which streams are laid out in a table, each in a module or folder of its own."""
