"""Arrow arrays and tables. These modules need PyArrow, so they are imported only on demand."""
