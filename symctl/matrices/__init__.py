"""Matrices: row reduction, eigenvalues, the Jordan form."""
