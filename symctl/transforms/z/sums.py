"""The value of the defining sum, against which each line of a z-transform is checked.

It takes a route of its own, through complex modes and Stirling numbers, and uses no table row.
"""

from __future__ import annotations

from math import comb

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.decisions.signals import collect_modes, modes
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.facts import remembered
from symctl.signals.writing import greatest
from symctl.transforms.z.pieces import pieces, tail
from symctl.transforms.z.terms import Term, fractions_of


@remembered
def z_sum(x: Expr, k: Symbol, z: Symbol) -> Expr:
    """The sum of x(k) z^-k over k >= 0, for large z."""
    parts = []
    for switch, f in pieces(x, k).items():
        if not switch.pulse:
            found = _modes(f.xreplace({k: k + switch.place}), k)
            f = sp.Add(
                *(c * _series(term, b, z) for b, terms in found for term, c in terms.items())
            )
        parts.append(f * z**-switch.place)
    return sp.Add(*parts)


def _modes(x: Expr, k: Symbol, start: int | None = 0) -> list[tuple[Expr, dict[Term, Expr]]]:
    return [(b, fractions_of(c, k, start)) for b, c in collect_modes(modes(x, k), proves_zero)]


def _series(term: Term, b: Expr, z: Symbol) -> Expr:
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


def wave_logarithm(term: Term, z: Symbol) -> Expr:
    """The sum of r^k wave(theta k) z^-k/k from k = 1 on."""
    if not term.wave:
        return -logarithm(term.ratio, z)
    size, angle = log_parts(term.ratio * sp.cos(term.angle), term.ratio * sp.sin(term.angle), z)
    return -size if term.wave == "cos" else angle


def wave_exponential(term: Term, z: Symbol) -> Expr:
    """The sum of r^k wave(theta k) z^-k/k!."""
    real, imaginary = (term.ratio * part(term.angle) / z for part in (sp.cos, sp.sin))
    return sp.exp(real) * getattr(sp, term.wave)(imaginary)


def unstable_modes(x: Expr, k: Symbol) -> list[tuple[Expr, int]]:
    """Each b whose b^k lasts in x and is not divided by a factorial, with the order of its pole.

    The order is 0 for b^k/(k + n), which gives a branch point.
    """
    found = []
    for b, terms in _modes(tail(pieces(x, k)), k, start=None):
        orders = [0 if t.divisor else t.power + 1 for t in terms if t.divisor != "factorial"]
        found += [(b, max(orders))] if orders else []
    return found


def magnitude(value: Expr) -> Expr:
    real, imaginary = real_imaginary(value)
    if imaginary != 0:
        square = tidy(real**2 + imaginary**2)
        return tidy(sp.sqrt(square))
    found = signs(real)
    if found <= {0, 1} or found <= {0, -1}:
        return tidy(real if 1 in found else -real)
    return tidy(sp.Abs(real, evaluate=False))


def largest(sizes: list[Expr]) -> Expr:
    """The greatest of some magnitudes, as max(...) where the facts do not settle it."""
    kept = greatest(sizes)
    return sp.Max(*kept, evaluate=False) if len(kept) > 1 else kept[0] if kept else S.Zero
