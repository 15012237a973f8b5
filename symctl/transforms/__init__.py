"""Transforms: partial fractions and the z-transform."""
