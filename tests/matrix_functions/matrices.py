"""Matrices with each kind of spectrum, and their values as floats."""

import numpy as np
import sympy as sp

AWKWARD = {
    "zero": sp.zeros(2),
    "scalar": sp.Matrix([[3]]),
    "surds": sp.Matrix([[1, 1], [1, 0]]),
    "pair": sp.Matrix([[0, 1], [-5, -2]]),
    "double pair": sp.Matrix([[0, 1, 1, 0], [-1, 0, 0, 1], [0, 0, 0, 1], [0, 0, -1, 0]]),
    "two blocks": sp.Matrix([[0, 1, 0, 3], [0, -1, 1, 1], [0, 0, 0, 1], [0, 0, -1, -2]]),
    "complex": sp.Matrix([[sp.I, 1], [0, 2]]),
    "cubic": sp.Matrix([[0, 1, 0], [0, 0, 1], [-1, -3, -2]]),
}


def random_matrix(generator, n):
    return sp.Matrix(n, n, lambda i, j: generator.randint(-3, 3))


def numeric(matrix, values=None):
    matrix = sp.Matrix(matrix)
    roots = {root: sp.N(root, 20) for root in matrix.atoms(sp.CRootOf)}
    return np.array(matrix.xreplace(roots).subs(values or {}).evalf().tolist(), dtype=complex)
