"""e^(At) and A^k from the partial fractions of the resolvent, with matrices as coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import ImmutableMatrix as Matrix

from symctl.display.room import Order, is_large_matrix
from symctl.exact import submatrices
from symctl.exact.entries import entries_of, matrix_of
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import Factor
from symctl.matrices.formulas import known, pencil_determinant, pencil_of
from symctl.matrices.inverses.resolvent import by_leverrier, find_resolvent
from symctl.matrix_functions.components import collect
from symctl.matrix_functions.modes import Place, find_modes, places_of
from symctl.matrix_functions.scalar import Transition
from symctl.matrix_functions.sums import ModalSum, conclude
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.notation.forms.statements import Chain
from symctl.notation.formulas import formula, label
from symctl.steps.fractions.covering import covered
from symctl.steps.fractions.terms import product_of
from symctl.steps.roots import describe_roots, factored, find_roots, introduce_names, minus
from symctl.trace.tracer import Tracer
from symctl.transforms.pairs import image_of, transform_variable
from symctl.transforms.tables import has_inverse

Components = dict[tuple[Place, int], Label]


def by_transform(t: Tracer, A: Label, f: Transition) -> ModalSum:
    discrete, x = f.discrete, transform_variable(t, f.time)
    pencil = pencil_of(A, x)
    resolvent = pencil**-1
    t.step(
        "transform.resolvent",
        "Find the resolvent.",
        "The {kind} of {fA} is {F}.",
        kind="z-transform" if discrete else "Laplace transform",
        fA=f.of(A),
        F=multiply([x, resolvent]) if discrete else resolvent,
    )
    folded = A.value.rows > Order.BY_HAND  # the working for the resolvent would fill pages
    with t.substeps(routine=folded):
        polynomial, adjugate = _resolvent(t, A, x)
    if folded:
        t.say("It is the adjugate of ${x} I - {A}$ over", x=x, A=A)
        t.let(known(pencil_determinant(A, x), polynomial), polynomial)
    factors = _poles(t, A, polynomial)
    f.prepare(t, factors)
    B = label(known(call("adj", pencil), adjugate), adjugate)
    places = places_of(A.value, f, factors)
    components = _expand(t, resolvent, B, factors, places)
    t.step(
        "transform.invert",
        "Multiply by {x} and invert term by term." if discrete else "Invert term by term.",
        "From the table,",
        x=x,
    )
    for (place, order), R in components.items():
        if any(entries_of(R.value)):
            fraction = over(x if discrete else 1, raised(minus(x, place.root), order + 1))
            t.compare(fraction, has_inverse(image_of, f.time, x), f.mode(place.root, order))
    modes = find_modes(t, f, places)
    total = collect(t, f, components, modes)
    if any(place.kind != "single" for place in places):
        t.step("transform.sum", "Add up the terms.")
    else:
        t.say("so")
    conclude(t, f, A, total)
    return total


def _resolvent(t: Tracer, A: Label, x: sp.Symbol) -> tuple[Polynomial, Matrix]:
    if is_large_matrix(A.value):
        # to put every entry in lowest terms would take long, and gain nothing
        return by_leverrier(t, A, x)
    found = find_resolvent(t, A, x)
    return found.polynomial, found.adjugate


def _poles(t: Tracer, A: Label, polynomial: Polynomial) -> list[Factor]:
    factors = find_roots(t, polynomial, "lambda", real_pairs=True, extension=entries_of(A.value))
    t.step("transform.poles", "Find the eigenvalues.", "They are the roots of the denominator.")
    introduce_names(t, factors)
    if len(factors) > 1 or not factors[0].is_named or factors[0].multiplicity > 1:
        t.say("{A} has {roots}.", A=A, roots=describe_roots(factors, "eigenvalue"))
    return factors


def _expand(
    t: Tracer, resolvent: Form, B: Label, factors: Sequence[Factor], places: Sequence[Place]
) -> Components:
    x = factors[0].polynomial.x
    entries = [Polynomial.of(entry, x) for entry in entries_of(B.value)]
    n = B.value.rows
    by_power = [matrix_of(n, n, (p.coefficient(power) for p in entries)) for power in range(n)]
    components: Components = {}
    formulas: dict[tuple[Place, int], Form] = {}
    for place in places:
        for order, written, value in _cover_up(B, by_power, factors, place):
            components[place, order] = label(t.names.numbered("R"), value)
            formulas[place, order] = written
    t.step("transform.expand", "Expand in partial fractions.", "The coefficients are matrices.")
    terms = []
    for (place, order), R in components.items():
        terms.append(over(R, raised(minus(x, place.root), order + 1)))
        if place.kind == "pair":
            terms.append(over(call("conj", R), raised(minus(x, conjugate(place.root)), order + 1)))
    others = [root for p in places if p.kind == "family" for root in p.factor.roots[1:]]
    if others:
        t.cite(Chain((resolvent, add([*terms, formula("...")])), ("=",)))
        t.say("The dots stand for the same terms with {others} as the root.", others=others)
    else:
        whole = over(B, factored(factors))
        t.equal(label(known(resolvent, whole), whole), add(terms))
    t.say("Cover up each factor and evaluate the rest at its pole.")
    if any(factor.multiplicity > 1 for factor in factors):
        t.say("Each lower power of a repeated pole takes one more derivative.")
    for (place, order), R in components.items():
        # At a named root the value is written out later, by powers of the root.
        t.equal(R, formulas[place, order], *([] if place.kind == "family" else [R.value]))
    return components


def _cover_up(
    B: Label, by_power: Sequence[Matrix], factors: Sequence[Factor], place: Place
) -> Iterator[tuple[int, Form, Matrix]]:
    """For each order, highest first: the formula for its coefficient, and the value.

    B is a polynomial with constant matrices as coefficients, so only scalars are expanded.
    """
    x, m, n = place.factor.polynomial.x, place.factor.multiplicity, B.value.rows
    one = Polynomial((sp.S.One,), x)
    rest = product_of(covered(one, factors, place.factor, place.root).bases)
    below = Polynomial.of(rest.value, x)
    series = []
    for power in range(n):
        above = Polynomial((sp.S.One, *[sp.S.Zero] * power), x)
        low, terms = RationalFunction(above, below).series_at(place.root, m)
        series.append([*[sp.S.Zero] * low, *terms])
    weights = submatrices.from_rows([[terms[i] for terms in series] for i in range(m)])
    for i, value in enumerate(submatrices.combinations(weights, by_power)):
        written = at(derivative(over(B, rest), x, i), x, place.root)
        yield m - 1 - i, multiply([hold(1 / sp.factorial(i)), written]), value
