"""How `root(p, i)` counts roots: as SymPy's CRootOf does, so that text means the same in both.

CRootOf lists the real roots in ascending order, but orders complex pairs by the corners of its
isolating rectangles, which is not always by real part. `Root` goes by real part, which is cheap,
and the index is translated only where a root is read or written.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import sympy as sp
from flint import acb, fmpq
from sympy import Expr, Symbol

from symctl.errors import InputError
from symctl.exact.atoms import Named, Root, unfold
from symctl.exact.enclosures.balls import enclose, to_fmpq
from symctl.exact.facts import Facts, assuming
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.polynomials.polynomial import Polynomial

_X = Symbol("x")


@lru_cache(maxsize=128)
def _public_order(coefficients: tuple[Expr, ...]) -> list[int]:
    """For each of CRootOf's indices, ours."""
    roots = [Root.of(coefficients, n) for n in range(len(coefficients) - 1)]
    balls = [enclose(root) for root in roots] if all(c.is_Rational for c in coefficients) else []
    if sum(not ball.imag.is_zero() for ball in balls) <= 2:
        return list(range(len(roots)))
    polynomial = sp.Poly(coefficients, _X)
    return [
        n if ball.imag.is_zero() else _matching(sp.CRootOf(polynomial, n), balls)
        for n, ball in enumerate(balls)
    ]


def _matching(root: Expr, balls: list[acb]) -> int:
    scale, bare = root.as_coeff_Mul()  # SymPy may return a multiple of a simpler root
    interval = bare._get_interval()
    while True:
        corners = (interval.ax, interval.bx, interval.ay, interval.by)
        left, right, low, high = (
            to_fmpq(scale * sp.Rational(c.numerator, c.denominator)) for c in corners
        )
        inside = [n for n, ball in enumerate(balls) if _may_lie_in(ball, left, right, low, high)]
        if len(inside) == 1:
            return inside[0]
        interval = interval.refine()


def _may_lie_in(ball: acb, left: fmpq, right: fmpq, low: fmpq, high: fmpq) -> bool:
    outside = ball.real < left or ball.real > right or ball.imag < low or ball.imag > high
    return not outside and not ball.imag.is_zero()


def public_index(root: Root) -> int:
    if enclose(root).imag.is_zero():
        return root.index
    return _public_order(root.coefficients).index(root.index)


def root_numbered(value: Expr, x: Symbol, index: int) -> Expr:
    """Root number `index` of a polynomial in x."""
    try:
        polynomial = Polynomial.of(value, x).monic()
    except NotRationalError:
        raise InputError("the first argument of root must be a polynomial in x") from None
    if index >= polynomial.degree:
        raise InputError(f"the roots of this polynomial are numbered 0 to {polynomial.degree - 1}")
    if polynomial.degree == 1:
        return -polynomial.coefficients[1]
    if all(c.is_Rational for c in polynomial.coefficients):
        if polynomial.factor() != [(polynomial, 1)]:
            return from_sympy(sp.CRootOf(sp.Poly(polynomial.coefficients, _X), index))
        if not enclose(Root.of(polynomial.coefficients, index)).imag.is_zero():
            index = _public_order(polynomial.coefficients)[index]
    elif polynomial.gcd(polynomial.derivative()).degree > 0:
        raise InputError("the polynomial in root(p, i) must not have a repeated root")
    return Root.of(polynomial.coefficients, index)


def from_sympy(value: Expr) -> Expr:
    """The value with each CRootOf as a Root."""
    with assuming(Facts()):
        swaps = {
            root: root_numbered(root.poly.as_expr(_X), _X, root.index)
            for root in value.atoms(sp.CRootOf)
        }
    return _swapped(value, swaps) if swaps else value


def to_sympy(value: Expr) -> Expr:
    """The value without names, and with each root of a rational polynomial as a CRootOf."""
    if not value.has(Root):
        return unfold(value)
    rational = [r for r in value.atoms(Root) if all(c.is_Rational for c in r.coefficients)]
    swaps = {r: sp.CRootOf(sp.Poly(r.coefficients, _X), public_index(r)) for r in rational}
    return _swapped(value, swaps)


def _swapped(value: Any, swaps: dict[Expr, Expr]) -> Any:
    """Replace roots and unfold names. Functions of a root are left as they are written.

    SymPy would multiply out re, im, abs and arg, and test signs by refining isolating intervals.
    That is slow, and what comes out can no longer be recognised.
    """
    if isinstance(value, sp.MatrixBase):
        return value.applyfunc(lambda entry: _swapped(entry, swaps))
    if value in swaps:
        return swaps[value]
    if isinstance(value, Named):
        return _swapped(value.value, swaps)
    if not value.has(Root, sp.CRootOf):
        return unfold(value)
    args = [_swapped(part, swaps) for part in value.args]
    is_held = isinstance(value, sp.Function) or (value.is_Pow and not value.exp.is_Integer)
    return value.func(*args, evaluate=False) if is_held else value.func(*args)
