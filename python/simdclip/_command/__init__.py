"""The command `python -m simdclip`, which clips files in one process."""
