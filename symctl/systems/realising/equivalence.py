"""Whether a user's matrices, which may be only some of the four, realise the same system."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp
from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.errors import InputError
from symctl.exact import linear
from symctl.exact.facts import Condition
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.formulas import pencil_determinant, pencil_of
from symctl.notation.forms.basic import Label
from symctl.notation.formulas import label, supplied
from symctl.systems.realising.check import transfer_matrix
from symctl.systems.realising.krylov import krylov
from symctl.trace.relations import equal
from symctl.trace.tracer import Tracer

Matrices = Mapping[str, Matrix]


def require_constant(t: Tracer, theirs: Matrices, x: Symbol) -> None:
    varies = any(matrix.has(x) for matrix in theirs.values())
    t.claim([varies, False], fails=f"The matrices must be constant, but one holds {x}.")


def normalised(answer: Matrices, ours: Matrices) -> dict[str, Matrix]:
    """The answer, in which a single 0 stands for a zero D of any size."""
    theirs = dict(answer)
    if "D" in theirs and theirs["D"] == Matrix([0]):
        theirs["D"] = linear.zeros(*ours["D"].shape)
    return theirs


def agrees(theirs: Matrices, ours: Matrices) -> bool:
    return all(name in ours and equal(matrix, ours[name]) for name, matrix in theirs.items())


def require_same(t: Tracer, theirs: Matrices, ours: Matrices, why: str) -> None:
    for name, matrix in theirs.items():
        t.claim([label(name, matrix), ours[name]], fails=why)


def misfit(theirs: Matrices, ours: Matrices) -> str | None:
    """Why the sizes do not fit one another, or the numbers of inputs and outputs."""
    n, (p, m) = theirs["A"].rows, ours["D"].shape
    for name, shape in {"A": (n, n), "B": (n, m), "C": (p, n), "D": (p, m)}.items():
        if name in theirs and theirs[name].shape != shape:
            return f"{name} must be {shape[0]} × {shape[1]} to fit the rest."
    return None


def _can_be_completed(A: Matrix, B: Matrix, ours: Matrices) -> bool:
    """Whether some C gives the Markov parameters of ours."""
    count = A.rows + ours["A"].rows
    if not ours["A"].rows:
        return True
    markov = linear.product(ours["C"], krylov(ours["A"], ours["B"], count))
    return linear.solve(krylov(A, B, count).T, markov.T) is not None


def _are_similar(first: Matrix, second: Matrix) -> bool:
    """For one characteristic polynomial: XA = A'X has as many solutions for each pairing."""
    unit = linear.identity(first.rows)

    def rank(left: Matrix, right: Matrix) -> int:
        return linear.rank(
            Matrix(sp.kronecker_product(left, unit) - sp.kronecker_product(unit, right.T))
        )

    return rank(first, first) == rank(first, second) == rank(second, second)


def characteristic(A: Matrix, x: Symbol) -> Polynomial:
    if A.is_upper or A.is_lower:
        return Polynomial.of(sp.Mul(*(x - A[i, i] for i in range(A.rows))), x)
    return linear.characteristic_polynomial(A, x)


def modes_of(A: Matrix, x: Symbol) -> Label:
    """det(xI - A). Expanded as it is printed, named roots on a diagonal would need a field."""
    return supplied(pencil_determinant(label("A", A), x), characteristic(A, x))


def require_equivalent(t: Tracer, theirs: Matrices, ours: Matrices, x: Symbol) -> None:
    """Claims that the missing matrices can be chosen to give our transfer function."""
    if "D" in theirs:
        t.claim([label("D", theirs["D"]), ours["D"]], fails="D is the same in all coordinates.")
    if "A" not in theirs:
        raise InputError("B and C depend on the choice of the states, so give A with them")
    why = misfit(theirs, ours)
    t.claim([why is None, True], fails=why)
    A = theirs["A"]
    if "B" in theirs and "C" in theirs:
        given = {**ours, **theirs}
        B, C, D = (label(name, given[name]) for name in "BCD")
        written = C * pencil_of(label("A", A), x) ** -1 * B + D
        found = supplied(written, transfer_matrix(given, x))
        t.claim([found, transfer_matrix(ours, x)], fails="It has another transfer function.")
    elif "B" in theirs:
        fits = _can_be_completed(A, theirs["B"], ours)
        t.claim([fits, True], fails="No C gives the right transfer function with this A and B.")
    elif "C" in theirs:
        dual = {"A": ours["A"].T, "B": ours["C"].T, "C": ours["B"].T}
        fits = _can_be_completed(A.T, theirs["C"].T, dual)
        t.claim([fits, True], fails="No B gives the right transfer function with this A and C.")
    elif A.rows == ours["A"].rows:
        t.claim([_are_similar(A, ours["A"]), True], fails="A has other modes than the system.")


def equivalence_conditions(
    theirs: Matrices, typed: Matrices, ours: Matrices, x: Symbol
) -> list[Condition]:
    """The same test as equations, for an answer with decimals."""
    if misfit(theirs, ours) or any(matrix.has(x) for matrix in typed.values()):
        raise sp.ShapeError
    found = [Condition(theirs["D"], "=", ours["D"])] if "D" in theirs else []
    if "B" in theirs and "C" in theirs:
        return [
            *found,
            Condition(transfer_matrix({**ours, **theirs}, x), "=", transfer_matrix(ours, x)),
        ]
    A, n = typed["A"], typed["A"].rows
    column = typed["B"] if "B" in typed else typed["C"].T if "C" in typed else None
    if column is not None and linear.rank(krylov(A if "B" in typed else A.T, column, n)) < n:
        raise sp.ShapeError  # too few modes are reached for the poles alone to decide
    wanted = characteristic(ours["A"], x).expr
    return [*found, Condition(characteristic(theirs["A"], x).expr, "=", wanted)]
