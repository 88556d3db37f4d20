"""Steam from waste heat: how much one level gives, and which levels to choose."""
