"""Functions of a matrix: e^(At), A^k and f(A)."""
