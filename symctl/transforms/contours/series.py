"""Exact series arithmetic. A power series is the list of its first coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import sympy as sp
from sympy import Expr, S, Symbol

from symctl import limits
from symctl.errors import LimitError, UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.conditions import require, require_nonzero
from symctl.exact.decisions.signs import signs
from symctl.exact.decisions.zero import is_zero, proves_zero
from symctl.exact.facts import remembered
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.substitution import put_in
from symctl.transforms.contours.ratios import argument_of, composed, cut_of, ratio

Series = Sequence[Expr]
_W = sp.Dummy("w")


class EssentialError(UnsupportedError):
    """An exponential or a wave whose argument has a pole at the point."""


def _sum(terms: Series) -> Expr:
    value = tidy(sp.Add(*terms))
    return S.Zero if proves_zero(value) else value


def _multiplied(a: Series, b: Series) -> Series:
    present = [i for i, c in enumerate(a) if c != 0]
    return [_sum([a[i] * b[n - i] for i in present if i <= n]) for n in range(len(a))]


def _divided(a: Series, b: Series) -> Series:
    require_nonzero(b[0])
    c: list[Expr] = []
    for n in range(len(a)):
        c.append(_sum([(a[n] - sp.Add(*(b[i] * c[n - i] for i in range(1, n + 1)))) / b[0]]))
    return c


def _raised(a: Series, exponent: int) -> Series:
    if exponent == 1:
        return a
    half = _raised(_multiplied(a, a), exponent // 2)
    return _multiplied(half, a) if exponent % 2 else half


def _next(g: Series, slope: Series) -> Expr:
    """The next coefficient of f(g), from those of f'(g) so far, by the chain rule."""
    n = len(slope)
    return _sum([k * g[k] * slope[n - k] / n for k in range(1, n + 1)])


def _entire(f: Expr, g: Series) -> Series:
    """f(g) where f'' is a constant times f, so that f and f' give each other."""
    u = sp.Dummy()
    outer = f.base**u if f.is_Pow else f.func(u)
    bend = sp.log(f.base) ** 2 if f.is_Pow else -1 if isinstance(f, (sp.sin, sp.cos)) else 1
    value, slope = ([tidy(put_in(h, {u: g[0]}))] for h in (outer, outer.diff(u)))
    while len(value) < len(g):
        more, steeper = _next(g, slope), _next(g, [bend * c for c in value])
        value.append(more)
        slope.append(steeper)
    return value


def _binomial(g: Series, exponent: Expr) -> Series:
    """From g f' = exponent g' f."""
    f = [tidy(g[0] ** exponent)]
    for n in range(1, len(g)):
        terms = [(k * exponent - n + k) * g[k] * f[n - k] for k in range(1, n + 1)]
        f.append(_sum([term / (n * g[0]) for term in terms]))
    return f


def _stay_off_cut(value: Expr) -> None:
    real, imaginary = real_imaginary(tidy(value))
    if not proves_zero(imaginary):
        if signs(real) != {1}:
            require_nonzero(imaginary)
    elif 1 in signs(real):
        require(real, ">")
    else:
        raise UnsupportedError(
            "the point is a branch point, or lies on the cut of a principal branch; a Laurent "
            "series needs a function that is analytic all around the point"
        )


def _of_function(f: Expr, w: Symbol, count: int) -> Series:
    cut, argument = cut_of(f, w), argument_of(f, w)
    top, bottom = ratio(argument, w)
    if power_series(bottom, w, 1)[0] == 0:
        if order(top, w) < order(bottom, w) and cut is None:
            raise EssentialError("the singularity is essential")
        raise UnsupportedError(
            "the argument of a function has no value at the point; that is supported only where "
            "it has a pole and the function is exp, sin, cos, sinh or cosh"
        )
    g = power_series(argument, w, count)
    if cut is None:
        return _entire(f, g)
    _stay_off_cut(power_series(cut, w, 1)[0])
    if f.is_Pow:
        return _binomial(g, f.exp)
    slope = power_series(f.diff(w), w, count)
    return [tidy(f.func(g[0])), *(tidy(c / n) for n, c in enumerate(slope[:-1], 1))]


@remembered
def power_series(f: Expr, w: Symbol, count: int) -> Series:
    """The first coefficients of a function that is analytic at w = 0."""
    if f.is_polynomial(w):
        polynomial = Polynomial.of(f, w)
        return [polynomial.coefficient(n) for n in range(count)]
    top, bottom = ratio(f, w)
    if bottom != 1:
        return _divided(power_series(top, w, count), power_series(bottom, w, count))
    if f.is_Add:
        columns = zip(*(power_series(part, w, count) for part in f.args), strict=True)
        return [_sum(column) for column in columns]
    if f.is_Mul:
        return reduce(_multiplied, (power_series(part, w, count) for part in f.args))
    if f.is_Pow and f.exp.is_Integer:
        return _raised(power_series(f.base, w, count), int(f.exp))
    return _of_function(f, w, count)


@remembered
def order(f: Expr, w: Symbol) -> int:
    """The lowest power of w in an analytic function that is not zero."""
    for count in (1, 2, 4, 8, 16, 64, limits.DEGREE + 2):
        for n, c in enumerate(power_series(f, w, count)):
            if c != 0:
                if is_zero(c) is None:
                    raise UnsupportedError("it cannot be decided whether a coefficient is zero")
                return n
    raise LimitError(f"the order of a zero is over the limit of {limits.DEGREE}")


@dataclass(frozen=True)
class Laurent:
    """A function of w with at most a pole at 0, as a ratio of two power series."""

    top: Expr
    bottom: Expr
    w: Symbol

    @classmethod
    def of(cls, F: Expr, x: Symbol, value: Expr, w: Symbol) -> Laurent:
        """F at x = value, a function of w. Raises EssentialError if it has no lowest power."""
        top, bottom = ratio(composed(F, x, value, w), w)
        for part in (top, bottom):
            power_series(part, w, 1)
        return cls(S.Zero, S.One, w) if proves_zero(top) else cls(top, bottom, w)

    @property
    def orders(self) -> tuple[int, int]:
        return 0 if self.top == 0 else order(self.top, self.w), order(self.bottom, self.w)

    @property
    def low(self) -> int:
        """The lowest power: minus the order of a pole."""
        return self.orders[0] - self.orders[1]

    def parts(self, count: int) -> tuple[Series, Series]:
        """The coefficients above and below, each from its first that is not zero."""
        a, b = self.orders
        above = power_series(self.top, self.w, a + count)
        return above[a:], power_series(self.bottom, self.w, b + count)[b:]

    def terms(self, last: int) -> dict[int, Expr]:
        """The coefficients that are not zero, by power, up to w^last."""
        found = _divided(*self.parts(last - self.low + 1)) if last >= self.low else ()
        return {n: c for n, c in enumerate(found, self.low) if c != 0}


def near(F: Expr, x: Symbol, point: Expr) -> Laurent | None:
    """F in powers of x - point; None at an essential singularity."""
    try:
        return Laurent.of(F, x, point + _W, _W)
    except EssentialError:
        return None


def far(F: Expr, x: Symbol, center: Expr = S.Zero, w: Symbol = _W) -> Laurent:
    """F in powers of 1/(x - center), beyond all of its singularities."""
    try:
        return Laurent.of(F, x, center + 1 / w, w)
    except EssentialError:
        raise UnsupportedError(
            "the function has an essential singularity at infinity, so no series in falling "
            "powers; an essential singularity is supported where infinity is at most a pole, "
            f"as in {x}^2 exp(1/{x})"
        ) from None
