"""The derivatives of a polynomial at a point, taken factor by factor as it is written."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from typing import Any

from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.field import Field
from symctl.exact.atoms import symbols_in

_Terms = dict[int, Any]  # each derivative that is not zero, over the factorial of its order


class AtPoint:
    """Polynomials in x, about one point."""

    def __init__(self, polynomials: tuple[Expr, ...], x: Symbol, point: Expr) -> None:
        self.x = x
        self.field = Field((point, *(c for p in polynomials for c in _constants(p, x))))
        self._known: dict[tuple[Expr, int], _Terms] = {}
        self._line = {0: self.field.element(point), 1: self.field.element(S.One)}

    def terms(self, p: Expr, count: int) -> _Terms:
        """Those of an order below `count`."""
        if (p, count) not in self._known:
            found = self._worked_out(p, count).items()
            self._known[p, count] = {n: c for n, c in found if n < count and c}
        return self._known[p, count]

    def lowest(self, p: Expr, count: int) -> int | None:
        """The order of its zero, if that is below `count`."""
        terms = self.terms(p, count).items()
        return min((n for n, c in terms if not self.field.is_zero(c)), default=None)

    def _worked_out(self, p: Expr, count: int) -> _Terms:
        if p == self.x:
            return self._line
        if self.x not in symbols_in(p):
            return {0: self.field.element(p)}
        if p.is_Add:
            return _added(item for part in p.args for item in self.terms(part, count).items())
        if p.is_Pow:
            half = self.terms(p.base ** (p.exp // 2), count)
            factors = [half, half, *[self.terms(p.base, count)] * int(p.exp % 2)]
        else:
            factors = [self.terms(part, count) for part in p.args]
        return reduce(lambda f, g: _times(f, g, count), factors)


def _constants(p: Expr, x: Symbol) -> Iterator[Expr]:
    if x not in symbols_in(p):
        yield p
    else:
        for part in p.args:
            yield from _constants(part, x)


def _added(items: Iterator[tuple[int, Any]]) -> _Terms:
    total: _Terms = {}
    for n, c in items:
        total[n] = total[n] + c if n in total else c
    return total


def _times(f: _Terms, g: _Terms, count: int) -> _Terms:
    """Leibniz's rule."""
    return _added((i + j, a * b) for i, a in f.items() for j, b in g.items() if i + j < count)
