"""A Plan and a series → the adjusted series: strikes, sizes, payments and reference data."""
