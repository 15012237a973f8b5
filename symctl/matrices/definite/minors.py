"""Sylvester's criterion, and all the principal minors where the leading ones do not decide."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from sympy import ImmutableMatrix as Matrix
from sympy import Symbol

from symctl.display.room import Order
from symctl.exact import submatrices
from symctl.exact.decisions.signs import signs
from symctl.matrices.definite.cases import Cases, all_cases, always, definite_cases, remaining_cases
from symctl.matrices.definite.criteria import (
    DIRECTION,
    INDEFINITE,
    NEGATIVE,
    NONNEGATIVE,
    NONPOSITIVE,
    POSITIVE,
    ZERO,
    Indicator,
    minor_sums,
    principal_minor,
    rules_out,
    settled,
    show_sign,
)
from symctl.matrices.determinants.cofactors import expansion
from symctl.matrices.formulas import lambda_of, pencil_determinant
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, add, multiply, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.trace.tracer import Tracer

_CONCLUSIONS = {
    POSITIVE: "All are positive",
    NEGATIVE: "They alternate in sign, starting with a negative one",
    NONNEGATIVE: "None is negative, and the determinant is zero",
    NONPOSITIVE: "None of odd order is positive, none of even order is negative, and the "
    "determinant is zero",
    ZERO: "All are zero",
}


def by_minors(t: Tracer, A: Label) -> Cases:
    matrix = A.value
    t.step(
        "definite.leading",
        "Find the leading principal minors.",
        "By Sylvester's criterion, {A} is positive definite exactly when all are positive, and "
        "negative definite when they alternate in sign from $Delta1 < 0$.",
        A=A,
    )
    found = [_minor(t, matrix, range(k)) for k in range(1, matrix.rows + 1)]
    for kind in (POSITIVE, NEGATIVE):
        if all(signs(minor.towards(DIRECTION[kind])) == {1} for minor in found):
            return _conclude(t, A, found, kind)
    if settled(found) == INDEFINITE:
        return _conclude(t, A, found, INDEFINITE)
    if settled(found) and 0 not in signs(found[-1].value):
        t.say(
            "Neither pattern holds. A semidefinite matrix that is not definite is singular, and "
            "{A} is not, so it is indefinite.",
            A=A,
        )
        return always(INDEFINITE)
    several = len(matrix.free_symbols) > 1
    if several and (cases := definite_cases(t, found)):
        return cases
    if matrix.rows > (Order.SMALL if matrix.free_symbols else Order.BY_HAND):
        found += _sums(t, A)
    elif matrix.rows > 1:
        found += _other_minors(t, matrix, found)
    outcome = settled(found)
    if outcome:
        return _conclude(t, A, found, outcome)
    return remaining_cases(t, matrix, found) if several else all_cases(t, matrix, found)


def _minor(t: Tracer, A: Matrix, rows: Sequence[int]) -> Indicator:
    minor, block = principal_minor(A, rows), submatrices.submatrix(A, rows, rows)
    work: list[Form] = []
    if block.rows > Order.PRINTED:
        work = [call("det", label(f"A{block.rows}", block))]
    elif block.rows > 1:
        work = [
            array(block, bars=True),
            *(expansion(block)[1][-1:] if block.rows <= Order.SMALL else []),
        ]
    show_sign(t, minor.name, *work)
    return minor


def _other_minors(t: Tracer, A: Matrix, leading: list[Indicator]) -> list[Indicator]:
    t.step(
        "definite.principal",
        "Find the other principal minors.",
        "The leading ones alone cannot show that a matrix is semidefinite: that needs the same "
        "signs, or zeros, in every principal minor. The indices of $M$ are the rows and columns "
        "that are kept.",
    )
    found: list[Indicator] = []
    for k in range(1, A.rows):
        for rows in list(combinations(range(A.rows), k))[1:]:
            found.append(_minor(t, A, rows))
            if settled(leading + found) == INDEFINITE:
                return found
    return found


def _sums(t: Tracer, A: Label) -> list[Indicator]:
    x = lambda_of(t)
    t.step(
        "definite.sums",
        "Add up the principal minors of each order.",
        "The leading ones alone cannot show that a matrix is semidefinite. It is enough that the "
        "sums $E_k$ of all those of order $k$ have the same signs, or are zero.",
    )
    return show_minor_sums(t, A, x, leading=False)


def as_coefficients(A: Label, x: Symbol, minors: Sequence[Indicator]) -> list[Form]:
    """det(xI + A), and the same from all the principal minors or from their sums."""
    n = A.value.rows
    terms = (multiply([minor.name, raised(x, n - minor.order)]) for minor in minors)
    return [pencil_determinant(A, x, plus=True), add([raised(x, n), *terms])]


def show_minor_sums(t: Tracer, A: Label, x: Symbol, leading: bool = True) -> list[Indicator]:
    found = minor_sums(A.value, leading)
    t.equal(*as_coefficients(A, x, found))
    for indicator in found:
        show_sign(t, indicator.name)
    return found


def _conclude(t: Tracer, A: Label, found: list[Indicator], kind: str) -> Cases:
    if kind != INDEFINITE:
        t.say("{why}, so {A} is {kind}.", why=_CONCLUSIONS[kind], A=A, kind=kind)
        return always(kind)
    even = rules_out([minor for minor in found if minor.order % 2 == 0], 1)
    names = [minor.name for minor in (rules_out(found, 1), rules_out(found, -1)) if minor]
    if even:
        t.say("{m} is negative and of even order, so {A} is indefinite.", m=even.name, A=A)
    else:
        t.say("{m} are of odd order and differ in sign, so {A} is indefinite.", m=names, A=A)
    return always(kind)
