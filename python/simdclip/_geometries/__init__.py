"""`clip`, `tile` and `split`, which return the kind of container that they were given."""
