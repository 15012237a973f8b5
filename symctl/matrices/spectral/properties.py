"""The tests that tell the kinds of square matrix apart."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.conditions import vanishing_factors
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.fields.rewrite import conjugate, is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.submatrices import is_null
from symctl.matrices.formulas import adjoint, congruent, lambda_of, pencil_determinant
from symctl.matrices.inverses.polynomial import polynomial_in
from symctl.matrices.spectral.eigen_checks import dimension_of_span, first_powers
from symctl.notation.forms.basic import Form, Label, hold, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import eye, label
from symctl.trace.tracer import Tracer

PROPERTIES = (
    "symmetric",
    "skew",
    "Hermitian",
    "orthogonal",
    "unitary",
    "normal",
    "nilpotent",
    "triangular",
    "companion",
    "defective",
)


def _outside(A: Matrix, free: Callable[[int, int], bool], ones: int | None = None) -> Matrix:
    """How A differs from a pattern: any entry where `free`, 1 on diagonal `ones`, else 0."""
    return tidy(Matrix(*A.shape, lambda i, j: 0 if free(i, j) else A[i, j] - int(j - i == ones)))


def triangular_patterns(A: Matrix) -> dict[str, Matrix]:
    return {"below": _outside(A, lambda i, j: i <= j), "above": _outside(A, lambda i, j: i >= j)}


def companion_patterns(A: Matrix) -> dict[str, Matrix]:
    last = A.rows - 1
    return {
        "above the diagonal and the coefficients in the last row": _outside(
            A, lambda i, j: i == last, 1
        ),
        "below the diagonal and the coefficients in the first row": _outside(
            A, lambda i, j: i == 0, -1
        ),
        "below the diagonal and the coefficients in the last column": _outside(
            A, lambda i, j: j == last, -1
        ),
        "above the diagonal and the coefficients in the first column": _outside(
            A, lambda i, j: j == 0, 1
        ),
    }


def _witness(t: Tracer, difference: Matrix) -> tuple[int, int]:
    """The place of a nonzero entry, one that needs no condition if there is any."""
    entries = {divmod(n, difference.cols): tidy(e) for n, e in enumerate(difference)}
    places = [place for place, entry in entries.items() if not proves_zero(entry)]
    place = min(places, key=lambda p: (len(vanishing_factors(entries[p])), size(entries[p])))
    t.require(entries[place], "!=")
    return place


def _holds(t: Tracer, word: str, left: Form, right: Form) -> bool:
    """Test a defining equation, and say what follows."""
    difference = Matrix(left.value - right.value)
    if is_null(difference):
        t.say("${left} = {right}$, so $A$ is {word}.", left=left, right=right, word=word)
        t.claim([left, right])
        return True
    i, j = _witness(t, difference)
    t.say(
        "$A$ is not {word}, since {left} and {right} differ in row {i}, column {j}:",
        word=word,
        left=left,
        right=right,
        i=i + 1,
        j=j + 1,
    )
    t.compare(tidy(left.value[i, j]), "!=", tidy(right.value[i, j]))
    return False


def _symmetry(t: Tracer, A: Label) -> dict[str, bool]:
    t.step("classify.symmetry", "Compare $A$ with its transpose.")
    t.work(A.T)
    found = {"symmetric": _holds(t, "symmetric", A.T, A), "skew": _holds(t, "skew", A.T, -A)}
    if all(map(is_real, A.value)):
        t.say("For a real matrix, Hermitian is the same as symmetric.")
        return found | {"Hermitian": found["symmetric"]}
    t.say("Now take conjugates as well.")
    t.work(adjoint(A))
    return found | {"Hermitian": _holds(t, "Hermitian", adjoint(A), A)}


def _products(t: Tracer, A: Label) -> dict[str, bool]:
    real, unit = all(map(is_real, A.value)), eye(A.value.rows)
    left, right = adjoint(A) * A, A * adjoint(A)
    t.step("classify.products", "Multiply $A$ by {other}.", other=adjoint(A))
    t.work(left)
    unitary = _holds(t, "orthogonal" if real else "unitary", left, unit)
    if real:
        t.say("For a real matrix, unitary is the same as orthogonal.")
    else:
        t.say("It is not orthogonal, since it is not real.")
        _witness(t, Matrix(A.value - A.value.applyfunc(conjugate)))
    t.say("In the other order:")
    t.work(right)
    normal = _holds(t, "normal", left, right)
    return {"orthogonal": real and unitary, "unitary": unitary, "normal": normal}


def _fitting(t: Tracer, patterns: dict[str, Matrix]) -> list[str]:
    found = [words for words, misfit in patterns.items() if is_null(misfit)]
    for misfit in () if found else patterns.values():
        _witness(t, misfit)
    return found


def _shape(t: Tracer, A: Label) -> dict[str, bool]:
    t.step("classify.pattern", "Look at the pattern of the entries.")
    sides = _fitting(t, triangular_patterns(A.value))
    t.say(
        "All entries {sides} the diagonal are zero, so $A$ is triangular."
        if sides
        else "There are nonzero entries on both sides of the diagonal, so $A$ is not triangular.",
        sides=sides,
    )
    layouts = _fitting(t, companion_patterns(A.value))
    if A.value.rows == 1:
        t.say("A matrix of one entry is the companion matrix of a polynomial of degree 1.")
    elif layouts:
        t.say("It is a companion matrix, with ones just {layout}.", layout=layouts[0])
    else:
        t.say(
            "It is not a companion matrix, which has ones beside the diagonal, coefficients "
            "along one edge, and zeros elsewhere."
        )
    return {"triangular": bool(sides), "companion": bool(layouts)}


def _nilpotent(t: Tracer, A: Label, p: Polynomial) -> bool:
    lower = Matrix(p.coefficients[1:])
    if not is_null(lower):
        t.say("This is not {power}, so $A$ is not nilpotent.", power=p.x**p.degree)
        _witness(t, lower)
        return False
    index = next(k for k in range(1, p.degree + 1) if is_null(linear.power(A.value, k)))
    t.say("Every eigenvalue is zero, so $A$ is nilpotent:")
    t.equal(raised(A, index), 0)
    return True


def square_free(p: Polynomial) -> Polynomial:
    return p // p.gcd(p.derivative())


def _defective(t: Tracer, A: Label, p: Polynomial, normal: bool) -> bool:
    if normal:
        t.say("A normal matrix has a basis of eigenvectors, so $A$ is not defective.")
        return False
    q = square_free(p)
    if q.degree == p.degree:
        t.say("Its discriminant is not zero, so no eigenvalue repeats and $A$ is not defective.")
        t.compare(p.discriminant(), "!=", 0)
        return False
    t.claim([p, 0], [congruent(q)])
    t.claim([hold(q) ** (p.degree - q.degree + 1), 0], [congruent(p)])
    t.say(
        "An eigenvalue repeats. $A$ has a basis of eigenvectors exactly when it satisfies the "
        "polynomial with each root taken once, {q}.",
        q=q,
    )
    value = t.work(polynomial_in(q, A))
    if is_null(value):
        t.say("So $A$ is not defective.")
        t.require(q.discriminant() if q.degree > 1 else sp.S.One, "!=")
        return False
    t.say("This is not zero, so $A$ is defective.")
    _witness(t, value)
    return True


def tests_of(t: Tracer, A: Label) -> set[str]:
    """Work every test, and return the properties that hold."""
    found = _symmetry(t, A) | _products(t, A) | _shape(t, A)
    x = lambda_of(t)
    p = linear.characteristic_polynomial(A.value, x)
    t.step("classify.eigenvalues", "Look at the characteristic polynomial.")
    t.equal(pencil_determinant(A, x), p)
    found["nilpotent"] = _nilpotent(t, A, p)
    found["defective"] = _defective(t, A, p, found["normal"])
    return {name for name, holds in found.items() if holds}


def certify(t: Tracer, answer: dict[str, Any], A: Matrix) -> None:
    matrix, n = label("A", A), A.rows
    unit, star = eye(n), adjoint(matrix)
    residuals = {
        "symmetric": matrix - matrix.T,
        "skew": matrix + matrix.T,
        "Hermitian": matrix - star,
        "unitary": matrix * star - unit,
        "normal": matrix * star - star * matrix,
        "nilpotent": raised(matrix, n),
    }
    t.say("Each of these properties holds exactly when the matrix beside it has rank 0.")
    holding = answer["properties"]
    rows = []
    for name, residual in residuals.items():
        rank = call("rank", residual)
        claim = t.claim([rank, 0], ["=" if name in holding else ">"])
        rows.append([name, claim])
    t.table(["property", "test"], rows)
    real = is_null(Matrix(A - A.applyfunc(conjugate)))
    distinct = square_free(linear.characteristic_polynomial(A, sp.Dummy())).degree
    others = {
        "orthogonal": real and "unitary" in holding,
        "triangular": any(linear.rank(m) == 0 for m in triangular_patterns(A).values()),
        "companion": any(linear.rank(m) == 0 for m in companion_patterns(A).values()),
        "defective": bool(dimension_of_span(*first_powers(A, distinct + 1)) > distinct),
    }
    for name, holds in others.items():
        t.claim([name in holding, holds])
