"""A sequence without steps as a sum of the terms that a table of z-transforms knows."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Step
from symctl.exact.decisions.signals import modes
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, multiply, over, raised
from symctl.notation.forms.functions import call
from symctl.notation.print.plain import to_plain
from symctl.signals.modes import power_of, real_weights, split
from symctl.signals.pieces import undefined

HIGHEST_POWER = 30


@dataclass(frozen=True)
class SequenceTerm:
    """k^power ratio^k wave(angle k), over (k + offset)! or k + offset as `divisor` says."""

    power: int = 0
    divisor: str = ""  # "", "factorial" or "linear"
    offset: int = 0
    ratio: Expr = S.One
    wave: str = ""  # "", "cos" or "sin"
    angle: Expr = S.Zero

    def written(self, k: Symbol) -> Form:
        wave = [call(self.wave, self.angle * k)] if self.wave else []
        top = multiply([raised(k, self.power), power_of(self.ratio, k), *wave])
        if self.divisor == "factorial":
            return over(top, call("factorial", k + self.offset))
        if self.divisor and self.offset == 0:
            return multiply([over(top, k), Step(k - 1)])
        return over(top, k + self.offset) if self.divisor else top

    def pole(self, turn: int = 1) -> Form:
        """ratio e^(j angle), or for the turn -1 its mirror image."""
        rotation = [call("exp", turn * I * self.angle)] if self.wave else []
        return multiply([self.ratio, *rotation])

    def denominator(self, z: Symbol) -> Expr:
        """The polynomial whose roots are the poles of its transform."""
        if self.wave:
            return z**2 - 2 * self.ratio * sp.cos(self.angle) * z + self.ratio**2
        return z - self.ratio


def terms_of(x: Expr, k: Symbol, start: int | None = 0) -> dict[SequenceTerm, Expr]:
    """The coefficient of each term. x needs to have a value only from k = start on, or late."""
    for power in x.atoms(sp.Pow):
        if power.exp.is_Integer and len(modes(power.base, k)) > 1:
            limits.enforce("the power", int(power.exp), HIGHEST_POWER)
        if power.exp.has(k) and proves_zero(power.base):
            raise unsupported(power)
    found = {
        replace(term, ratio=_ratio(wave.rate), wave=function, angle=wave.frequency): c
        for wave, weights in real_weights(split(x, k)).items()
        for function, weight in zip(wave.functions, weights, strict=True)
        for term, c in fractions_of(weight, k, start).items()
    }
    return dict(sorted(found.items(), key=lambda item: _place(item[0])))


def _ratio(rate: Expr) -> Expr:
    """One exponential, as the table has it."""
    joined = sp.powsimp(rate) if rate.has(sp.exp) else rate
    return sp.exp(expanded(joined.exp)) if isinstance(joined, sp.exp) else rate


def _place(term: SequenceTerm) -> tuple[object, ...]:
    growth = (term.ratio != 1, term.ratio.sort_key(), term.angle.sort_key())
    return (term.divisor, term.offset, growth, term.wave, -term.power)


def fractions_of(weight: Expr, k: Symbol, start: int | None = 0) -> dict[SequenceTerm, Expr]:
    """What multiplies one mode, as powers of k, fractions 1/(k + n) and k^p/(k + n)!."""
    weight = weight.xreplace({b: _binomial(b) for b in weight.atoms(sp.binomial) if b.has(k)})
    factorials = [f for f in weight.atoms(sp.factorial) if f.has(k)]
    for f in factorials:
        if not (f.args[0] - k).is_Integer:
            raise unsupported(f)
        if start is not None and f.args[0] - k + start < 0:
            raise undefined(k, k - f.args[0] - 1)
    if not factorials:
        return _rational(weight, k, start)
    offset = max(int(f.args[0] - k) for f in factorials)
    limits.enforce("the shift of the factorial", offset, HIGHEST_POWER)
    mark = sp.Dummy()  # stands for 1/(k + offset)!
    rising = {f: sp.Mul(*(k + n + 1 for n in range(f.args[0] - k, offset))) for f in factorials}
    marked = tidy(weight.xreplace({f: 1 / (mark * rest) for f, rest in rising.items()}))
    slope = tidy(differentiate(marked, mark))
    if slope.has(mark):
        raise unsupported(weight)
    over_factorial = _rational(slope, k, start)
    if any(term.divisor for term in over_factorial):
        raise unsupported(weight)
    return _rational(marked.xreplace({mark: S.Zero}), k, start) | {
        SequenceTerm(term.power, "factorial", offset): c for term, c in over_factorial.items()
    }


def _binomial(part: Expr) -> Expr:
    top, bottom = part.args
    count = bottom if bottom.is_Integer else top - bottom
    if not count.is_Integer or not 0 <= count <= HIGHEST_POWER:
        raise unsupported(part)
    return sp.Mul(*((top - n) / (n + 1) for n in range(count)))


def _rational(weight: Expr, k: Symbol, start: int | None) -> dict[SequenceTerm, Expr]:
    try:
        function = RationalFunction.of(weight, k)
    except NotRationalError:
        parts = (p for p in sp.preorder_traversal(weight) if not (p.is_Add or p.is_Mul))
        raise unsupported(
            next((p for p in parts if not p.is_rational_function(k)), weight)
        ) from None
    whole, rest = divmod(function.numerator, function.denominator)
    limits.enforce(f"the power of {k}", whole.degree, HIGHEST_POWER)
    found = {SequenceTerm(power): c for power, c in whole.terms()}
    if weight.has(sp.cos, sp.sin) and weight.is_polynomial(k):  # a field would recast cos(pi/7)
        spread = sp.expand(weight)
        found = {term: min(c, spread.coeff(k, term.power), key=size) for term, c in found.items()}
    for factor, count in function.denominator.factor():
        offset = factor.coefficients[-1]
        if factor.degree > 1 or count > 1 or not offset.is_Integer:
            raise unsupported(1 / factor.expr**count)
        if start is not None and offset + start <= 0:
            raise undefined(k, -offset)
        limits.enforce("the shift of the fraction", int(offset), HIGHEST_POWER)
        residue = rest(-offset) / function.denominator.derivative()(-offset)
        found[SequenceTerm(0, "linear", int(offset))] = tidy(residue)
    return found


def unsupported(part: Expr) -> UnsupportedError:
    return UnsupportedError(
        f"the z-transform of a sequence with {to_plain(part)} is not supported; supported are sums "
        "and products of polynomials, a^k, exp, sin, cos, sinh, cosh, steps and pulses, over "
        "(k + n)! or over distinct factors k + n with n whole, and any finite sequence"
    )
