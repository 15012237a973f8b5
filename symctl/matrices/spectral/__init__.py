"""Eigenspaces, singular values and norms."""
