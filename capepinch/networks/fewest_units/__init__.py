"""The pinch design method: a network that meets the energy targets with the fewest units."""
