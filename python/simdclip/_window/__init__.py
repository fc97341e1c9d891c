"""Windows, which are the regions that input is clipped to, and their coordinate systems."""
