"""Whether a corrupted result happens to be right as well, judged by SymPy and not by symctl."""

import numpy
import sympy as sp

from symctl.exact.atoms import unfold
from symctl.exact.ranges.regions import Region
from symctl.notation.print.exporting import exported


def is_still_true(posed, ours, name, value):
    operation, inputs, right = posed.operation.name, posed.inputs, ours[name]
    if name == "samples":  # the list has no end unless `terms` gives one
        return inputs["terms"] is None and value == right[: len(value)]
    if isinstance(value, Region):
        return _agree_where_assumed(posed, value, right)
    if name == "line":
        return not sp.cancel(value / right).free_symbols
    if not isinstance(value, sp.MatrixBase) or posed.operation.results[name].unique:
        return False
    value, right = _numeric(value), _numeric(right)
    if operation in ("subspaces", "linear-system"):
        joined = value.col_join(right) if value.rows < value.cols else value.row_join(right)
        return _rank(value) == _rank(right) == _rank(joined) == min(value.shape)
    A = _numeric(inputs["A"])
    if operation == "jordan":
        return _is_zero(A * value - value * _numeric(ours["J"])) and _rank(value) == A.rows
    if operation == "eigen":
        if name == "left_eigenvectors":
            A, value, right = A.T, value.T, right.T
        parallel = (_rank(value[:, j].row_join(A * value[:, j])) == 1 for j in range(value.cols))
        return all(parallel) and _rank(value) == _rank(right)
    return False


def _numeric(matrix):
    matrix = exported(unfold(matrix), {})
    point = {x: sp.prime(n + 4) for n, x in enumerate(sorted(matrix.free_symbols, key=str))}
    return sp.Matrix(matrix.subs(point)).evalf(50)


def _is_zero(matrix):
    return all(abs(sp.N(entry, 50)) < 1e-30 for entry in matrix)


def _rank(matrix):
    return int(numpy.linalg.matrix_rank(numpy.array(matrix.evalf(), dtype=complex), tol=1e-9))


def _agree_where_assumed(posed, first, second):
    def holds(conditions):
        return sp.And(*(sp.Rel(c.left, c.right, c.relation) for c in conditions))

    sets = [
        sp.Or(*map(holds, r.alternatives)) & holds(posed.facts.assumed) for r in (first, second)
    ]
    return sets[0].as_set() == sets[1].as_set()
