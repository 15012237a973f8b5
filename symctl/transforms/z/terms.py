"""A sequence without steps as a sum of the terms that a table of z-transforms knows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl import limits
from symctl.exact.arithmetic.tidy import size, tidy
from symctl.exact.atoms import Step
from symctl.exact.decisions.signals import slope_and_offset
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.derivatives import differentiate
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.fields.normal_form import expanded
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.forms.basic import Form, multiply, over, raised
from symctl.notation.forms.functions import call
from symctl.signals.modes import power_of
from symctl.transforms.z.pieces import undefined, unsupported

HIGHEST_POWER = 30
_MOST_MODES = 100

_Modes = dict[tuple[Expr, Expr], Expr]  # (r, theta): what multiplies r^k e^(j theta k)


@dataclass(frozen=True)
class Term:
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


def terms_of(x: Expr, k: Symbol, start: int | None = 0) -> dict[Term, Expr]:
    """The coefficient of each term. x needs to have a value only from k = start on, or late."""
    weights: dict[tuple[Expr, str, Expr], Expr] = {}
    for (ratio, angle), c in _modes(x, k).items():
        mirrored = angle.could_extract_minus_sign()
        shares = {"cos": S.One, "sin": -I if mirrored else I} if angle != 0 else {"": S.One}
        for wave, share in shares.items():
            key = (ratio, wave, -angle if mirrored else angle)
            weights[key] = weights.get(key, S.Zero) + share * c
    found = {
        replace(term, ratio=ratio, wave=wave, angle=angle): c
        for (ratio, wave, angle), weight in weights.items()
        for term, c in fractions_of(weight, k, start).items()
    }
    return dict(sorted(found.items(), key=lambda item: _place(item[0])))


def _place(term: Term) -> tuple[object, ...]:
    growth = (term.ratio != 1, term.ratio.sort_key(), term.angle.sort_key())
    return (term.divisor, term.offset, growth, term.wave, -term.power)


def _modes(x: Expr, k: Symbol) -> _Modes:
    if not x.has(k):
        return {(S.One, S.Zero): x}
    if x.is_Add:
        return _merged([mode for term in x.args for mode in _modes(term, k).items()])
    if x.is_Mul:
        return reduce(_times, (_modes(factor, k) for factor in x.args))
    if x.is_Pow and x.exp.is_Integer:
        return _power(x, k)
    if isinstance(x, (sp.exp, sp.Pow)):
        base, exponent = (sp.E, x.exp) if isinstance(x, sp.exp) else x.args
        if not base.has(k) and (line := slope_and_offset(exponent, k)):
            if proves_zero(base):
                raise unsupported(x)
            return _merged([((base ** line[0], S.Zero), base ** line[1])])
    if isinstance(x, (sp.cosh, sp.sinh)):
        sign = 1 if isinstance(x, sp.cosh) else -1
        return _modes((sp.exp(x.args[0]) + sign * sp.exp(-x.args[0])) / 2, k)
    if isinstance(x, (sp.cos, sp.sin)) and (line := slope_and_offset(x.args[0], k)):
        cosine, sine = sp.cos(line[1]), sp.sin(line[1])
        even, odd = (cosine, -sine) if isinstance(x, sp.cos) else (sine, cosine)
        return _merged([((S.One, s * line[0]), (even - s * I * odd) / 2) for s in (1, -1)])
    if x != k and not isinstance(x, (sp.factorial, sp.binomial)):
        raise unsupported(x)
    return {(S.One, S.Zero): x}


def _power(x: Expr, k: Symbol) -> _Modes:
    inner = _modes(x.base, k)
    if len(inner) == 1:
        (((ratio, angle), c),) = inner.items()
        return _merged([((ratio**x.exp, angle * x.exp), c**x.exp)])
    if x.exp < 0:
        raise unsupported(x)
    limits.enforce("the power", int(x.exp), HIGHEST_POWER)
    return reduce(_times, [inner] * int(x.exp))


def _times(first: _Modes, second: _Modes) -> _Modes:
    pairs = ((a, b) for a in first.items() for b in second.items())
    return _merged([((r * s, u + v), c * d) for ((r, u), c), ((s, v), d) in pairs])


def _merged(modes: list[tuple[tuple[Expr, Expr], Expr]]) -> _Modes:
    total: _Modes = {}
    for (ratio, angle), c in modes:
        angle = expanded(angle)
        if (turns := angle / sp.pi).is_Rational:  # the samples cannot tell theta from theta + 2 pi
            angle = (1 - (1 - turns) % 2) * sp.pi
        if angle == sp.pi:
            ratio, angle = -ratio, S.Zero
        base, exponent = ratio.as_base_exp()
        ratio = sp.exp(expanded(exponent)) if base is sp.E else tidy(ratio)
        total[ratio, angle] = total.get((ratio, angle), S.Zero) + c
    limits.enforce("the number of modes", len(total), _MOST_MODES)
    return total


def fractions_of(weight: Expr, k: Symbol, start: int | None = 0) -> dict[Term, Expr]:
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
        Term(term.power, "factorial", offset): c for term, c in over_factorial.items()
    }


def _binomial(part: Expr) -> Expr:
    top, bottom = part.args
    count = bottom if bottom.is_Integer else top - bottom
    if not count.is_Integer or not 0 <= count <= HIGHEST_POWER:
        raise unsupported(part)
    return sp.Mul(*((top - n) / (n + 1) for n in range(count)))


def _rational(weight: Expr, k: Symbol, start: int | None) -> dict[Term, Expr]:
    try:
        function = RationalFunction.of(weight, k)
    except NotRationalError as error:
        raise unsupported(error.args[0]) from None
    whole, rest = divmod(function.numerator, function.denominator)
    limits.enforce(f"the power of {k}", whole.degree, HIGHEST_POWER)
    found = {Term(power): c for power, c in whole.terms()}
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
        found[Term(0, "linear", int(offset))] = tidy(residue)
    return found
