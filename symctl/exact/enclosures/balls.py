"""Certified enclosures: an Arb ball that is proved to contain the value of an expression."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cmp_to_key, lru_cache
from typing import Any, cast

import flint
import sympy as sp
from flint import acb, acb_poly, arb, fmpq, fmpq_poly
from sympy import Expr

from symctl.exact.atoms import Delta, Impulse, Named, Root, Step

Point = Mapping[sp.Symbol, Any]  # a rational or a ball for each symbol
PRECISIONS = (96, 384, 1536, 6144)
_UNKNOWN = acb(arb("nan"), arb("nan"))


def to_fmpq(number: Expr) -> fmpq:
    return fmpq(int(number.p), int(number.q))


def from_fmpq(number: fmpq) -> Expr:
    p, q = int(number.p), int(number.q)
    return sp.Integer(p) if q == 1 else sp.Rational(p, q)


def enclose(value: Expr, point: Point | None = None, prec: int = PRECISIONS[0]) -> acb:
    """A ball around `value`. It is not finite where the value is undefined or unknown."""
    with flint.ctx.workprec(prec):
        return _Evaluation(point or {}).ball(value)


def enclosures(value: Expr, point: Point | None = None, tries: int = 4) -> Iterator[acb]:
    """Ever tighter balls around `value`."""
    return (enclose(value, point, prec) for prec in PRECISIONS[:tries])


def root_balls(polynomial: fmpq_poly) -> list[tuple[acb, int]]:
    """A ball round each root, with its multiplicity, which python-flint's types leave out."""
    return cast(list[tuple[acb, int]], polynomial.numer().complex_roots())


def excludes_zero(ball: acb | arb) -> bool:
    return bool(ball.is_finite() and not ball.contains(0))


def real_sign(value: Expr, point: Point | None = None, tries: int = 4) -> int | None:
    """The sign of the real part, when an enclosure shows it."""
    for ball in enclosures(value, point, tries):
        if ball.real > 0:
            return 1
        if ball.real < 0:
            return -1
        if ball.real.is_zero():
            return 0
    return None


def _step(x: acb) -> acb:
    return acb(1) if x.real >= 0 else acb(0) if x.real < 0 else _UNKNOWN


def _delta(x: acb) -> acb:
    return acb(1) if x.is_zero() else acb(0) if excludes_zero(x) else _UNKNOWN


def _binomial(n: acb, m: acb) -> acb:
    count = m.unique_fmpz() if m.is_exact() else None
    if count is not None and count >= 0:
        return (n - m + 1).rising(m) / (m + 1).gamma()
    return (n + 1).gamma() * (m + 1).rgamma() * (n - m + 1).rgamma()


_FUNCTIONS: dict[Any, Callable[..., acb]] = {
    **{
        getattr(sp, name): getattr(acb, name)
        for name in [
            "exp",
            "log",
            "sin",
            "cos",
            "tan",
            "cot",
            "sec",
            "csc",
            "sinh",
            "cosh",
            "tanh",
            "coth",
            "sech",
            "csch",
            "asin",
            "acos",
            "atan",
            "asinh",
            "acosh",
            "atanh",
            "conjugate",
        ]
    },
    sp.acot: lambda x: (1 / x).atan(),
    sp.asec: lambda x: (1 / x).acos(),
    sp.acsc: lambda x: (1 / x).asin(),
    sp.acoth: lambda x: (1 / x).atanh(),
    sp.atan2: lambda y, x: acb(arb.atan2(y.real, x.real)),
    sp.Abs: lambda x: acb(abs(x)),
    sp.re: lambda x: acb(x.real),
    sp.im: lambda x: acb(x.imag),
    sp.arg: lambda x: acb(x.arg()),
    sp.factorial: lambda x: (x + 1).gamma(),
    sp.gamma: acb.gamma,
    sp.binomial: _binomial,
    sp.Max: lambda *xs: acb(_fold(arb.max, xs)),
    sp.Min: lambda *xs: acb(_fold(arb.min, xs)),
    Step: _step,
    Delta: _delta,
    Impulse: lambda x, order: acb(0) if excludes_zero(x) else _UNKNOWN,
}


def _fold(choose: Callable[[arb, arb], arb], balls: tuple[acb, ...]) -> arb:
    best = balls[0].real
    for ball in balls[1:]:
        best = choose(best, ball.real)
    return best


