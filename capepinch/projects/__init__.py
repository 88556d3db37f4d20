"""What to build in today's plant: one module for each kind of project, and the choice among them."""
