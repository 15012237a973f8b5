"""Where several expressions in real parameters vanish together.

The answer is a union of loci. Each fixes the parameters that can be solved for without a
division, and keeps the other equations as they are: a d = b c, or sin(w T) = 0.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy import Expr, Symbol

from symctl.display.room import bulk
from symctl.exact.arithmetic.tidy import real_imaginary, tidy
from symctl.exact.atoms import ordered
from symctl.exact.conditions import balanced, parameters, vanishing_factors
from symctl.exact.decisions.signs import sign, signs
from symctl.exact.decisions.zero import is_zero
from symctl.exact.facts import Condition, current
from symctl.exact.fields.generators import NotRationalError
from symctl.exact.fields.normal_form import expanded
from symctl.exact.fields.rewrite import is_real
from symctl.exact.polynomials.polynomial import Polynomial
from symctl.exact.polynomials.roots import factorise, half_spread

# Limits on cost.
_ELIMINATIONS = 3  # along one branch; the equations are right, if less plain, without more
_MOST_UNKNOWNS = 4  # a lexicographic Gröbner basis in more can take minutes


@dataclass(frozen=True)
class Locus:
    """Values for some parameters, and expressions in the others that are zero."""

    values: tuple[tuple[Symbol, Expr], ...] = ()
    equations: tuple[Expr, ...] = ()

    def put(self, value: Any) -> Any:
        """An expression or matrix with the values put in."""
        return tidy(value.xreplace(dict(self.values)))

    def fixing(self, x: Symbol, value: Expr) -> Locus:
        values = {y: tidy(old.xreplace({x: value})) for y, old in self.values} | {x: value}
        return Locus(tuple((y, values[y]) for y in ordered(values)))

    @property
    def conditions(self) -> list[Condition]:
        fixed = [Condition(x, "=", value) for x, value in self.values]
        return fixed + [balanced(equation, "=") for equation in self.equations]

    @property
    def is_allowed(self) -> bool:
        """False if the values break an assumption, or leave it undefined."""
        try:
            return all(signs(self.put(c.difference)) & c.signs for c in current().known)
        except ZeroDivisionError:
            return False

    def lies_in(self, other: Locus) -> bool:
        """True only with a proof."""
        return all(self._implies(self.put(c.difference)) for c in other.conditions)

    def _implies(self, value: Expr) -> bool:
        if is_zero(value):
            return True
        if not self.equations or not value.free_symbols:
            return False
        divisors = [*self.equations, *_circles([value, *self.equations])]
        above = sp.numer(sp.together(value))
        return any(sp.reduced(above**power, divisors)[1] == 0 for power in (1, 2))


def common_zeros(values: Iterable[Expr]) -> list[Locus]:
    """The real parameter values, among those assumed, at which all the values are zero."""
    parts = [p for v in values for p in (real_imaginary(v) if v.has(sp.I) else (v,))]
    kept: list[Locus] = []
    for locus in _split(parts, Locus(), _ELIMINATIONS):
        if not any(map(locus.lies_in, kept)):
            kept = [*(other for other in kept if not other.lies_in(locus)), locus]
    return kept


def _split(values: Sequence[Expr], locus: Locus, eliminations: int) -> Iterator[Locus]:
    if not locus.is_allowed:
        return
    try:
        left = [value for value in dict.fromkeys(map(locus.put, values)) if not is_zero(value)]
    except ZeroDivisionError:
        return
    products = sorted(map(_factors, left), key=lambda pieces: (len(pieces), bulk(pieces)))
    if products and not products[0]:
        return
    equations = list(dict.fromkeys(sp.Mul(*pieces) for pieces in products))
    for pieces in products:
        if len(pieces) > 1:
            rest = [equation for equation in equations if equation != sp.Mul(*pieces)]
            for piece in pieces:
                yield from _split([piece, *rest], locus, eliminations)
            return
        if (solutions := _solutions(pieces[0])) is not None:
            for x, value in solutions:
                yield from _split(equations, locus.fixing(x, value), eliminations)
            return
    if eliminations and (simpler := _rewritten(equations)) is not None:
        yield from _split(simpler, locus, eliminations - 1)
    else:
        yield Locus(locus.values, tuple(equations))


def _factors(value: Expr) -> list[Expr]:
    return list(dict.fromkeys(vanishing_factors(value)))


def _polynomials(value: Expr) -> Iterator[Polynomial]:
    """The value in each parameter that it is a polynomial in, with a lead that cannot vanish."""
    for x in ordered(parameters(value)):
        try:
            polynomial = Polynomial.of(value, x)
        except NotRationalError:
            continue
        if polynomial.degree > 0 and not vanishing_factors(polynomial.leading):
            yield polynomial


def _solutions(value: Expr) -> list[tuple[Symbol, Expr]] | None:
    """Every real solution for one parameter, or None if there is no short formula."""
    for f in sorted(_polynomials(value), key=lambda f: f.degree):
        if f.degree == 1:
            return [(f.x, tidy(-f.coefficients[1] / f.leading))]
        if len(value.free_symbols) == 1:
            return [(f.x, r) for factor in factorise(f) for r in factor.roots if is_real(r)]
        if f.degree == 2 and signs(f.discriminant()) <= {0, 1}:
            spread = half_spread(f.discriminant())
            if spread.is_polynomial(*spread.free_symbols):
                a, b, _ = f.coefficients
                return [(f.x, tidy((side * spread - b) / (2 * a))) for side in (1, -1)]
    return None


def _rewritten(equations: list[Expr]) -> list[Expr] | None:
    """Equations with the same real solutions that may be easier to solve."""
    for equation in equations:
        if (parts := _definite_parts(equation) or _inverted(equation)) is not None:
            return [*parts, *(other for other in equations if other != equation)]
    if len(equations) < 2:
        return None
    polynomials = [sp.numer(sp.together(e)) for e in (*equations, *_circles(equations))]
    unknowns = sp.parallel_poly_from_expr(polynomials)[1].gens
    if sum(bool(x.free_symbols) for x in unknowns) > _MOST_UNKNOWNS:
        return None
    return list(sp.groebner(polynomials, *unknowns, order="lex").exprs)


def _definite_parts(value: Expr) -> list[Expr] | None:
    """A sum of terms of one sign is zero only if each is; a square may first be completed."""
    terms = sp.Add.make_args(expanded(value))
    if len(terms) > 1 and any(all(signs(t) <= {0, side} for t in terms) for side in (1, -1)):
        return list(terms)
    for f in _polynomials(value):
        if f.degree == 2 and signs(f.discriminant()) <= {0, -1}:
            return [f.derivative().expr, f.discriminant()]
    return None


def _inverted(value: Expr) -> list[Expr] | None:
    """f(u) = c with f undone, for an exponential, a logarithm or a square root."""
    terms = sp.Add.make_args(expanded(value))
    if len(terms) > 2:
        return None
    first, *others = sorted(terms, key=lambda term: not term.free_symbols)
    level, part = -sp.Add(*others), first
    if level.free_symbols:
        if not all(isinstance(term.as_coeff_Mul()[1], sp.exp) for term in terms):
            return None
        level, part = sp.S.One, sp.powsimp(first / level)
    scale, part = part.as_independent(*part.free_symbols, as_Add=False)
    level = tidy(level / scale)
    if not part.args or not is_real(level) or not is_real(inside := part.args[0]):
        return None
    if isinstance(part, sp.exp):
        return [inside - sp.log(level) if sign(level) == 1 else sp.S.One]
    if isinstance(part, sp.log):
        return [inside - sp.exp(level)]
    if part.is_Pow and part.exp == sp.S.Half:
        return [sp.S.One if sign(level) == -1 else inside - level**2]
    return None


def _circles(values: Sequence[Expr]) -> list[Expr]:
    angles = {wave.args[0] for value in values for wave in value.atoms(sp.sin, sp.cos)}
    return [sp.sin(angle) ** 2 + sp.cos(angle) ** 2 - 1 for angle in ordered(angles)]
