"""G on the imaginary axis or the unit circle, as polynomials in x = ω² or x = cos ω."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl.exact.arithmetic.tidy import tidy
from symctl.exact.atoms import Named, Root
from symctl.exact.facts import Role
from symctl.exact.polynomials.polynomial import Polynomial, RationalFunction
from symctl.exact.polynomials.roots import square_root
from symctl.notation.forms.basic import Form, Label, add, hold, multiply, over, raised
from symctl.notation.forms.calculus import at
from symctl.notation.forms.functions import call
from symctl.notation.formulas import label
from symctl.signals.writing import J
from symctl.trace.tracer import Tracer
from symctl.transforms.contours.complex_forms import times_j


def is_named(x: Expr) -> bool:
    """Such a value is left as it is: multiplying it out would only make it longer."""
    return bool(x.has(Root, Named))


def halves(p: Polynomial, x: Symbol, discrete: bool) -> tuple[Polynomial, Polynomial]:
    """a and b with p(jω) = a + jω b, or p(e^(jω)) = a + j b sin ω, for a real p."""
    a, b = [S.Zero], [S.Zero]
    for n, c in p.terms():
        if discrete:
            a.append(c * sp.chebyshevt_poly(n, x))
            b.append(c * sp.chebyshevu_poly(n - 1, x) if n else S.Zero)
        else:
            (b if n % 2 else a).append(c * (-x) ** (n // 2))
    return Polynomial.of(sp.Add(*a), x), Polynomial.of(sp.Add(*b), x)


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
    def discrete(self) -> bool:
        return self.G.x.name == "z"

    @property
    def ends(self) -> tuple[Expr, Expr]:
        """x at the lowest and at the highest frequency."""
        return (S.One, S.NegativeOne) if self.discrete else (S.Zero, S.Infinity)

    @property
    def meaning(self) -> Expr:
        return sp.cos(self.omega) if self.discrete else self.omega**2

    @property
    def w(self) -> Expr:
        return sp.sin(self.omega) if self.discrete else self.omega

    @property
    def w_squared(self) -> Expr:
        return 1 - self.x**2 if self.discrete else self.x

    @cached_property
    def parts(self) -> tuple[Polynomial, ...]:
        sides = (self.G.numerator, self.G.denominator)
        return tuple(half for p in sides for half in halves(p, self.x, self.discrete))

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
        if self.discrete:
            return sp.acos(x, evaluate=not is_named(x))
        return sp.sqrt(x) if is_named(x) or x is S.Infinity else square_root(x)

    def w_at(self, x: Expr) -> Expr:
        square = self.w_squared.xreplace({self.x: x})
        return sp.sqrt(square) if is_named(x) else square_root(square)

    def point(self, omega: Expr) -> Expr:
        """The s or z of a frequency."""
        return sp.cos(omega) + I * sp.sin(omega) if self.discrete else I * omega

    def named(self, name: str, value: Expr, omega: Form | Expr | None = None) -> Label:
        """A label such as N(jω)."""
        turn = multiply([J, self.omega if omega is None else omega])
        return label(name + "({at})", value, at=call("exp", turn) if self.discrete else turn)

    def response(self, omega: Expr, shown: Form | None = None) -> Label:
        """G at a frequency, by plain substitution."""
        if omega is S.Infinity:
            flat = self.G.relative_degree == 0
            top, bottom = self.G.numerator.leading, self.G.denominator.leading
            return self.named(self.name, top / bottom if flat else S.Zero, shown)
        return self.named(self.name, self.G.expr.xreplace({self.G.x: self.point(omega)}), shown)

    def put(self, name: str, p: Polynomial, x: Expr) -> Label:
        """P(x1), which evaluates by substitution."""
        return label(name + "({x})", at(p, self.x, x), x=x)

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


def show_band(t: Tracer, band: Band) -> tuple[Label, Label]:
    """Split N and D into their parts, and find their squared sizes. Returns N and D there."""
    G, slots = band.G, {"w": band.omega, "x": band.x}
    t.step(
        "frequency.split",
        "Put $z = e^(j {w})$." if band.discrete else "Put $s = j {w}$.",
        "The band is $0 <= {w} <= pi$, in radians per sample. By Euler's relation and the "
        "multiple-angle formulas, the numerator $N$ and the denominator $D$ are"
        if band.discrete
        else "The band is ${w} >= 0$. Even powers are real and odd ones imaginary, so the "
        "numerator $N$ and the denominator $D$ are",
        **slots,
    )
    back, sides = {band.x: band.meaning}, []
    pairs = (("N", G.numerator, band.parts[:2]), ("D", G.denominator, band.parts[2:]))
    for name, p, (a, b) in pairs:
        sides.append(band.named(name, p.expr.xreplace({G.x: band.point(band.omega)})))
        odd = (
            multiply([J, band.w, b.expr.xreplace(back)])
            if b.degree > 0
            else times_j(band.w * b.leading)
        )
        t.equal(sides[-1], add([a.expr.xreplace(back), odd]))
    t.say("With ${x} = {m}$, call their squared magnitudes $P$ and $Q$:", m=band.meaning, **slots)
    for (_, _, (a, b)), name, square in zip(pairs, "PQ", (band.P, band.Q), strict=True):
        terms = [raised(a, 2)] if a.degree >= 0 else []
        if b.degree >= 0:
            terms.append(multiply([band.w_squared, 1 if b.expr**2 == 1 else raised(b, 2)]))
        plain = b.degree < 0 and a.expr == 1
        t.let(name + "({x})", *([] if plain else [add(terms)]), square, **slots)
    size = band.response(band.omega)
    in_x = over(label("P({x})", band.P.expr.xreplace(back), **slots), _Q(band, back))
    t.equal(raised(call("abs", size), 2), in_x)
    return sides[0], sides[1]


def _Q(band: Band, back: dict[Symbol, Expr]) -> Label:
    return label("Q({x})", band.Q.expr.xreplace(back), x=band.x)


def show_parts(t: Tracer, band: Band) -> None:
    """Multiply above and below by the conjugate of D."""
    back, x = {band.x: band.meaning}, band.x
    R, V = (
        label(n + "({x})", p.expr.xreplace(back), x=x) for n, p in [("R", band.R), ("V", band.V)]
    )
    t.step("frequency.rationalise", "Rationalise.", "Multiply $N$ and $D$ by the conjugate of $D$.")
    t.equal(band.response(band.omega), (R + J * band.w * V) / _Q(band, back))
    a, b, c, d = band.parts
    real = add(_products([(a, c), (band.w_squared, b, d)]))
    imaginary = add([*_products([(b, c)]), *(-term for term in _products([(a, d)]))])
    for name, work, p in (("R", real, band.R), ("V", imaginary, band.V)):
        t.let(name + "({x})", *([] if work == hold(p) else [work]), p, x=x)


def _products(rows: Sequence[Sequence[Polynomial | Expr]]) -> list[Form]:
    return [multiply(row) for row in rows if all(hold(f).value != 0 for f in row)]


def show_frequency(t: Tracer, band: Band, name: str, x: Expr) -> Label:
    """Go back from x to the frequency."""
    omega, work = band.frequency(x), call("acos" if band.discrete else "sqrt", x)
    same = x in band.ends or omega.args[:1] == (x,)
    return t.let(name, *([] if same else [work]), omega, decimals=True)
