"""The frequency response from the vectors that run from each zero and pole to the test point."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp
from sympy import Expr

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.conditions import parameters
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import factorise
from symctl.notation.forms.basic import Form, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.steps.roots import minus
from symctl.systems.frequency.phasors import SAME_SIZE, angle, length, rectangular, straightened
from symctl.systems.frequency.results import SAME_ANGLE
from symctl.trace.sentences import sentence
from symctl.trace.steps import Claim
from symctl.trace.tracer import Tracer


@dataclass(frozen=True)
class Vector:
    """The value of one factor at the test point. `power` is negative for a pole."""

    factor: Form
    power: int
    parts: tuple[Expr, Expr]
    length: Expr
    angle: Expr


def _pieces(p: Polynomial, split_pairs: bool) -> list[tuple[Form, int]]:
    """Linear factors, except where the roots have no short form."""
    found: list[tuple[Form, int]] = []
    for piece, count in p.factor():
        if piece.degree == 2 and split_pairs and not parameters(piece.expr):
            found += [(minus(p.x, root), count) for f in factorise(piece) for root in f.roots]
        else:
            found.append((hold(piece), count))
    return found


def by_vectors(
    t: Tracer, G: RationalFunction, point: Expr, theta: Expr, name: str
) -> tuple[Form, Form]:
    """The magnitude as a ratio of lengths, and the phase as a sum of angles."""
    x, gain = G.x, G.numerator.leading
    split_pairs = x.name == "s" or not point.free_symbols
    zeros, poles = (_pieces(p, split_pairs) for p in (G.numerator, G.denominator))
    t.step("frequency-response.factor", "Find the zeros and the poles.")
    above, below = ([raised(f, n) for f, n in side] for side in (zeros, poles))
    product = over(multiply([gain, *above]), multiply(below))
    t.show(factored := t.claim([label(name + "({x})", G, x=x), product]))
    t.step(
        "frequency-response.vectors",
        "Measure the vectors.",
        "At ${x} = {point}$, each factor ${x} - p$ is the vector from $p$ to that point.",
        x=x,
        point=point,
    )
    if any(f.value.diff(x).has(x) for f, _ in (*zeros, *poles)):
        t.say("A factor of higher degree is taken whole: it is the product of its roots' vectors.")
    powers = [*([(hold(gain), 1)] if gain != 1 else []), *zeros, *((f, -n) for f, n in poles)]
    vectors = [_vector(t, f, n, f.value.xreplace({x: point}), theta) for f, n in powers]
    if vectors:
        header = ["of", "factor", "vector", "length", "angle"]
        t.table(header, [_row(t, v, x, point, factored) for v in vectors])
    lengths = [
        multiply(raised(v.length, abs(v.power)) for v in vectors if v.power * side > 0)
        for side in (1, -1)
    ]
    turns = [(v.power, multiply([abs(v.power), v.angle])) for v in vectors if v.angle != 0]
    return over(*lengths), add(turn if power > 0 else -turn for power, turn in turns)


def _vector(t: Tracer, factor: Form, power: int, value: Expr, theta: Expr) -> Vector:
    across, up = map(tidy, real_imaginary(value))
    turn = straightened(angle(across, up), theta, 1)
    return Vector(factor, power, (across, up), length(t, across, up), turn)


def _row(t: Tracer, v: Vector, x: sp.Symbol, point: Expr, factored: Claim) -> list[object]:
    kind = "gain" if not v.factor.value.has(x) else "zero" if v.power > 0 else "pole"
    written = label("v", rectangular(*v.parts))
    return [
        sentence(kind + (f", {abs(v.power)} times" if abs(v.power) > 1 else "")),
        t.cell(v.factor, by=factored),
        t.claim([label("v", at(v.factor, x, point)), rectangular(*v.parts)]),
        t.claim([call("abs", written), v.length], [SAME_SIZE]),
        t.claim([call("arg", written), v.angle], [SAME_ANGLE]),
    ]
