"""Partial fractions, the Laplace and z-transforms, residues, and the equations they solve."""
