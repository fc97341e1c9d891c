"""What the two commands share: their flags, and reading, clipping and writing GeoParquet."""
