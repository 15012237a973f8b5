"""Partial fractions."""
