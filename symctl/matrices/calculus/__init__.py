"""Derivatives and integrals of vectors and matrices."""
