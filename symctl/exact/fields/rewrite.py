"""Rewriting an expression in the few kinds of atom that a field takes as generators.

What is left: symbols, j, roots, radicals, exp, cos and sin of a single term, logarithms of
things that do not factor, and functions about which nothing is known.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr, I, S

from symctl.exact import recursion
from symctl.exact.atoms import Named, Root, Step
from symctl.exact.cost_limits import check_factorable
from symctl.exact.enclosures.balls import conjugate_root
from symctl.exact.facts import Role, current, remembered

_MAX_SHIFT = 64


@remembered
def rewrite(value: Expr) -> Expr:
    if not value.args or isinstance(value, (Named, Root)):
        return value
    if value.is_Add or value.is_Mul:
        args = tuple(map(rewrite, value.args))
        return value if args == value.args else value.func(*args)
    if value.is_Pow:
        return _power(value.base, value.exp)
    rule = _RULES.get(type(value))
    return rule(*value.args) if rule else value


def terms_of(exponent: Expr) -> tuple[Expr, ...]:
    if exponent.is_Atom or (exponent.is_Mul and all(a.is_Atom for a in exponent.args)):
        return (exponent,)
    if exponent.has(Root):
        return recursion.terms_with_roots(exponent)
    return tuple(sp.Add.make_args(recursion.expanded(exponent)))


def _power(base: Expr, exponent: Expr) -> Expr:
    if exponent.is_Integer:
        return rewrite(base) ** exponent
    if exponent.is_Rational:
        return _radical(base, exponent)
    if recursion.signs(base) == {1}:
        return _exp(exponent * _log(base))
    base = recursion.expanded(base)
    return sp.Mul(
        *(_power(base, term) if term.is_Rational else base**term for term in terms_of(exponent))
    )


def _radical(base: Expr, exponent: Expr) -> Expr:
    """Take out of the root what has a known sign; the rest stays under one root."""
    if base.is_Rational:
        check_factorable(base.p * base.q)
        if base < 0:
            return _exp(I * sp.pi * exponent) * (-base) ** exponent
        return base**exponent
    if isinstance(base, sp.exp) and is_real(base.exp):
        return _exp(base.exp * exponent)
    if not base.free_symbols:
        base = recursion.expanded(base)
        if base.is_Rational:
            return _radical(base, exponent)
        if recursion.signs(base) == {-1}:
            return _exp(I * sp.pi * exponent) * _radical(-base, exponent)
        content, rest = base.as_content_primitive()
        return content**exponent * rest**exponent
    constant, pieces = recursion.factors(base)
    outside, inside = abs(constant) ** exponent, sp.sign(constant)
    for piece, count in pieces:
        signs = recursion.signs(piece)
        if isinstance(piece, sp.exp) and signs == {1}:
            outside *= _exp(piece.exp * count * exponent)
        elif signs <= {0, 1}:
            outside *= piece ** (count * exponent)
        elif signs <= {0, -1}:
            outside *= (-piece) ** (count * exponent)
            inside *= S.NegativeOne**count  # Python's (-1) ** -1 is a float
        elif count % 2 == 0 and is_real(piece):
            outside *= sp.Abs(piece, evaluate=False) ** (count * exponent)
        else:
            inside *= piece**count
    if inside.is_Rational:
        return outside * _radical(inside, exponent)
    inside = recursion.expanded(inside)
    if recursion.signs(inside) <= {0, -1}:
        return outside * _exp(I * sp.pi * exponent) * (-inside) ** exponent
    return outside * inside**exponent


def _exp(exponent: Expr) -> Expr:
    return sp.Mul(*map(_exp_of_term, terms_of(exponent)))


def _exp_of_term(term: Expr) -> Expr:
    factors = sp.Mul.make_args(term)
    if I in factors:
        angle = term / I
        count, atom = angle.as_coeff_Mul()
        if count.is_Integer and isinstance(atom, sp.arg):
            number = atom.args[0] if count > 0 else conjugate(atom.args[0])
            return (rewrite(number) / _abs(atom.args[0])) ** abs(count)
        cosine, sine = _cos_sin_of_term(angle)
        return cosine + I * sine
    count, atom = term.as_coeff_Mul()
    if isinstance(atom, sp.log):
        return _power(atom.args[0], count)
    return sp.exp(term)


def _cos_sin(angle: Expr) -> tuple[Expr, Expr]:
    cosine, sine = S.One, S.Zero
    for term in terms_of(angle):
        c, s = _cos_sin_of_term(term)
        cosine, sine = cosine * c - sine * s, sine * c + cosine * s
    return cosine, sine


def _cos_sin_of_term(angle: Expr) -> tuple[Expr, Expr]:
    if I in sp.Mul.make_args(angle):
        grow, decay = _exp(angle / I), _exp(-angle / I)
        return (grow + decay) / 2, I * (grow - decay) / 2
    count, atom = angle.as_coeff_Mul()
    if atom is sp.pi:
        return _cos_of_pi(count), _cos_of_pi(S.Half - count)
    sides = _triangle(atom) if count.is_Integer and abs(count) <= _MAX_SHIFT else None
    if sides is None:
        return sp.cos(angle), sp.sin(angle)
    (c, s), cosine, sine = sides, S.One, S.Zero
    for _ in range(abs(count)):
        cosine, sine = (
            recursion.expanded(cosine * c - sine * s),
            recursion.expanded(sine * c + cosine * s),
        )
    return cosine, sine * sp.sign(count)


def _cos_of_pi(turns: Expr) -> Expr:
    value = sp.cos(sp.pi * turns)
    return value if value.has(sp.cos, sp.sin) or value.is_Rational else rewrite(value)


def _triangle(angle: Expr) -> tuple[Expr, Expr] | None:
    """The cosine and sine of an inverse trigonometric function."""
    if isinstance(angle, (sp.acos, sp.asin)):
        x = angle.args[0]
        other = _radical(1 - x**2, S.Half)
        return (x, other) if isinstance(angle, sp.acos) else (other, x)
    if isinstance(angle, (sp.atan, sp.atan2)):
        y, x = (*angle.args, S.One)[:2]
        radius = _radical(x**2 + y**2, S.Half)
        return x / radius, y / radius
    if isinstance(angle, sp.arg):
        number = angle.args[0]
        return _re(number) / _abs(number), _im(number) / _abs(number)
    return None


def _log(value: Expr) -> Expr:
    if value.is_Rational:
        if value < 0:
            return _log(-value) + I * sp.pi
        check_factorable(value.p * value.q)
        primes = sp.factorrat(value, limit=10**4)
        return sp.Add(*(count * sp.log(prime) for prime, count in primes.items()))
    if value is sp.E:
        return S.One
    if isinstance(value, sp.exp) and is_real(value.exp):
        return rewrite(value.exp)
    if value.is_Pow and is_real(value.exp) and recursion.signs(value.base) == {1}:
        return rewrite(value.exp) * _log(value.base)
    constant, pieces = recursion.factors(value)
    total, rest = _log(abs(constant)), sp.sign(constant)
    for piece, count in pieces:
        sign = _sign_far_out(piece)
        if sign is None:
            rest *= piece**count
        else:
            simple = (piece.is_Pow or isinstance(piece, sp.exp)) and piece != value
            total += count * (_log(piece) if simple else sp.log(sign * piece))
            rest *= sign**count
    return total + sp.log(recursion.expanded(rest))


def _sign_far_out(piece: Expr) -> int | None:
    """The sign of a factor, taking a transform's variable as large: transforms converge there."""
    for symbol in piece.free_symbols:
        if current().roles.get(symbol) is Role.VARIABLE and piece.is_polynomial(symbol):
            piece = sp.Poly(piece, symbol).LC()
    signs = recursion.signs(piece)
    return min(signs) if signs in ({1}, {-1}) else None


