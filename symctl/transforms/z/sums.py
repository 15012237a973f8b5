"""The value of the defining sum, against which each line of a z-transform is checked.

It takes a route of its own, through complex modes and Stirling numbers, and uses no table row.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import comb
from typing import Any

import sympy as sp
from sympy import Expr, I, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.signals import collect_modes, modes
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import remembered
from symctl.notation import boxes
from symctl.notation.big_operators import summed
from symctl.notation.forms.basic import Form, hold, multiply
from symctl.notation.forms.functions import Applied
from symctl.notation.forms.statements import Chain
from symctl.notation.style import Style
from symctl.signals.pieces import cut
from symctl.transforms.z.terms import SequenceTerm, fractions_of

Z = boxes.Glyph("letter", "Z", r"\mathcal{Z}")


@remembered
def z_sum(x: Expr, k: Symbol, z: Symbol) -> Expr:
    """The sum of x(k) z^-k over k >= 0, for large z."""
    pieces = cut(x, k)
    parts = [c * z**-place for (place, _), c in pieces.impulses.items()]
    for place in pieces.smooth:
        found = _modes(pieces.undelayed(place), k)
        sums = (c * _series(term, b, z) for b, terms in found for term, c in terms.items())
        parts.append(sp.Add(*sums) * z**-place)
    return sp.Add(*parts)


def z_of(x: Any, k: Symbol, z: Symbol) -> Form:
    """Z{x}."""
    return Applied(Z, (hold(x),), lambda value: z_sum(value, k, z), "{}")


@dataclass(frozen=True)
class DefiningSum(Form):
    """The sum of x(k) z^-k over k >= 0, or with the `direction` 1 that of x(k) z^k."""

    x: Form
    k: Symbol
    z: Symbol
    direction: int = -1

    def evaluate(self) -> Expr:
        return z_sum(self.x.value, self.k, self.z).xreplace({self.z: self.z**-self.direction})

    def shape(self, style: Style) -> Form:
        body = multiply([self.x, hold(self.z) ** (self.direction * self.k)])
        return summed(body, Chain((hold(self.k), hold(0)), ("=",)))


def _modes(
    x: Expr, k: Symbol, start: int | None = 0
) -> list[tuple[Expr, dict[SequenceTerm, Expr]]]:
    return [(b, fractions_of(c, k, start)) for b, c in collect_modes(modes(x, k), proves_zero)]


def _series(term: SequenceTerm, b: Expr, z: Symbol) -> Expr:
    q, n, p = b / z, term.offset, term.power
    if term.divisor == "linear":
        return (sp.Add(*(-(q**m) / m for m in range(1, n))) - logarithm(b, z)) / q**n
    if term.divisor == "factorial":
        total = (sp.exp(q) - sp.Add(*(q**m / sp.factorial(m) for m in range(n)))) / q**n
        for _ in range(p):
            total = sp.expand_mul(-z * differentiate(total, z))
        return total
    onto = [sum((-1) ** (m - i) * comb(m, i) * i**p for i in range(m + 1)) for m in range(p + 1)]
    return sp.Add(*(count * b**m * z / (z - b) ** (m + 1) for m, count in enumerate(onto)))


def logarithm(b: Expr, z: Symbol) -> Expr:
    """log(1 - b/z) for large z, in parts that are real for real z."""
    real, imaginary = real_imaginary(b)
    if imaginary == 0:
        return sp.log(1 - real / z)
    size, angle = log_parts(real, imaginary, z)
    return size - I * angle


def log_parts(real: Expr, imaginary: Expr, z: Symbol) -> tuple[Expr, Expr]:
    """The real part of log(1 - b/z), and minus its imaginary part, from the parts of b."""
    real, imaginary = tidy(real), tidy(imaginary)
    size = sp.log(1 - 2 * real / z + tidy(real**2 + imaginary**2) / z**2) / 2
    if imaginary.could_extract_minus_sign():
        return size, -sp.atan(tidy(-imaginary) / (z - real))
    return size, sp.atan(imaginary / (z - real))


def wave_logarithm(term: SequenceTerm, z: Symbol) -> Expr:
    """The sum of r^k wave(theta k) z^-k/k from k = 1 on."""
    if not term.wave:
        return -logarithm(term.ratio, z)
    size, angle = log_parts(term.ratio * sp.cos(term.angle), term.ratio * sp.sin(term.angle), z)
    return -size if term.wave == "cos" else angle


def wave_exponential(term: SequenceTerm, z: Symbol) -> Expr:
    """The sum of r^k wave(theta k) z^-k/k!."""
    real, imaginary = (term.ratio * part(term.angle) / z for part in (sp.cos, sp.sin))
    return sp.exp(real) * getattr(sp, term.wave)(imaginary)


def unstable_modes(x: Expr, k: Symbol) -> list[tuple[Expr, int]]:
    """Each b whose b^k lasts in x and is not divided by a factorial, with the order of its pole.

    The order is 0 for b^k/(k + n), which gives a branch point.
    """
    found = []
    for b, terms in _modes(cut(x, k).tail, k, start=None):
        orders = [0 if t.divisor else t.power + 1 for t in terms if t.divisor != "factorial"]
        found += [(b, max(orders))] if orders else []
    return found
