"""What heat and equipment cost."""