def is_real(value: Expr) -> bool:
    """True when the form of the value shows that it is real. Parameters are."""
    return bool(conjugate(value) == value)


@remembered
def conjugate(value: Expr) -> Expr:
    if value is I:
        return -I
    if not value.args or isinstance(value, (sp.re, sp.im, sp.Abs, sp.arg, sp.atan2, Step)):
        return value
    if isinstance(value, sp.conjugate):
        return value.args[0]
    if isinstance(value, Named):
        mirrored = conjugate(value.value)
        return value if mirrored == value.value else mirrored
    if isinstance(value, Root):
        return conjugate_root(value) or sp.conjugate(value, evaluate=False)
    argument = value.args[0]
    if (value.is_Pow and not value.exp.is_Integer) or isinstance(value, sp.log):
        if not recursion.signs(argument) <= {0, 1}:
            return _conjugate_across_cut(value)
    elif isinstance(value, (sp.asin, sp.acos, sp.atanh)):
        if not recursion.signs(1 - argument**2) <= {0, 1}:
            return sp.conjugate(value, evaluate=False)
    elif isinstance(value, (sp.acosh, sp.asec, sp.acsc, sp.acoth)):
        if not recursion.signs(argument - 1) <= {0, 1}:
            return sp.conjugate(value, evaluate=False)
    args = tuple(map(conjugate, value.args))
    return value if args == value.args else value.func(*args)


