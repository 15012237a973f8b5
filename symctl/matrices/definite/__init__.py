"""Deciding whether a Hermitian matrix or a quadratic form is definite."""
