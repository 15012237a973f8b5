"""The modes of a function of a matrix: one for each eigenvalue and order below its multiplicity.

To keep the sum real and short, those of a conjugate pair, and those of all the roots of a
polynomial that does not factor, are taken together.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.entries import entries_of
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import Factor
from symctl.matrix_functions.scalar import ScalarFunction
from symctl.notation.forms.basic import Form, add, hold, multiply
from symctl.notation.forms.calculus import at, derivative
from symctl.notation.forms.functions import call
from symctl.steps.fractions.named_pairs import parts_of
from symctl.steps.roots import root_number
from symctl.trace.briefly import show_named
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Place:
    """An eigenvalue that is worked on: alone, for its conjugate too, or for all of its factor."""

    factor: Factor
    root: Expr
    kind: Literal["single", "pair", "family"]

    @property
    def orders(self) -> range:
        return range(self.factor.multiplicity)


Modes = Mapping[tuple[Place, int], Sequence[Form]]
"""For each place and order: the mode; its real and imaginary parts; or the sums over the roots."""


def places_of(A: Matrix, f: ScalarFunction, factors: Sequence[Factor]) -> list[Place]:
    places = []
    for factor in factors:
        if factor.is_named:
            places.append(Place(factor, factor.roots[0], "family"))
        elif factor.pairs and _is_real_problem(A, f):
            places.append(Place(factor, factor.pairs[0][0], "pair"))
        else:
            places += [Place(factor, root, "single") for root in factor.roots]
    return places


def _is_real_problem(A: Matrix, f: ScalarFunction) -> bool:
    return f.is_real and all(map(is_real, entries_of(A)))


def find_modes(t: Tracer, f: ScalarFunction, places: Sequence[Place]) -> Modes:
    """The modes, with steps for those that are not plain: real parts, and sums over roots."""
    modes: dict[tuple[Place, int], Sequence[Form]] = {}
    for place in places:
        found: Sequence[Sequence[Form]]
        if place.kind == "family":
            found = _family_modes(t, f, place.factor)
        elif place.kind == "pair":
            found = _pair_modes(t, f, place)
        else:
            found = [[f.mode(place.root, order)] for order in place.orders]
        modes |= {(place, order): forms for order, forms in enumerate(found)}
    return modes


def _pair_modes(t: Tracer, f: ScalarFunction, place: Place) -> list[tuple[Form, Form]]:
    if not f.is_signal:  # the values were shown in their two parts when they were found
        return f.real_modes(t, place.root, len(place.orders))
    t.step(
        "modes.real",
        "Split the values at {root} into real and imaginary parts.",
        "Those at the conjugate eigenvalue are their conjugates.",
        root=place.root,
    )
    found = f.real_modes(t, place.root, len(place.orders))
    for order, (real, imaginary) in enumerate(found):
        upper = f.mode(place.root, order)
        t.equal(call("re", upper), real)
        t.equal(call("im", upper), imaginary)
    return found


def _family_modes(t: Tracer, f: ScalarFunction, factor: Factor) -> list[list[Form]]:
    q = factor.polynomial
    t.step(
        "modes.family",
        "Gather the roots of {q}.",
        "They always occur together, in sums of the same form. Weight each root by one over the "
        "derivative of this polynomial there:",
        q=q,
    )
    pairs = factor.pairs if f.is_real else ()
    lowers = {lower for _, lower in pairs}
    weights = {root: _weight(t, q, root) for root in factor.roots if root not in lowers}
    if pairs:
        t.say("Conjugate roots give conjugate terms, which add up to twice the real part.")
    for upper, _ in pairs if f.is_signal else ():
        for part in parts_of(weights[upper]):
            t.let(hold(_part_name(t, part)), part, decimals=True)
    waves = {upper: f.real_modes(t, upper, factor.multiplicity) for upper, _ in pairs}
    t.say(
        "Now add up {mode} over the roots, with these weights times $1, {x}, ...$:"
        if factor.multiplicity == 1
        else "Now add up {mode} over the roots, with these weights times $1, {x}, ...$, and "
        "likewise its derivative of each order $i < {m}$ over $i!$:",
        mode=f.of(hold(q.x)),
        x=q.x,
        m=factor.multiplicity,
    )
    return [
        [_root_sum(t, f, factor, weights, waves, order, power) for power in range(q.degree)]
        for order in range(factor.multiplicity)
    ]


def _weight(t: Tracer, q: Polynomial, root: Expr) -> Expr:
    name = t.names.first_free("c" + root_number(t, root))
    weight = show_named(t, name, 1 / q.derivative().expr.xreplace({q.x: root}))
    t.claim([hold(weight) * at(derivative(q, q.x), q.x, root), 1])
    return weight


def _root_sum(
    t: Tracer,
    f: ScalarFunction,
    factor: Factor,
    weights: Mapping[Expr, Expr],
    waves: Mapping[Expr, Sequence[tuple[Form, Form]]],
    order: int,
    power: int,
) -> Form:
    terms: list[Form] = []
    for root, weight in weights.items():
        c, mode = weight * root**power, f.mode(root, order)
        if root not in waves:
            terms.append(multiply([c, mode]))
        elif f.is_signal:
            (real, imaginary), (cosine, sine) = parts_of(c), waves[root][order]
            if power == 0:  # a bare Re c would seem to reach over the factors after it
                real, imaginary = (_part_name(t, part) for part in (real, imaginary))
            terms += [multiply([2, real, cosine]), -multiply([2, imaginary, sine])]
            t.claim([multiply([2, call("re", multiply([c, mode]))]), add(terms[-2:])])
        else:
            terms.append(multiply([2, call("re", multiply([c, mode]))]))
    total, q = add(terms), factor.polynomial
    slope = q.derivative().expr
    plain = f.sum_over(
        [r**power * f.mode(r, order).value / slope.xreplace({q.x: r}) for r in factor.roots]
    )
    name = t.names.numbered("g")
    if plain is not None:
        return hold(t.let(name, total, tidy(plain)).value)
    function = t.names.constant(name, total.value)
    t.let(hold(function), total, decimals=not f.is_signal)
    return hold(function)


def _part_name(t: Tracer, part: Expr) -> Expr:
    return t.names.known(part) or t.names.numbered_constant("d", part)
