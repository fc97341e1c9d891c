"""Clips a column of whole geometries into rows, whichever package stores the column."""
