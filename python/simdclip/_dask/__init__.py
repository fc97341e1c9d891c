"""The command `python -m simdclip.dask`, which clips GeoParquet files on a cluster."""
