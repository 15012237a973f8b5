"""Finding every point where a function vanishes or is not analytic."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import sympy as sp
from sympy import Expr, I, S, Symbol

from symctl import limits
from symctl.errors import UnsupportedError
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import Root, ordered
from symctl.exact.decisions.zero import proves_zero
from symctl.exact.enclosures.balls import enclose
from symctl.exact.enclosures.decimals import midpoint
from symctl.exact.fields.normal_form import factors
from symctl.exact.polynomials.location import Circle
from symctl.exact.polynomials.polar import angle_of
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import roots_of, square_root
from symctl.notation.print.plain import to_plain
from symctl.transforms.contours.ratios import argument_of, cut_of, functions_in, ratio

_U = sp.Dummy("u")
_MOST_IN_A_ROW = 60


@dataclass(frozen=True)
class Row:
    """The points first + k step, for every integer k, at which `source` is zero."""

    source: Expr
    first: Expr
    step: Expr

    def near(self, circle: Circle) -> list[Expr]:
        """A stretch of the row that holds every point inside the circle or on it."""
        middle = enclose(tidy((circle.center - self.first) / self.step)).real
        reach = abs(enclose(tidy(circle.radius / self.step)))
        if not (middle + reach).is_finite():
            raise UnsupportedError(
                f"how many zeros of {to_plain(self.source)} the circle holds depends on the "
                "parameters; give them values with let"
            )
        many = min(float(2 * reach.upper()), 1e15)
        limits.enforce("the number of zeros of a periodic factor inside", many, _MOST_IN_A_ROW)
        low, high = (middle - reach).lower().ceil(), (middle + reach).upper().floor()
        stretch = range(int(midpoint(low)), int(midpoint(high)) + 1)
        return [tidy(self.first + k * self.step) for k in stretch]


@dataclass
class Places:
    """Where something happens: at the roots of a polynomial, and along rows of points."""

    x: Symbol
    polynomial: Expr = S.One
    rows: list[Row] = field(default_factory=list)
    cuts: list[Expr] = field(default_factory=list)
    """Values that are real and not positive along a branch cut."""

    def roots(self, besides: Expr | None = None) -> list[Expr]:
        """Those of the polynomial, each once."""
        found = dict.fromkeys(roots_of(Polynomial.of(self.polynomial, self.x)))
        return [root for root in found if besides is None or not proves_zero(root - besides)]

    def points(self, circle: Circle) -> list[Expr]:
        """Each point once; of a row, only those near the circle."""
        roots = self.roots()
        more = [point for row in self.rows for point in row.near(circle)]
        return list(_distinct([*roots, *more]) if more else roots)

    def add_zeros(self, f: Expr) -> None:
        """Add the zeros of a function without poles."""
        for part in sp.Mul.make_args(f):
            base = part.base if part.is_Pow and part.exp.is_Integer else part
            if not base.has(self.x):
                continue
            if base.is_polynomial(self.x):
                self.polynomial *= part
            elif not (isinstance(base, sp.exp) or (base.is_Pow and not base.base.has(self.x))):
                self._add_periodic(base)

    def _add_periodic(self, f: Expr) -> None:
        rate, in_u = _in_one_exponential(f, self.x)
        for piece, count in factors(in_u)[1]:
            if count < 0 or piece == _U:
                continue
            if piece.has(self.x) and piece.has(_U):
                raise _unsolved(f, self.x)
            if piece.has(self.x):
                self.polynomial *= piece**count
            elif piece.has(_U):
                for root in roots_of(Polynomial.of(piece, _U)):
                    if isinstance(root, Root):
                        raise _unsolved(f, self.x)
                    step = tidy(2 * sp.pi * I / rate)
                    step = -step if step.could_extract_minus_sign() else step
                    self.rows.append(Row(f, tidy(_log(root) / rate), step))

    def add_singularities(self, F: Expr) -> None:
        top, bottom = ratio(F, self.x)
        self.add_zeros(bottom)
        for f in functions_in(top, self.x) + functions_in(bottom, self.x):
            if (cut := cut_of(f, self.x)) is not None:
                self.cuts.append(cut)
            self.add_singularities(argument_of(f, self.x))


def singular_places(F: Expr, x: Symbol) -> Places:
    """Every singularity of F is among these; some of them may be removable."""
    places = Places(x)
    places.add_singularities(F)
    return places


def _distinct(points: Iterable[Expr]) -> Iterator[Expr]:
    seen: list[Expr] = []
    for point in points:
        if not any(proves_zero(point - other) for other in seen):
            seen.append(point)
            yield point


def _log(value: Expr) -> Expr:
    if value.free_symbols:
        return sp.log(value)
    real, imaginary = real_imaginary(value)
    return sp.log(square_root(real**2 + imaginary**2)) + I * angle_of(real, imaginary)


def _in_one_exponential(f: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """A rate r, and f as a rational function of x and u = e^(rx)."""
    waves = {}
    for g in ordered(functions_in(f, x)):
        argument = argument_of(g, x)
        slope = tidy(argument.diff(x))
        if cut_of(g, x) is not None or slope.has(x) or slope == 0:
            raise _unsolved(f, x)
        scale = sp.log(g.base) if g.is_Pow else I if isinstance(g, (sp.sin, sp.cos)) else 1
        waves[g] = (slope * scale, argument.xreplace({x: S.Zero}) * scale)
    first = next(iter(waves.values()))[0]
    multiples = {g: tidy(rate / first) for g, (rate, _) in waves.items()}
    if not all(m.is_Rational for m in multiples.values()):
        raise _unsolved(f, x)
    unit = sp.gcd_list(list(multiples.values())) if len(waves) > 1 else S.One
    swaps = {}
    for g, (_, shift) in waves.items():
        e = sp.exp(shift) * _U ** (multiples[g] / unit)
        odd, even = (e - 1 / e) / 2, (e + 1 / e) / 2
        swaps[g] = {sp.sin: odd / I, sp.sinh: odd, sp.cos: even, sp.cosh: even}.get(type(g), e)
    return first * unit, f.xreplace(swaps)


def _unsolved(f: Expr, x: Symbol) -> UnsupportedError:
    return UnsupportedError(
        f"the zeros of {to_plain(f)} cannot be listed; supported are products of polynomials in "
        f"{x} and of factors such as sin(2{x}) or 1 - 3exp(-{x})"
    )
