"""A function as a ratio of two that have no poles, and in a variable that is 0 at one point."""

from __future__ import annotations

from collections import Counter

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.errors import InputError, UnsupportedError
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.facts import remembered
from symctl.exact.polynomials.polynomial import RationalFunction
from symctl.notation.print.plain import to_plain

ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)
_QUOTIENTS = {
    sp.tan: (sp.sin, sp.cos),
    sp.cot: (sp.cos, sp.sin),
    sp.sec: (None, sp.cos),
    sp.csc: (None, sp.sin),
    sp.tanh: (sp.sinh, sp.cosh),
    sp.coth: (sp.cosh, sp.sinh),
    sp.sech: (None, sp.cosh),
    sp.csch: (None, sp.sinh),
}


@remembered
def ratio(F: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """N and D with F = N/D, in which x is divided by only within the argument of a function."""
    top, below = _split(F, x)
    if any(proves_zero(base) for base in below):
        raise InputError("the function divides by zero")
    return top, _product(below)


def _product(powers: Counter[Expr]) -> Expr:
    return sp.Mul(*(base**n for base, n in powers.items()))


@remembered
def _split(F: Expr, x: Symbol) -> tuple[Expr, Counter[Expr]]:
    if F.is_polynomial(x):
        return F, Counter()
    if type(F) in _QUOTIENTS:
        above, below = _QUOTIENTS[type(F)]
        return above(*F.args) if above else S.One, Counter({below(*F.args): 1})
    if F.is_Pow and F.exp.is_Integer:
        (top, powers), n = _split(F.base, x), int(F.exp)
        if n > 0:
            return top**n, Counter({base: count * n for base, count in powers.items()})
        return _product(powers) ** -n, Counter({top: -n})
    if not (F.is_Add or F.is_Mul):
        return F, Counter()
    parts = [_split(part, x) for part in F.args]
    common: Counter[Expr] = Counter()
    for _, powers in parts:
        for base, count in powers.items():
            common[base] = common[base] + count if F.is_Mul else max(common[base], count)
    if F.is_Mul:
        return sp.Mul(*(top for top, _ in parts)), common
    return sp.Add(*(top * _product(common - powers) for top, powers in parts)), common


def composed(F: Expr, x: Symbol, value: Expr, w: Symbol) -> Expr:
    """F with x = value, a function of w. Each rational sum in it becomes one fraction."""
    if not F.has(x):
        return F
    if x == F or (F.is_Add and F.is_rational_function(x)):
        return RationalFunction.of(F.xreplace({x: value}), w, limited=False).expr
    return F.func(*(composed(part, x, value, w) for part in F.args))


def argument_of(f: Expr, x: Symbol) -> Expr:
    """What a function is applied to; a^x counts as an exponential."""
    return f.exp if f.is_Pow and not f.base.has(x) else f.args[0]


def cut_of(f: Expr, x: Symbol) -> Expr | None:
    """What must stay off the negative real axis and 0 for f to be analytic; None if entire."""
    inner = f.args[0]
    if isinstance(f, ENTIRE) or (f.is_Pow and not inner.has(x) and inner != 0):
        return None
    if isinstance(f, sp.log) or (f.is_Pow and not f.exp.has(x)):
        return inner
    if isinstance(f, (sp.atan, sp.asinh)):
        return 1 + inner**2
    if isinstance(f, (sp.atanh, sp.asin, sp.acos)):
        return 1 - inner**2
    raise UnsupportedError(
        f"it holds {to_plain(f)}; the function must be built from polynomials, exponentials, "
        "circular and hyperbolic functions, logarithms and fixed powers"
    )


def functions_in(F: Expr, x: Symbol) -> list[Expr]:
    """The outermost parts of F that are not sums, products or whole powers."""
    if F.is_polynomial(x):
        return []
    if F.is_Add or F.is_Mul or (F.is_Pow and F.exp.is_Integer):
        return list(dict.fromkeys(f for part in F.args for f in functions_in(part, x)))
    return [F]


def check_functions(F: Expr, x: Symbol) -> None:
    """Refuse what is not analytic, or not known to be, while it is still in the user's terms."""
    for f in (f for part in ratio(F, x) for f in functions_in(part, x)):
        cut_of(f, x)
        check_functions(argument_of(f, x), x)


def apart_from_polynomial(f: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """A product as its polynomial factors and the others."""
    parts = sp.Mul.make_args(f)
    polynomial = [part for part in parts if part.is_polynomial(x)]
    return sp.Mul(*polynomial), sp.Mul(*(part for part in parts if part not in polynomial))
