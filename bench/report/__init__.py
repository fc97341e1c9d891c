"""Runs simdclip-bench and turns its rows into a page, a comparison or the figures of the docs."""