def _conjugate_across_cut(value: Expr) -> Expr:
    """Powers and logarithms mirror as expected, except on the negative real axis."""
    base, *rest = value.args
    if recursion.signs(base) <= {0, -1}:
        if isinstance(value, sp.log):
            return sp.log(-base) - I * sp.pi
        if current().is_index(value.exp):
            return value
        mirrored = conjugate(value.exp)
        return (-base) ** mirrored * sp.exp(-I * sp.pi * mirrored)
    if not is_real(base) and 0 not in recursion.signs(_im(base)):
        return value.func(conjugate(base), *map(conjugate, rest))
    return sp.conjugate(value, evaluate=False)


def _re(value: Expr) -> Expr:
    return rewrite((value + conjugate(value)) / 2)


def _im(value: Expr) -> Expr:
    return rewrite((value - conjugate(value)) / (2 * I))


def _abs(value: Expr) -> Expr:
    signs = recursion.signs(value)
    if signs <= {0, 1}:
        return rewrite(value)
    if signs <= {0, -1}:
        return -rewrite(value)
    return _radical(value * conjugate(value), S.Half)


def _atan(x: Expr) -> Expr:
    return sp.atan(recursion.expanded(x))


def _atan2(y: Expr, x: Expr) -> Expr:
    across, up = recursion.signs(x), recursion.signs(y)
    if across == {1}:
        return _atan(y / x)
    if across == {-1} and (up <= {0, 1} or up == {-1}):
        return _atan(y / x) + (-sp.pi if up == {-1} else sp.pi)
    if up in ({1}, {-1}):
        return min(up) * sp.pi / 2 - _atan(x / y)
    return sp.atan2(recursion.expanded(y), recursion.expanded(x), evaluate=False)


def _arg(value: Expr) -> Expr:
    if value.has(Root):
        return sp.arg(value, evaluate=False)
    return _atan2(_im(value), _re(value))


def _factorial(value: Expr) -> Expr:
    shift = sp.floor(value.as_coeff_Add()[0])
    rest = value - shift
    if not shift.is_Integer or abs(shift) > _MAX_SHIFT:
        return sp.factorial(value)
    rising = sp.Mul(*(rest + n for n in range(1, shift + 1)))
    return sp.factorial(rest) * rising / sp.Mul(*(rest - n for n in range(-shift)))


def _binomial(top: Expr, bottom: Expr) -> Expr:
    if bottom.is_Integer:
        return rewrite(sp.Mul(*(top - n for n in range(bottom))) / sp.factorial(bottom))
    return _factorial(top) / (_factorial(bottom) * _factorial(top - bottom))


def _extreme(function: Any, sign: int) -> Callable[..., Expr]:
    def choose(*values: Expr) -> Expr:
        for value in values:
            if all(recursion.signs(sign * (value - other)) <= {0, 1} for other in values):
                return rewrite(value)
        return function(*sorted(map(rewrite, values), key=sp.default_sort_key), evaluate=False)

    return choose


def _step(value: Expr) -> Expr:
    signs = recursion.signs(value)
    return S.One if signs <= {0, 1} else S.Zero if signs == {-1} else Step(value)


def _circular(ratio: Callable[[Expr, Expr], Expr]) -> Callable[[Expr], Expr]:
    return lambda angle: ratio(*_cos_sin(angle))


def _hyperbolic(ratio: Callable[[Expr, Expr], Expr]) -> Callable[[Expr], Expr]:
    return lambda x: ratio((_exp(x) + _exp(-x)) / 2, (_exp(x) - _exp(-x)) / 2)


_RATIOS: list[tuple[Any, Any, Callable[[Expr, Expr], Expr]]] = [
    (sp.cos, sp.cosh, lambda c, s: c),
    (sp.sin, sp.sinh, lambda c, s: s),
    (sp.tan, sp.tanh, lambda c, s: s / c),
    (sp.cot, sp.coth, lambda c, s: c / s),
    (sp.sec, sp.sech, lambda c, s: 1 / c),
    (sp.csc, sp.csch, lambda c, s: 1 / s),
]
_RULES: dict[Any, Callable[..., Expr]] = {
    **{circular: _circular(ratio) for circular, _, ratio in _RATIOS},
    **{hyperbolic: _hyperbolic(ratio) for _, hyperbolic, ratio in _RATIOS},
    sp.exp: _exp,
    sp.log: _log,
    sp.re: _re,
    sp.im: _im,
    sp.Abs: _abs,
    sp.arg: _arg,
    sp.atan: _atan,
    sp.atan2: _atan2,
    sp.acot: lambda x: _atan(1 / x),
    sp.asinh: lambda x: _log(x + sp.sqrt(x**2 + 1)),
    sp.factorial: _factorial,
    sp.gamma: lambda x: _factorial(x - 1),
    sp.binomial: _binomial,
    sp.Max: _extreme(sp.Max, 1),
    sp.Min: _extreme(sp.Min, -1),
    Step: _step,
}
