"""The properties that define e^(At), A^k and f(A), whatever the method."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy as sp
from sympy import Expr, Symbol
from sympy import ImmutableMatrix as Matrix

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
from symctl.matrix_functions.analytic import Analytic
from symctl.matrix_functions.projectors import projectors, selector
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.sums import PlainProduct
from symctl.notation import boxes
from symctl.notation.forms.arithmetic import is_matrix
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.calculus import Derivative, FunctionAt
from symctl.notation.formulas import eye, label
from symctl.notation.style import Style
from symctl.signals.domain import domain_of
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


@dataclass(frozen=True)
class _At(FunctionAt):
    def evaluate(self) -> Matrix:
        x, point = self.x, self.point.value
        if point == 0 and domain_of(x).discrete:
            return _termwise(self.body.value, lambda term: signals.sample(term, x, 0))
        return _termwise(self.body.value, lambda term: term.xreplace({x: point}))


@dataclass(frozen=True)
class _Slope(Derivative):
    def evaluate(self) -> Matrix:
        return _termwise(self.body.value, lambda term: _slope(term, self.x))


@dataclass(frozen=True)
class _Spread(Form):
    """A mode times a matrix, with the mode beside each term of an entry."""

    mode: Form
    matrix: Form

    def shape(self, style: Style) -> Form:
        return multiply([self.mode, self.matrix]).shape(style)

    def evaluate(self) -> Matrix:
        def spread(entry: Expr) -> Expr:
            terms = sp.Add.make_args(expanded(entry))
            return sp.Add(*(self.mode.value * term for term in terms if term != 0))

        return submatrices.mapped(spread, self.matrix.value)


def certify_transition(
    t: Tracer, found: Matrix | Form, A: Matrix, x: Symbol, name: str = "A"
) -> None:
    """Claim that e^(At), or A^k, has been found. The matrix A is called `name`."""
    Phi, f, matrix = label("Phi({x})", found, x=x), Transition.over(x), label(name, A)
    if name != "A":
        text = "{Phi} is {fA}, since it starts at $I$ and solves its equation:"
    elif f.discrete:
        text = "The answer {Phi} starts at $I$, and each step multiplies it by $A$:"
    else:
        text = "The answer {Phi} starts at $I$ and solves the equation that defines it:"
    t.say(text, Phi=Phi, fA=f.written(matrix))
    t.compare(_At(Phi, x, hold(0)), _SAME, eye(A.rows))
    advanced = _At(Phi, x, hold(x + 1)) if f.discrete else _Slope(Phi, x)
    t.compare(advanced, _SAME, PlainProduct((matrix, Phi)))


def certify_function(t: Tracer, found: Matrix | Form, A: Matrix, f: Analytic, x: Symbol) -> None:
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
    parts, terms = [], []
    factors = factorise(polynomial, f.wants_pairs, entries_of(A))
    selected = projectors(A, polynomial, [factor for factor in factors if not factor.is_named])
    for factor in factors:
        if factor.is_named:
            by_root = _named_projectors(t, matrix, polynomial, factor)
        else:
            by_root = {r: _projector(t, matrix, factor, r, selected[r]) for r in factor.roots}
        for root, P in by_root.items():
            parts.append(P)
            for order in range(factor.multiplicity):
                Z = multiply([raised(shifted(matrix, root), order), P])
                terms.append(_Spread(f.mode(root, order), Z))
    t.compare(add(parts), _SAME, eye(A.rows))
    t.say("So on each of them the Taylor series of $f$ ends, and the pieces give the answer:")
    t.compare(add(terms), _SAME, F)


def _projector(t: Tracer, A: Label, factor: Factor, root: Expr, written: Any) -> Label:
    shown = P = label(t.names.numbered("P"), written)
    if factor.is_named:
        P = label(P.name, submatrices.mapped(expanded, P.value))
    claim = t.claim([raised(shifted(A, root), factor.multiplicity) * P, 0])
    t.show(t.definition(shown, by=claim))
    t.show(claim)
    return P


def _named_projectors(
    t: Tracer, A: Label, polynomial: Polynomial, factor: Factor
) -> dict[Expr, Label]:
    first, *others = factor.roots
    written = polynomial_in(selector(polynomial, first, factor.multiplicity), A)
    P = _projector(t, A, factor, first, written)
    rest = {root: label(t.names.numbered("P"), P.value.xreplace({first: root})) for root in others}
    t.say(
        "Putting {roots} in place of {first} gives {others}.",
        roots=others,
        first=first,
        others=list(rest.values()),
    )
    return {first: P} | rest
