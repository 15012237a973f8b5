"""A function of a matrix as a sum of modes times constant matrices.

Each eigenvalue and each order below its multiplicity gives one term, mode × component. To keep
the sum real and short, the terms of a conjugate pair, and those of all the roots of a polynomial
that does not factor, are taken together.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact import dense, linear
from symctl.exact.atoms import Named, unfold
from symctl.exact.field import Field
from symctl.exact.polynomials import Polynomial, RationalFunction
from symctl.exact.rewrite import conjugate, is_real
from symctl.exact.roots import Factor
from symctl.exact.tidy import real_imaginary, size, tidy
from symctl.functions.scalar import ScalarFunction, named
from symctl.notation.forms import Form, Label, add, array, hold, multiply, over, raised
from symctl.notation.functions import call
from symctl.notation.reading import label
from symctl.trace.root_steps import root_number
from symctl.trace.tracer import Tracer
from symctl.transforms.fractions.named_pairs import parts_of
from symctl.transforms.z.sequences import times

_WIDEST_ROW = 90  # the size of a row above which the terms read better apart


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


@dataclass(frozen=True)
class ModalSum:
    """The sum of mode × matrix. With `merged` the modes are constants, which add up."""

    terms: tuple[tuple[Form, Matrix], ...]
    shape: tuple[int, int]
    merged: bool = False

    def times(self, B: Matrix) -> ModalSum:
        """The product with B on the right, without the modes that it does not drive."""
        terms = ((mode, linear.product(M, B)) for mode, M in self.terms if mode.value != 0)
        return ModalSum(tuple((mode, M) for mode, M in terms if any(M)), B.shape)

    @property
    def apart(self) -> Form:
        kept = [(mode, M) for mode, M in self.terms if mode.value != 0 and any(M)]
        return add(_term(*term) for term in kept) if kept else hold(sp.zeros(*self.shape))

    @property
    def together(self) -> Form:
        rows, columns = self.shape
        entries = [[self._entry(i, j) for j in range(columns)] for i in range(rows)]
        if not self.merged:
            return array(entries)
        return hold(Matrix([[_shortest(entry.value) for entry in row] for row in entries]))

    def _entry(self, i: int, j: int) -> Form:
        return add(_times(M[i, j], mode) for mode, M in self.terms if M[i, j] * mode.value != 0)

    @property
    def form(self) -> Form:
        """One matrix if its rows are short enough, or else the terms apart."""
        whole = self.together
        width = sum(max(map(size, whole.value[:, j])) for j in range(self.shape[1]))
        return whole if width <= _WIDEST_ROW or self.shape[1] <= 2 else self.apart


def _term(mode: Form, matrix: Matrix) -> Form:
    """mode × matrix, with a common denominator of the entries taken out in front."""
    below = sp.ilcm(1, *(entry.as_content_primitive()[0].q for entry in matrix))
    whole = tidy(matrix * below) if below > 1 else matrix
    return multiply([_times(sp.Rational(1, below), mode), whole])


def _times(c: Expr, mode: Form) -> Form:
    return hold(c) if mode == hold(1) else times(c, mode)


def _shortest(value: Expr) -> Expr:
    """A sum of modes reads better than its factored form, unless that is far shorter."""
    tidied = tidy(value)
    return tidied if 3 * size(tidied) <= 2 * size(value) or not tidied.has(sp.Function) else value


def places_of(A: Matrix, f: ScalarFunction, factors: Sequence[Factor]) -> list[Place]:
    places = []
    for factor in factors:
        if factor.is_named:
            places.append(Place(factor, factor.roots[0], "family"))
        elif factor.pairs and is_real_problem(A, f):
            places.append(Place(factor, factor.pairs[0][0], "pair"))
        else:
            places += [Place(factor, root, "single") for root in factor.roots]
    return places


def is_real_problem(A: Matrix, f: ScalarFunction) -> bool:
    return f.is_real and all(map(is_real, A))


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
    for order, parts in enumerate(found):
        for name, part in zip(("re", "im"), parts, strict=True):
            t.equal(
                _part(name, f.mode(place.root, order), f.mode(conjugate(place.root), order)), part
            )
    return found


def _part(name: str, upper: Form, lower: Form) -> Form:
    """Re or Im of a mode, evaluated with the mode of the conjugate eigenvalue."""
    value = (upper + lower).value / 2 if name == "re" else (upper - lower).value / (2 * sp.I)
    return label(call(name, upper), value)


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
    return named(t, name, 1 / q.derivative().expr.xreplace({q.x: root}))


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
    known = [Named(name.name, part) for name in t.names.defined if name.value == part]
    return known[0] if known else t.names.constant(t.names.numbered("d"), part)


def _in_powers(value: Expr, place: Place) -> list[Expr]:
    """The coefficients of 1, λ, λ², ... in a value that is rational in the named root λ."""
    q = place.factor.polynomial
    ratio = RationalFunction.of(unfold(value).xreplace({place.root: q.x}), q.x, limited=False)
    parts = (ratio.numerator, ratio.denominator, q)
    field = Field(c for part in parts for c in part.coefficients)
    top, bottom, modulus = (field.elements(part.coefficients) for part in parts)
    top = dense.multiply(top, dense.invert(dense.divide(bottom, modulus)[1], modulus) or [])
    found = field.values(dense.divide(top, modulus)[1])[::-1]
    return [*found, *[sp.S.Zero] * (q.degree - len(found))]


def collect(
    t: Tracer,
    f: ScalarFunction,
    components: Mapping[tuple[Place, int], Label],
    modes: Modes,
) -> ModalSum:
    """The sum of mode × component over all the eigenvalues, from one component of each place."""
    terms: list[tuple[Form, Matrix]] = []
    names = (f"M_{n}" for n in count(1))
    kinds = set()
    for (place, order), R in components.items():
        if not any(R.value):
            continue
        if place.kind not in kinds and place.kind != "single":
            t.step(*_JOINING[place.kind])
        kinds = {place.kind}
        if place.kind == "family":
            matrices = _split_by_powers(t, R, place, [next(names) for _ in place.factor.roots])
            t.say(
                "So the roots together give {total}.",
                total=add(g * M for g, M in zip(modes[place, order], matrices, strict=True)),
            )
            values = [M.value for M in matrices]
        elif place.kind == "pair":
            values = _split_by_parts(t, R, f, place, order, modes[place, order])
        else:
            values = [R.value]
        terms += zip(modes[place, order], values, strict=True)
    return ModalSum(tuple(terms), terms[0][1].shape, not f.is_signal)


_JOINING = {
    "pair": (
        "modes.join",
        "Join the conjugate terms.",
        "A term and its conjugate add up to twice the real part.",
    ),
    "family": (
        "modes.powers",
        "Add up over the roots.",
        "Write the matrix as the weight of the root times a polynomial in it. The same "
        "coefficients then serve for every root.",
    ),
}


def _split_by_parts(
    t: Tracer, R: Label, f: ScalarFunction, place: Place, order: int, parts: Sequence[Form]
) -> list[Matrix]:
    real, imaginary = zip(*map(real_imaginary, R.value), strict=True)
    matrices = [tidy(c * Matrix(*R.value.shape, M)) for c, M in ((2, real), (-2, imaginary))]
    upper, lower = (f.mode(root, order) for root in (place.root, conjugate(place.root)))
    joined = ModalSum(tuple(zip(parts, matrices, strict=True)), R.value.shape)
    t.equal(multiply([upper, R]) + multiply([lower, call("conj", R)]), joined.apart)
    return matrices


def _split_by_powers(t: Tracer, R: Label, place: Place, names: Sequence[str]) -> list[Label]:
    q, root = place.factor.polynomial, place.root
    slope = q.derivative().expr.xreplace({q.x: root})
    columns = zip(*(_in_powers(entry * slope, place) for entry in R.value), strict=True)
    matrices = [label(n, Matrix(*R.value.shape, c)) for n, c in zip(names, columns, strict=True)]
    t.equal(R, over(1, slope) * add(multiply([raised(root, n), M]) for n, M in enumerate(matrices)))
    for M in matrices:
        t.show(t.definition(M))
    return matrices


def conclude(t: Tracer, f: ScalarFunction, A: Label, total: ModalSum, *before: Form) -> Form:
    """End the current step with the sum, and return it as it is best written."""
    form, apart = total.form, total.apart
    t.let(f.of(A), *before, *([apart] if apart != form else []), form)
    return form
