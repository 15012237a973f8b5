"""The properties that define e^(At), A^k and f(A), whatever the method."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order
from symctl.exact import linear, submatrices
from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named
from symctl.exact.decisions import signals
from symctl.exact.derivatives import differentiate
from symctl.exact.entries import entries_of
from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor, factorise
from symctl.matrices.chains import shifted
from symctl.matrices.inverses.polynomial import polynomial_in
from symctl.matrices.spectral.eigen_checks import first_powers
from symctl.matrix_functions.analytic import Analytic
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Label, add, multiply, raised
from symctl.notation.forms.calculus import derivative
from symctl.notation.formulas import eye, formula, label
from symctl.trace.relations import Relation, equal
from symctl.trace.tracer import Tracer


def _equal_by_span(left: Any, right: Any) -> bool | None:
    """The n² entries combine only about n functions, so testing a basis of them tests them all."""
    if not (is_matrix(left) and is_matrix(right) and left.shape == right.shape):
        return equal(left, right)
    weights = [
        submatrices.terms_of(a - b)
        for a, b in zip(entries_of(left), entries_of(right), strict=True)
    ]
    terms = list(dict.fromkeys(term for entry in weights for term in entry))
    table = dict.fromkeys(tuple(entry.get(term, sp.S.Zero) for term in terms) for entry in weights)
    reduced, pivots = linear.rref(submatrices.from_rows(list(table)))
    rows = submatrices.submatrix(reduced, range(len(pivots)), None)
    return equal(linear.raw_product(rows, submatrices.column(terms)), sp.S.Zero)


def _termwise(matrix: Matrix, linear_map: Callable[[Expr], Expr]) -> Matrix:
    """A linear map of every entry. A named function is mapped once, and stays in one piece."""

    @cache
    def image(term: Expr) -> Expr:
        is_named = isinstance(term, Named)
        return Named(term.name, linear_map(term.value)) if is_named else linear_map(term)

    def of_entry(entry: Expr) -> Expr:
        return sp.Add(*(c * image(term) for term, c in submatrices.terms_of(entry).items() if c))

    return submatrices.mapped(of_entry, matrix)


def _slope(value: Expr, x: Symbol) -> Expr:
    """The derivative, with the constants set aside, since SymPy is slow to see through names."""
    if value.is_Add:
        return sp.Add(*(_slope(term, x) for term in value.args))
    constant = sp.Mul(*(factor for factor in sp.Mul.make_args(value) if not factor.has(x)))
    rest = sp.Mul(*(factor for factor in sp.Mul.make_args(value) if factor.has(x)))
    return constant * differentiate(rest, x)


_SAME = Relation(boxes.RELATIONS["="], _equal_by_span)


def _product(left: Label, right: Label) -> Form:
    """Left as plain sums: tidying a signal costs more than the zero test that follows."""
    by_terms = left.value.rows > Order.ONE_BY_ONE and linear.is_rational(left.value)
    product = submatrices.product_by_terms if by_terms else linear.raw_product
    return label(left * right, product(left.value, right.value))


def certify_exponential(t: Tracer, found: Matrix, A: Matrix, time: Symbol, name: str = "A") -> None:
    Phi = label("Phi({t})", found, t=time)
    if name == "A":
        t.say("The answer {Phi} starts at $I$ and solves the equation that defines it:", Phi=Phi)
    else:
        power = formula("e^(" + name + " {t})", t=time)
        t.say("{Phi} is {e}, since it starts at $I$ and solves its equation:", Phi=Phi, e=power)
    start = label("Phi(0)", _termwise(found, lambda term: term.xreplace({time: sp.S.Zero})))
    t.compare(start, _SAME, eye(A.rows))
    slope = label(derivative(Phi, time), _termwise(found, lambda term: _slope(term, time)))
    t.compare(slope, _SAME, _product(label(name, A), Phi))


def certify_power(t: Tracer, found: Matrix, A: Matrix, k: Symbol) -> None:
    Phi = label("Phi({k})", found, k=k)
    t.say("The answer {Phi} starts at $I$, and each step multiplies it by $A$:", Phi=Phi)
    start = label("Phi(0)", _termwise(found, lambda term: signals.sample(term, k, 0)))
    t.compare(start, _SAME, eye(A.rows))
    following = label("Phi({k} + 1)", _termwise(found, lambda term: term.xreplace({k: k + 1})), k=k)
    t.compare(following, _SAME, _product(label("A", A), Phi))


def certify_function(t: Tracer, found: Matrix, A: Matrix, f: Analytic, x: Symbol) -> None:
    """`x` is the variable of the characteristic polynomial."""
    F, matrix = label("f(A)", found), label("A", A)
    if f.is_rational:
        ratio = RationalFunction.of(f.f, f.x, limited=False)
        t.say("$f$ is rational, so $A$ can be put into it directly:")
        top, bottom = (polynomial_in(p, matrix) for p in (ratio.numerator, ratio.denominator))
        t.require(linear.determinant(tidy(bottom.value)), "!=")
        t.equal(multiply([bottom, F]) if ratio.denominator.degree else F, top)
        return
    polynomial = linear.characteristic_polynomial(A, x)
    t.say("These matrices add up to $I$, and a power of $A - {x} I$ takes each to zero:", x=x)
    names = (f"P_{n}" for n in count(1))
    projectors, terms = [], []
    factors = factorise(polynomial, f.wants_pairs, entries_of(A))
    selected = _selected(A, polynomial, [factor for factor in factors if not factor.is_named])
    for factor in factors:
        if factor.is_named:
            by_root = _named_projectors(t, matrix, polynomial, factor, names)
        else:
            by_root = {
                r: _projector(t, matrix, factor, r, next(names), selected[r]) for r in factor.roots
            }
        for root, P in by_root.items():
            projectors.append(P)
            for order in range(factor.multiplicity):
                Z = multiply([raised(shifted(matrix, root), order), P])
                mode = f.mode(root, order)
                spread = submatrices.mapped(partial(_spread, mode.value), Z.value)
                terms.append(label(multiply([mode, Z]), spread))
    t.compare(add(projectors), _SAME, eye(A.rows))
    t.say("So on each of them the Taylor series of $f$ ends, and the pieces give the answer:")
    t.compare(add(terms), _SAME, F)


def _spread(mode: Expr, entry: Expr) -> Expr:
    return sp.Add(*(mode * term for term in sp.Add.make_args(expanded(entry)) if term != 0))


def _selected(A: Matrix, polynomial: Polynomial, factors: Sequence[Factor]) -> dict[Expr, Matrix]:
    """For each root, its selector with A put in. They all share the powers of A."""
    selectors = {r: _selector(polynomial, r, f.multiplicity) for f in factors for r in f.roots}
    if not selectors:
        return {}
    weights = [[p.coefficient(k) for k in range(A.rows)] for p in selectors.values()]
    values = submatrices.combinations(submatrices.from_rows(weights), first_powers(A, A.rows))
    return dict(zip(selectors, values, strict=True))


def _projector(t: Tracer, A: Label, factor: Factor, root: Expr, name: str, written: Any) -> Label:
    P = t.let(name, written)
    if factor.is_named:
        P = label(P.name, submatrices.mapped(expanded, P.value))
    t.equal(raised(shifted(A, root), factor.multiplicity) * P, 0)
    return P


def _named_projectors(
    t: Tracer, A: Label, polynomial: Polynomial, factor: Factor, names: Iterator[str]
) -> dict[Expr, Label]:
    first, *others = factor.roots
    written = polynomial_in(_selector(polynomial, first, factor.multiplicity), A)
    P = _projector(t, A, factor, first, next(names), written)
    rest = {root: label(next(names), P.value.xreplace({first: root})) for root in others}
    t.say(
        "Putting {roots} in place of {first} gives {others}.",
        roots=others,
        first=first,
        others=list(rest.values()),
    )
    return {first: P} | rest


def _selector(polynomial: Polynomial, root: Expr, m: int) -> Polynomial:
    """The polynomial that is 1 at the root and 0 at the other eigenvalues, to their orders."""
    x = polynomial.x
    rest = polynomial // Polynomial.of(x - root, x) ** m
    one = Polynomial((sp.S.One,), x)
    _, series = RationalFunction(one, rest).series_at(root, m)
    return rest * Polynomial.from_coefficients(series[::-1], x).shifted(-root)
