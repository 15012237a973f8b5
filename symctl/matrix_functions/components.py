"""From one component of each place to real matrices that go with its modes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr
from sympy import ImmutableMatrix as Matrix

from symctl.exact.arithmetic.field import Field
from symctl.exact.atoms import unfold
from symctl.exact.entries import entries_of, matrix_of
from symctl.exact.fields import dense
from symctl.exact.fields.rewrite import conjugate
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.matrix_functions.modes import Modes, Place
from symctl.matrix_functions.scalar import ScalarFunction
from symctl.matrix_functions.sums import ModalSum
from symctl.notation.forms.basic import Form, Label, add, multiply, over, raised
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.closed_form import pair_weights
from symctl.trace.tracer import Tracer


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
    kinds = set()
    for (place, order), R in components.items():
        if not any(entries_of(R.value)):
            continue
        if place.kind not in kinds and place.kind != "single":
            t.step(*_JOINING[place.kind])
        kinds = {place.kind}
        if place.kind == "family":
            matrices = _split_by_powers(t, R, place)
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
    weights = zip(*(pair_weights(c, place.root) for c in entries_of(R.value)), strict=True)
    matrices = [matrix_of(R.value.rows, R.value.cols, entries) for entries in weights]
    upper, lower = (f.mode(root, order) for root in (place.root, conjugate(place.root)))
    joined = ModalSum(tuple(zip(parts, matrices, strict=True)), R.value.shape)
    t.equal(multiply([upper, R]) + multiply([lower, call("conj", R)]), joined.apart)
    return matrices


def _split_by_powers(t: Tracer, R: Label, place: Place) -> list[Label]:
    q, root = place.factor.polynomial, place.root
    slope = q.derivative().expr.xreplace({q.x: root})
    columns = zip(*(_in_powers(entry * slope, place) for entry in entries_of(R.value)), strict=True)
    matrices = [
        label(t.names.numbered("M"), matrix_of(R.value.rows, R.value.cols, c)) for c in columns
    ]
    total = add(multiply([raised(root, n), M]) for n, M in enumerate(matrices))
    t.show(claim := t.claim([R, over(1, slope) * total]))
    for M in matrices:
        t.show(t.definition(M, by=claim))
    return matrices