class _Evaluation:
    """One pass over an expression at the working precision; shared parts are done once."""

    def __init__(self, point: Point) -> None:
        self.known: dict[Expr, acb] = {
            symbol: value if isinstance(value, acb) else acb(to_fmpq(value))
            for symbol, value in point.items()
        }

    def ball(self, value: Expr) -> acb:
        if value not in self.known:
            self.known[value] = self._evaluate(value)
        return self.known[value]

    def _evaluate(self, value: Expr) -> acb:
        if value.is_Rational:
            return acb(to_fmpq(value))
        if value.is_Add:
            return sum(map(self.ball, value.args), acb(0))
        if value.is_Mul:
            return self._product(value)
        if value.is_Pow:
            return self._power(value.base, value.exp)
        if isinstance(value, Named):
            return (
                self.ball(value.value) if value.free_symbols else _constant(value, flint.ctx.prec)
            )
        if isinstance(value, Root):
            return self._root(value)
        if value is sp.I:
            return acb(0, 1)
        if value is sp.pi:
            return acb.pi()
        if value is sp.E:
            return acb(1).exp()
        function = _FUNCTIONS.get(type(value))
        return function(*map(self.ball, value.args)) if function else _UNKNOWN

    def _product(self, value: Expr) -> acb:
        product = acb(1)
        for factor in value.args:
            ball = self.ball(factor)
            if isinstance(factor, (Step, Delta)) and ball.is_zero():
                return ball  # a signal that is switched off is 0 even where it is undefined
            product *= ball
        return product

    def _power(self, base: Expr, exponent: Expr) -> acb:
        ball = self.ball(base)
        if exponent.is_Rational:
            root = ball if exponent.q == 1 else ball.root(int(exponent.q))
            return root ** int(exponent.p)
        return ball ** self.ball(exponent)

    def _root(self, root: Root) -> acb:
        if all(c.is_Rational for c in root.coefficients):
            return _rational_roots(root.coefficients, flint.ctx.prec)[root.index]
        balls = _isolate([self.ball(c) for c in reversed(root.coefficients)])
        for index, ball in enumerate(balls):
            self.known[Root.of(root.coefficients, index)] = ball
        return balls[root.index]


@lru_cache(maxsize=1024)
def _constant(name: Named, prec: int) -> acb:
    """A long value may lose many digits to cancellation, so it is given more to start with."""
    for working in [prec, *(more for more in PRECISIONS if more > prec)][:3]:
        ball = enclose(name.value, prec=working)
        if ball.rel_accuracy_bits() > prec * 3 // 4:
            break
    return ball


@lru_cache(maxsize=256)
def _rational_roots(coefficients: tuple[Expr, ...], prec: int) -> list[acb]:
    polynomial = fmpq_poly([to_fmpq(c) for c in reversed(coefficients)])
    with flint.ctx.workprec(max(prec, 256)):
        return _in_order([ball for ball, count in root_balls(polynomial) for _ in range(count)])


def _isolate(ascending: list[acb]) -> list[acb]:
    failed = [_UNKNOWN] * (len(ascending) - 1)
    if not all(c.is_finite() for c in ascending):
        return failed
    try:
        tolerance = arb(2) ** (-flint.ctx.prec * 2 // 3)
        balls = acb_poly(ascending).roots(tol=tolerance, maxprec=4 * flint.ctx.prec)
    except ValueError:  # not isolated at this precision
        return failed
    if all(c.imag.is_zero() for c in ascending):
        # The mirror image of a root is a root, so a ball that mirrors only onto itself is real.
        mirrors = [[b for b in balls if b.overlaps(a.conjugate())] for a in balls]
        if any(len(mirror) != 1 for mirror in mirrors):
            return failed
        balls = [acb(a.real) if m[0] is a else a for a, m in zip(balls, mirrors, strict=True)]
    return _in_order(balls)


def _in_order(balls: list[acb]) -> list[acb]:
    def compare(a: acb, b: acb) -> int:
        if a.imag.is_zero() != b.imag.is_zero():
            return -1 if a.imag.is_zero() else 1
        if not a.real.overlaps(b.real):
            return -1 if a.real < b.real else 1
        return -1 if a.imag < b.imag else 1

    return sorted(balls, key=cmp_to_key(compare))


def conjugate_root(root: Root) -> Root | None:
    """The root's mirror image among the roots of its own real polynomial, if that is known."""
    if root.free_symbols:
        return None
    siblings = [Root.of(root.coefficients, index) for index in range(root.degree)]
    for prec in PRECISIONS:
        with flint.ctx.workprec(prec):
            evaluation = _Evaluation({})
            if not all(evaluation.ball(c).imag.is_zero() for c in root.coefficients):
                return None
            mirror = evaluation.ball(root).conjugate()
            matches = [other for other in siblings if evaluation.ball(other).overlaps(mirror)]
        if len(matches) == 1:
            return matches[0]
    return None
