"""The frame that every screen stands in."""
