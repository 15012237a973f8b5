"""Gaussian elimination, one row operation at a time."""
