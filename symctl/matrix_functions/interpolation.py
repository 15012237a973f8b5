"""f(A) by Cayley and Hamilton: the polynomial that agrees with f at the eigenvalues."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.matrices.characteristic import find_eigenvalues
from symctl.matrices.formulas import with_numbers
from symctl.matrices.inverses.choice import find_inverse
from symctl.matrices.inverses.polynomial import find_powers
from symctl.matrix_functions.modes import Place, find_modes, places_of
from symctl.matrix_functions.scalar import ScalarFunction
from symctl.matrix_functions.sums import ModalSum, conclude
from symctl.notation.forms.arrays import array
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.trace.relations import equal_down_to
from symctl.trace.tracer import Tracer


def by_cayley_hamilton(t: Tracer, A: Label, f: ScalarFunction) -> ModalSum:
    n, x = A.value.rows, t.symbol(Role.VARIABLE, "lambda", "mu")
    factors = find_eigenvalues(t, A, x, real_pairs=f.wants_pairs)
    f.prepare(t, factors)
    places = places_of(A.value, f, factors)
    modes = find_modes(t, f, places)
    right = [mode for forms in modes.values() for mode in forms]
    V = Matrix([row for place, order in modes for row in _rows(place, order, n)])
    inverse = linear.inverse(V)
    stem = t.names.reserve(t.names.stem(("alpha", "beta", "gamma"), ["", *map(str, range(n))]))
    columns = tuple(zip(right, submatrices.columns(inverse), strict=True))
    solution = ModalSum(columns, (n, 1), not f.is_signal).together
    unknowns = [label(f"{stem}_{i}", solution.value[i]) for i in range(n)]
    powers = find_powers(t, A, n - 1)
    polynomial = add(c * P for c, P in zip(unknowns, powers, strict=True))

    _explain(t, A, f, places, polynomial, unknowns)
    vector, values = array([[c] for c in unknowns]), array([[mode] for mode in right])
    t.equal(hold(V) * vector, values)
    if powers[0].value != V:
        t.step(
            "interpolation.solve",
            "Solve for the coefficients.",
            "Invert the matrix $V$ of this system.",
        )
        with t.substeps(routine=True):
            find_inverse(t, label("V", V))
        t.equal(vector, hold(inverse) * values, solution)

    t.step("interpolation.sum", "Put the coefficients in.")
    matrices = submatrices.combinations(
        linear.transpose(inverse), [power.value for power in powers]
    )
    terms = zip(right, matrices, strict=True)
    total = ModalSum(tuple(terms), (n, n), not f.is_signal)
    if total.merged and not any(place.kind == "family" for place in places):
        t.equal(f.found(A, total.form), *with_numbers(polynomial, A), total.form)
    else:
        conclude(t, f, A, total, polynomial)
    return total


def _rows(place: Place, order: int, n: int) -> list[list[Expr]]:
    """The left sides of the equations of one place and order, to match its modes."""
    weights = [(sp.binomial(i, order), max(i - order, 0)) for i in range(n)]
    if place.kind == "family":
        sums = _weighted_sums(place.factor.polynomial, n + len(place.factor.roots))
        return [[c * sums[i + p] for c, i in weights] for p in range(len(place.factor.roots))]
    row = [tidy(c * place.root**i) for c, i in weights]
    if place.kind == "single":
        return [row]
    return [list(part) for part in zip(*map(real_imaginary, row), strict=True)]


def _weighted_sums(q: Polynomial, count: int) -> list[Expr]:
    """The sums of λ^i/q'(λ) over the roots: the coefficients of 1/q in falling powers."""
    sums = [*[sp.S.Zero] * (q.degree - 1), sp.S.One]
    while len(sums) < count:
        recent = zip(q.coefficients[1:], reversed(sums), strict=False)
        sums.append(tidy(-sp.Add(*(c * h for c, h in recent))))
    return sums


def _explain(
    t: Tracer,
    A: Label,
    f: ScalarFunction,
    places: Sequence[Place],
    polynomial: Form,
    unknowns: Sequence[Label],
) -> None:
    x, n = places[0].factor.polynomial.x, len(unknowns)
    t.step(
        "interpolation.system",
        "Set up the equations.",
        "By the Cayley–Hamilton theorem, every power of {A} from {power} on is a combination of "
        "lower ones. So",
        A=A,
        power=formula("{A}^" + str(n), A=A) if n > 1 else A,
    )
    t.cite(Chain((f.of(A), polynomial), ("=",)))
    t.say("where, at each eigenvalue,")
    scalar = add(multiply([c, x**i]) for i, c in enumerate(unknowns))
    t.cite(Chain((scalar, f.of(hold(x))), ("=",)))
    most = max(place.factor.multiplicity for place in places)
    if most > 1:
        t.say(
            "At an eigenvalue of multiplicity $m$, the first $m - 1$ derivatives with respect to "
            "{x} agree too" + ("; that of order $i$ is divided by $i!$." if most > 2 else "."),
            x=x,
        )
    if any(place.kind == "pair" for place in places):
        t.say("A complex pair gives the real and the imaginary part of one equation.")
    for place in places:
        if place.kind == "family":
            _explain_family(t, place, n)
    t.say(
        "In the order {roots}, the equations are" if len(places) > 1 else "The equations are",
        roots=[place.root for place in places],
    )


def _explain_family(t: Tracer, place: Place, n: int) -> None:
    q = place.factor.polynomial
    sums = _weighted_sums(q, n + q.degree - 1)
    series = add(over(c, raised(q.x, i)) for i, c in enumerate(sums, 1))
    t.claim([over(1, q), series], [equal_down_to(q.x, -len(sums))])
    t.say(
        "Add up the equations of the roots of {q} with the same weights as above. The weighted "
        "sum of ${x}^i$ is the coefficient of ${x}^(-i - 1)$ in the long division of 1 by that "
        "polynomial, so for $i = 0, 1, ...$ these sums are {sums}.",
        q=q,
        x=q.x,
        sums=sums,
    )
