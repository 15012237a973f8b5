"""Laplace's expansion by the 2 × 2 minors of two rows."""

from __future__ import annotations

from itertools import combinations

from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.errors import LimitError
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.matrices.determinants.choice import find_determinant
from symctl.matrices.determinants.cofactors import bars, by_cofactors
from symctl.matrices.formulas import conclude
from symctl.notation.forms.basic import Form, Label, Letter, add, hold
from symctl.notation.forms.functions import call
from symctl.trace.tracer import Tracer

Pair = tuple[int, int]


def _nonzero_minors(matrix: Matrix, rows: Pair) -> dict[Pair, Matrix]:
    found = {c: submatrices.submatrix(matrix, rows, c) for c in combinations(range(matrix.cols), 2)}
    return {columns: m for columns, m in found.items() if linear.determinant(m) != 0}


def by_minors(t: Tracer, A: Label) -> Label:
    matrix, n = A.value, A.value.rows
    if n <= 2:  # the only minor is the determinant itself
        return by_cofactors(t, A)
    if n > Order.ONE_BY_ONE:
        raise LimitError(
            f"expansion by minors goes up to {Order.ONE_BY_ONE} × {Order.ONE_BY_ONE}, and "
            f"this matrix is {n} × {n}; use the method elimination"
        )
    choices = {rows: _nonzero_minors(matrix, rows) for rows in combinations(range(n), 2)}
    rows, minors = min(choices.items(), key=lambda choice: len(choice[1]))
    t.step(
        "determinant.pairs",
        "List the minors of rows {i} and {k}.",
        "Each pair of columns gives a 2 × 2 minor in these rows. Its complement is the determinant "
        "left when its rows and columns are struck out. Its sign is plus if the numbers of those "
        "rows and columns have an even sum, and minus if not.",
        i=rows[0] + 1,
        k=rows[1] + 1,
    )
    if len(minors) < n * (n - 1) // 2:
        t.say("Minors that are zero are left out." if minors else "Here every minor is zero.")
    listed, terms = [], list[Form]()
    for columns, minor in minors.items():
        odd = (sum(rows) + sum(columns)) % 2
        first = t.claim([bars(minor), linear.determinant(minor)])
        rest = submatrices.without(matrix, rows, columns)
        if rest.rows > 2:
            with t.substeps(routine=True):
                t.step("determinant.complement", "A complement.")
                named = t.let(Letter(t.names.numbered("N")), rest)
                with t.substeps():
                    value = find_determinant(t, named).value
        else:
            value = linear.determinant(rest)
        second = t.claim([bars(rest), value]) if rest.rows > 1 else t.cell(value, bars(rest))
        listed.append([f"{columns[0] + 1}, {columns[1] + 1}", "+−"[odd], first, second])
        term = first.sides[-1] * hold(value)
        terms.append(-term if odd else term)
    if listed:
        t.table(["Columns", "Sign", "Minor", "Complement"], listed)
    t.step("determinant.laplace", "Add the signed products.")
    total = add(terms)
    return conclude(t, call("det", A), [total if terms else bars(matrix)], tidy(total.value))
