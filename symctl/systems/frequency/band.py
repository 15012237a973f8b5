"""G on the imaginary axis or the unit circle, as polynomials in x = ω² or x = cos ω."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import square_root
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, raised
from symctl.notation.forms.calculus import applied, derivative, where
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.domain import domain_of_transform
from symctl.signals.writing import J
from symctl.systems.frequency.forms import Response, response
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.complex_forms import times_j


def is_named(x: Expr) -> bool:
    """Such a value is left as it is: multiplying it out would only make it longer."""
    return bool(x.has(Root, Named))


@dataclass(frozen=True)
class Substitution:
    """All that differs between the axis and the circle: x = ω² and w = ω, or cos ω and sin ω."""

    ends: tuple[Expr, Expr]
    """x at the lowest and at the highest frequency."""
    inside: str
    x_of: Callable[[Form], Form]
    inverse: str
    w_of: Callable[[Expr], Expr]
    w_squared: Callable[[Expr], Expr]
    power: Callable[[int, Symbol], tuple[Expr, Expr]]
    """a and b, where the n-th power of s or z is a + j w b."""
    words: str


_ON_AXIS = Substitution(
    (S.Zero, S.Infinity),
    "{x} > 0",
    lambda omega: omega**2,
    "sqrt",
    lambda omega: omega,
    lambda x: x,
    lambda n, x: (S.Zero, (-x) ** (n // 2)) if n % 2 else ((-x) ** (n // 2), S.Zero),
    "The band is ${w} >= 0$. Even powers are real and odd ones imaginary, so",
)
_ON_CIRCLE = Substitution(
    (S.One, S.NegativeOne),
    "-1 < {x} < 1",
    lambda omega: call("cos", omega),
    "acos",
    sp.sin,
    lambda x: 1 - x**2,
    lambda n, x: (sp.chebyshevt_poly(n, x), sp.chebyshevu_poly(n - 1, x) if n else S.Zero),
    "The band is $0 <= {w} <= pi$, in radians per sample. By Euler's relation and the "
    "multiple-angle formulas,",
)


@dataclass(frozen=True)
class Band:
    """G = (R + j w V)/Q and |G|² = P/Q, where w is ω, or sin ω for a sampled system."""

    G: RationalFunction
    omega: Symbol
    x: Symbol
    name: str = "G"

    @classmethod
    def of(cls, t: Tracer, G: RationalFunction, name: str = "G") -> Band:
        omega = t.symbol(Role.VARIABLE, "omega", "w", "Omega")
        return cls(G, omega, t.symbol(Role.VARIABLE, "x", "v", "q"), name)

    @property
    def substitution(self) -> Substitution:
        return _ON_CIRCLE if domain_of_transform(self.G.x).discrete else _ON_AXIS

    @property
    def ends(self) -> tuple[Expr, Expr]:
        return self.substitution.ends

    @property
    def is_bounded(self) -> bool:
        """If not, it holds just the positive x."""
        return self.ends[1] is not S.Infinity

    @property
    def w(self) -> Expr:
        return self.substitution.w_of(self.omega)

    @property
    def w_squared(self) -> Expr:
        return self.substitution.w_squared(self.x)

    def split(self, p: Polynomial) -> tuple[Polynomial, ...]:
        """a and b, where a real p is a + j w b on the boundary."""
        terms = [(c, self.substitution.power(n, self.x)) for n, c in p.terms()]
        return tuple(Polynomial.of(sp.Add(*(c * ab[n] for c, ab in terms)), self.x) for n in (0, 1))

    @cached_property
    def parts(self) -> tuple[Polynomial, ...]:
        return self.split(self.G.numerator) + self.split(self.G.denominator)

    @cached_property
    def P(self) -> Polynomial:
        return self.parts[0] ** 2 + self.parts[1] ** 2 * self.w_squared

    @cached_property
    def Q(self) -> Polynomial:
        return self.parts[2] ** 2 + self.parts[3] ** 2 * self.w_squared

    @cached_property
    def R(self) -> Polynomial:
        a, b, c, d = self.parts
        return a * c + b * d * self.w_squared

    @cached_property
    def V(self) -> Polynomial:
        a, b, c, d = self.parts
        return b * c - a * d

    def frequency(self, x: Expr) -> Expr:
        return sp.acos(x, evaluate=not is_named(x)) if self.is_bounded else self.w_at(x)

    def w_at(self, x: Expr) -> Expr:
        square = self.substitution.w_squared(x)
        return sp.sqrt(square) if is_named(x) or x is S.Infinity else square_root(square)

    def response(self, omega: Any) -> Response:
        return response(self.name, self.G, self.G.x, omega)

    def named(self, letter: str) -> Label:
        """P(x), Q(x), R(x) or V(x)."""
        return label(letter + "({x})", getattr(self, letter), x=self.x)

    def over_Q(self, letter: str, x: Expr) -> Form:
        """P(x1)/Q(x1)."""
        return applied(self.named(letter), self.x, x) / applied(self.named("Q"), self.x, x)

    def slope(self, letter: str) -> Form:
        """The numerator of the slope of P/Q or R/Q."""
        top, Q = label(letter, getattr(self, letter)), label("Q", self.Q)
        return Q * derivative(top, self.x) - top * derivative(Q, self.x)

    def quotient(self, top: Polynomial, bottom: Polynomial, x: Expr) -> Expr:
        """In lowest terms, with a named x put in and not multiplied out."""
        return tidy(top.expr / bottom.expr).xreplace({self.x: x})

    def ratio(self, top: Polynomial, x: Expr) -> Expr:
        """top/Q at x, or its limit where x is infinite."""
        if x is not S.Infinity:
            return self.quotient(top, self.Q, x) if is_named(x) else tidy(top(x) / self.Q(x))
        if top.degree > self.Q.degree:
            return S.Infinity
        return tidy(top.coefficient(self.Q.degree) / self.Q.leading)


def turning(top: Polynomial, bottom: Polynomial) -> Polynomial:
    """The numerator of the slope of top/bottom."""
    return top.derivative() * bottom - top * bottom.derivative()


def without(p: Polynomial, other: Polynomial) -> Polynomial:
    """p without the roots that it shares with the other."""
    while p.degree > 0 and (common := p.gcd(other)).degree > 0:
        p = p // common
    return p


def show_band(t: Tracer, band: Band) -> None:
    """Split N and D into their parts, and find their squared sizes."""
    G, x, meaning = band.G, band.x, band.substitution.x_of(hold(band.omega))
    t.step(
        "frequency.split",
        "Put ${s} = {point}$.",
        band.substitution.words + " the numerator $N$ and the denominator $D$ are",
        s=G.x,
        point=band.response(band.omega).point,
        w=band.omega,
    )
    pairs = (("N", G.numerator, band.parts[:2]), ("D", G.denominator, band.parts[2:]))
    for name, p, parts in pairs:
        a, b = (part.expr.xreplace({x: meaning.value}) for part in parts)
        odd = multiply([J, band.w, b]) if parts[1].degree > 0 else times_j(band.w * b)
        t.equal(response(name, p, G.x, band.omega), add([a, odd]))
    t.say("With ${x} = {m}$, call their squared magnitudes $P$ and $Q$:", x=x, m=meaning)
    for (_, _, (a, b)), square in zip(pairs, map(band.named, "PQ"), strict=True):
        terms = [raised(a, 2)] if a.degree >= 0 else []
        if b.degree >= 0:
            terms.append(multiply([band.w_squared, 1 if b.expr**2 == 1 else raised(b, 2)]))
        is_plain = b.degree < 0 and a.expr == 1
        t.let(square.name, *([] if is_plain else [add(terms)]), square.value)
    P, Q = _in_omega(band, "PQ")
    t.equal(raised(call("abs", band.response(band.omega)), 2), P / Q)


def _in_omega(band: Band, letters: str) -> list[Form]:
    meaning = band.substitution.x_of(hold(band.omega)).value
    return [where(band.named(letter), {band.x: meaning}) for letter in letters]


def show_parts(t: Tracer, band: Band) -> None:
    """Multiply above and below by the conjugate of D."""
    x, (R, V, Q) = band.x, _in_omega(band, "RVQ")
    t.step("frequency.rationalise", "Rationalise.", "Multiply $N$ and $D$ by the conjugate of $D$.")
    t.equal(band.response(band.omega), (R + J * band.w * V) / Q)
    a, b, c, d = band.parts
    real = add(_products([(a, c), (band.w_squared, b, d)]))
    imaginary = add([*_products([(b, c)]), *(-term for term in _products([(a, d)]))])
    for name, work, p in (("R", real, band.R), ("V", imaginary, band.V)):
        t.let(name + "({x})", *([] if work == hold(p) else [work]), p, x=x)


def _products(rows: Sequence[Sequence[Polynomial | Expr]]) -> list[Form]:
    return [multiply(row) for row in rows if all(hold(f).value != 0 for f in row)]


def show_frequency(t: Tracer, band: Band, name: str, x: Expr) -> Label:
    """Go back from x to the frequency."""
    omega, work = band.frequency(x), call(band.substitution.inverse, x)
    same = x in band.ends or omega.args[:1] == (x,)
    back = t.claim([band.substitution.x_of(hold(omega)), x]) if same else None
    return t.let(name, *([] if same else [work]), omega, decimals=True, by=back)
